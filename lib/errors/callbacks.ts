import { isThenable, keepHandled } from '../support/awaitable.js';
import { valuesWithin } from '../support/plain.js';
import { SpecError } from './programmer-errors.js';

// What a user's function gives is awaited, or else it goes through one of these. So a promise of
// theirs never ends the process.

/** For a function that must be synchronous. `owner` names it in the SpecError. */
export function synchronous<Value>(value: Value, owner: string, remedy?: string): Value {
  if (!isThenable(value)) return value;
  keepHandled(value);
  throw new SpecError(`${owner} returned a promise. ${remedy ?? 'It must not be async.'}`);
}

/** For data that is to be sent, in which a forgotten `await` would be lost or written as `{}`. */
export function assertNoPromiseIn(data: unknown, owner: string): void {
  const promises = valuesWithin(data).filter(isThenable);
  promises.forEach(keepHandled);
  if (promises.length > 0) throw new SpecError(`${owner} holds a promise; await it`);
}

/** For what a callback gives as a map. Reading a list or a `Headers` as one would lose it. */
export function assertMap(value: unknown, owner: string): void {
  if (!value) return;
  assertNoPromiseIn(value, owner);
  if (Object.prototype.toString.call(value) !== '[object Object]') {
    throw new SpecError(`${owner} must be an object with names and values`);
  }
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
