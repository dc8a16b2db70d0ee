import type { Problem } from '../errors/problem.js';
import type { Json, JsonObject } from '../support/plain.js';

// The types through which an endpoint and the engine know each other.

/** What `execute` is given beside its input. Its type parameters are the app's services and user. */
export interface Context<Services = unknown, User = unknown> {
  /** The engine's services, such as a database. */
  readonly services: Services;
  /** Undefined when nobody is signed in. */
  readonly user: User | undefined;
  /** Tells the caller's listeners that something happened. */
  readonly notify: (event: string, payload?: unknown) => void;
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
}['advise'];

/** What a form's fields held, by input name (`address[city]`). Never secrets or files. */
export type Submitted = Readonly<Record<string, readonly string[]>>;

/** How a call ended: with a result, or with an error. */
export type Outcome<Result = unknown> =
  | { readonly ok: true; readonly result: Result }
  | {
      readonly ok: false;
      /** The exception itself. Only `problem` is fit to show. */
      readonly error: unknown;
      readonly problem: Problem;
      readonly submitted: () => Submitted;
    };

/** An HTTP response, for any adapter to send. */
export interface Reply {
  /** From 200 to 599. */
  readonly status: number;
  /** A list gives a header several lines. */
  readonly headers: Readonly<Record<string, string | readonly string[]>>;
  /** Text is sent as UTF-8. */
  readonly body: string | Uint8Array;
}

/** Turns a result or an error into a reply. */
export interface Responder<Result = unknown, Input = unknown, Given = unknown> {
  (outcome: Outcome<Result>): Reply | Promise<Reply>;
  /** Answers GET on the endpoint's route, without calling `execute`. */
  readonly show?: (values?: Submitted) => Reply | Promise<Reply>;
  /** Gives the stored values for `show`, by field name. It runs inside the advices. */
  initial?(input: Input, context: Given): unknown;
  /** What success looks like, for OpenAPI. `emptyStatus` is the status for an undefined result. */
  readonly success?: {
    readonly status: number;
    readonly mediaType?: string;
    readonly emptyStatus?: number;
  };
  /** What an error looks like, for OpenAPI. */
  readonly failure?: { readonly mediaType: string };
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
