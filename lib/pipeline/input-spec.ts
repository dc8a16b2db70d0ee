import type { ValidationSpec } from '../binding/plan.js';
import type { FieldLike, Inputs, NoFields, Values } from '../fields/types.js';
import type { Advice, Http, StreamingResponder } from './contracts.js';

/**
 * A request's line and headers, the same from every adapter. An adapter always gives `verify` the last
 * two members as well; they are optional for code that calls it by itself.
 */
export type RequestHead<Services = unknown> = Omit<Http, 'path' | 'setHeader'> & {
  /** The route's parameters, decoded. */
  readonly params?: Readonly<Record<string, string>>;
  /** The services, as the engine or the route was given them. */
  readonly services?: Services;
};

export interface Uploads {
  /** Where temporary files go. It is made if it does not exist. */
  readonly directory: string;
}

/** Members of an OpenAPI operation. `responses` are merged with ours, and the others replace ours. */
export interface Operation {
  readonly [member: string]: unknown;
  readonly summary?: string;
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  readonly operationId?: string;
  readonly responses?: Readonly<Record<string, object>>;
}

/** A spec as validation sees it, which knows nothing of `RawInput`. */
export interface InputSpec extends ValidationSpec {
  /** Has the Node, Express and Fastify adapters write large files to disk as they arrive. */
  readonly uploads?: Uploads;
  /** Only adapters and the engine run this. */
  verify?(raw: { readonly bytes: Uint8Array }, request: RequestHead): boolean | Promise<boolean>;
  /** What the endpoint is for, in OpenAPI and `--help`. */
  readonly description?: string;
  /** For the engine: they run inside the engine's own advices, the first outermost. */
  readonly advices?: readonly Advice[];
  /** For the engine: turns the result into an HTTP reply. Default: JSON. */
  readonly respond?: StreamingResponder<never>;
  /** For the engine: the result's shape. Over HTTP, nothing else is written. `null` is no content. */
  readonly returns?: FieldLike | null;
  /** Added to the endpoint's operation in OpenAPI. `false` leaves the endpoint out. */
  readonly openapi?: Operation | false;
  readonly execute?: (input: never, context: never) => unknown;
}

type Under<S, Key extends string> = Key extends keyof S ? NonNullable<S[Key]> : NoFields;

/** The validated input of a spec: `SafeInput<typeof spec>` or `SafeInput<MyEndpointClass>`. */
export type SafeInput<S> = Values<Under<S, 'required'>, Under<S, 'optional'>> & {};

/** The plain data that a spec takes, keyed by field name. */
export type InputData<S> = Inputs<Under<S, 'required'>, Under<S, 'optional'>> & {};
