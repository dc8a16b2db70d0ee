import type { InputSpec, RequestHead } from './input-spec.js';
import type { RawInput } from './raw-input.js';

/** Any object that declares inputs: a literal, an `endpoint()`, or an instance of a class. */
export interface Spec extends InputSpec {
  /** Runs on the exact bytes before they are parsed. Any other result than `true` gives a 401. */
  verify?(raw: RawInput, request: RequestHead): boolean | Promise<boolean>;
}

/** `verify` as adapters call it, which types its parameters where a spec is written. */
export interface Verifying<Services = unknown> {
  /** Runs on the exact bytes before they are parsed. Any other result than `true` gives a 401. */
  verify?(
    raw: RawInput,
    request: Required<RequestHead> & { readonly services: Services },
  ): boolean | Promise<boolean>;
}

export interface ServedSpec extends Omit<Spec, 'verify'>, Verifying {}
