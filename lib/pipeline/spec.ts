import type { InputSpec, RequestHead } from './input-spec.js';
import type { RawInput } from './raw-input.js';

/** Any object that declares inputs: a literal, an `endpoint()`, or an instance of a class. */
export interface Spec extends InputSpec {
  /** Runs on the exact bytes before they are parsed. Anything but `true` gives a 401. */
  readonly verify?: (raw: RawInput, request: RequestHead) => boolean | Promise<boolean>;
}
