import type { ByLanguage } from '../errors/by-language.js';
import type { Problem } from '../errors/problem.js';
import type { Json, JsonObject } from '../support/plain.js';

// The types through which an endpoint and the engine know each other.

/** The request that is being answered, for advices, responders and `onError`. */
export interface Http {
  /** In upper case. */
  readonly method: string;
  /** The path and query, as they were sent. */
  readonly url: string;
  /**
   * The normalized path that was routed, without the prefix that the engine is served under. The
   * engine always gives it; a test may leave it out.
   */
  readonly path?: string;
  /** By lower-case name. Repeated headers are joined with commas. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** Puts a header on the reply, also if that is an error. Cookies and `Vary` add up. */
  readonly setHeader: (name: string, value: string | number | readonly string[]) => void;
}

/** What `execute` is given beside its input. Its type parameters are the app's services and user. */
export interface Context<Services = unknown, User = unknown> {
  /** The engine's services, such as a database. */
  readonly services: Services;
  /** Undefined when nobody is signed in. */
  readonly user: User | undefined;
  /** Tells the caller's listeners that something happened. */
  readonly notify: (event: string, payload?: unknown) => void;
  /** Aborts when the client leaves. The engine always gives it; a test may leave it out. */
  readonly signal?: AbortSignal;
}

/** A context as the engine gives it. */
export interface FullContext<Services = unknown, User = unknown> extends Context<Services, User> {
  /** Aborts when the client leaves. */
  readonly signal: AbortSignal;
}

/** A call as plain JSON. It holds secrets as they were sent. */
export interface Command {
  /** The version of this format. */
  readonly version: 1;
  /** The endpoint's name in the engine. */
  readonly endpoint: string;
  /** The caller, or null. */
  readonly user: Json;
  /** By field name: the validated values, before any `map`, `into` or `lookup`. */
  readonly data: JsonObject;
  /** By field name: the values that came from `ip` or `context`, if any. */
  readonly supplied?: JsonObject;
}

/** One call of an endpoint, as an advice sees it. Its methods throw an InputError on bad input. */
export interface Call<Services = unknown, User = unknown> {
  /** The endpoint's name in the engine. */
  readonly name: string;
  /** Undefined for an unauthenticated caller. */
  readonly user: User | undefined;
  /** The engine's services, or those that an outer advice has passed on. */
  readonly services: Services;
  /** The `ip` source. */
  readonly ip?: string | undefined;
  /** The `context` source. */
  readonly context?: object | undefined;
  /** Undefined unless the call came over HTTP. */
  readonly http?: Http | undefined;
  /** Whether it came from `engine.replay`. */
  readonly replayed: boolean;
  /** Whether it is the GET that loads a form's `initial` values, in place of `execute`. */
  readonly showsForm: boolean;
  /** The validated values by field name, before any `map`, `into` or `lookup`. */
  values(options?: { readonly maskSecrets?: boolean }): Record<string, unknown>;
  /** Throws a CommandError if the call cannot be written as JSON. */
  command(): Command;
}

/** Middleware around an endpoint's calls. `next` runs the rest, and may be given other services for it. */
export type Advice<Services = unknown, User = unknown> = {
  // Declared as a method, so that an advice for an app's own services fits in any list of advices.
  advise(
    call: Call<Services, User>,
    next: (changes?: { readonly services: object }) => Promise<unknown>,
  ): Promise<unknown>;
}['advise'] & {
  /** Exists for the type checker only. Without a member, a list with `logging()` is inferred too late. */
  readonly '~advice'?: never;
};

/** What a form's fields held, by input name (`address[city]`). Never secrets or files. */
export type Submitted = Readonly<Record<string, readonly string[]>>;

/** How a call ended: with a result, or with an error. */
export type Outcome<Result = unknown> = {
  /** The request. A test that makes an outcome may leave it out. */
  readonly http?: Http;
} & (
  | { readonly ok: true; readonly result: Result }
  | {
      readonly ok: false;
      /** The exception itself. Only `problem` is fit to show. */
      readonly error: unknown;
      readonly problem: Problem;
      readonly submitted: () => Submitted;
    }
);

/** What can be sent piece by piece: a web or Node stream, an async iterable of text or bytes, or a Blob. */
export type Streamable = ReadableStream | AsyncIterable<string | Uint8Array> | Blob;

