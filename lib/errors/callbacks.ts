import { isThenable, keepHandled } from '../support/awaitable.js';
import { SpecError } from './programmer-errors.js';

// What a user's function gives is awaited, or else it goes through one of these. So a promise of
// theirs never ends the process.

/** For a function that must be synchronous. `owner` names it in the SpecError. */
export function synchronous<Value>(value: Value, owner: string, remedy?: string): Value {
  if (!isThenable(value)) return value;
  keepHandled(value);
  throw new SpecError(`${owner} returned a promise. ${remedy ?? 'It must not be async.'}`);
}

/** For an observer: nobody waits for it, and its failure does not become its caller's. */
export function catching(callback: () => unknown, onFailure: (error: unknown) => void): void {
  try {
    const result = callback();
    if (isThenable(result)) Promise.resolve(result).catch(onFailure);
  } catch (error) {
    onFailure(error);
  }
}