/** An HTTP response, for any adapter to send. */
export interface Reply<Body = string | Uint8Array> {
  /** From 200 to 599. */
  readonly status: number;
  /** A list gives a header several lines. */
  readonly headers: Readonly<Record<string, string | readonly string[]>>;
  /** Text is sent as UTF-8. */
  readonly body: Body;
}

export type AnyBody = string | Uint8Array | Streamable;

/** A responder whose replies may have a stream as their body. */
export type StreamingResponder<Result = unknown, Input = unknown, Given = unknown> = Responder<
  Result,
  Input,
  Given,
  AnyBody
>;

/** Turns a result or an error into a reply. `Whole` is the result before `returns`. */
export interface Responder<
  Result = unknown,
  Input = unknown,
  Given = unknown,
  Body = string | Uint8Array,
  Whole = unknown,
  Stored = unknown,
  Status = number,
> {
  /** Exists for the type checker only. */
  readonly '~status'?: Status;
  /** Exists for the type checker only. */
  '~stored'?(values: Stored): void;
  /** Exists for the type checker only. */
  '~whole'?(result: Whole): void;
  (outcome: Outcome<Result>): Reply<Body> | Promise<Reply<Body>>;
  /** Answers GET on the endpoint's route, without calling `execute`. */
  readonly show?: (values?: Submitted, about?: { readonly http?: Http }) => Reply | Promise<Reply>;
  /** Gives the stored values for `show`, by field name. It runs inside the advices. */
  initial?(input: Input, context: Given): unknown;
  /** Gives what else the form needs, also after a failed call. It runs inside the advices. */
  load?(input: Input, context: Given): unknown;
  /** Answers an error for which the form cannot be shown. Default: a problem document. */
  readonly showError?: (outcome: Extract<Outcome, { ok: false }>) => Reply | Promise<Reply>;
  /** What success looks like, for OpenAPI. `emptyStatus` is the status for an undefined result. */
  readonly success?: {
    readonly status: number;
    readonly mediaType?: string;
    readonly emptyStatus?: number;
    /**
     * All that it may give, in place of `status`. An empty list stands for any from 200 to 299. With
     * 204 among them, the result may be undefined in spite of `returns`.
     */
    readonly statuses?: readonly number[];
    /** Members that are added to the result; `'unknown'` if they depend on it. */
    readonly fields?: Readonly<Record<string, unknown>> | 'unknown';
    /** Whether the items of an event stream are sent as some other text than their JSON. */
    readonly hasOwnText?: boolean;
  };
  /** What an error looks like, for OpenAPI. The `headers` also go on an error in place of `show`. */
  readonly failure?: { readonly mediaType: string; readonly headers?: Reply['headers'] };
}

export interface AtField {
  /** The input that the error is about, such as `email` or `address.city`. The message follows that name. */
  readonly field?: string;
  /** The code of that field's issue. Default `'custom'`. */
  readonly code?: string;
}

/** Gives the status and public message for an exception that it knows, and otherwise nothing. */
export type ErrorMapper = ((error: unknown) => MappedError | undefined) & {
  /** The status that it gives, for OpenAPI. */
  readonly status?: number;
  /** Whether `mapError` made it for `InputError` itself. No other mapper is asked about bad input. */
  readonly mapsInput?: boolean;
};

export interface MappedError extends AtField {
  readonly status: number;
  readonly message: ByLanguage;
  /** For the reply, such as `Retry-After`. */
  readonly headers?: Reply['headers'];
}

/** What an advice from `authorize()` asks of callers. */
export interface Guard {
  readonly scheme: SecurityScheme | undefined;
  /** Whether it may refuse a user who is signed in. */
  readonly hasTest: boolean;
}

/** How callers sign in, as an OpenAPI security scheme. */
export type SecurityScheme = { readonly description?: string } & (
  | { readonly type: 'http'; readonly scheme: string; readonly bearerFormat?: string }
  | { readonly type: 'apiKey'; readonly in: 'header' | 'cookie' | 'query'; readonly name: string }
  | { readonly type: 'oauth2'; readonly flows: object }
  | { readonly type: 'openIdConnect'; readonly openIdConnectUrl: string }
);
