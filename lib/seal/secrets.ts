import { isList, isPlainObject, mapValues, type PlainObject } from '../support/plain.js';

export const MASK = '[secret]';
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Whether the value under a key is a secret, or shows one. */
export type SecretTest = (key: string) => boolean;

type Container = PlainObject | unknown[];

/** By the method that inspects a field's containers. An entry for each container would be slow. */
const secretTests = new WeakMap<object, SecretTest>();

/** A shallow copy of a frozen container with its secrets masked; undefined if it has none. */
export function maskedParts(container: object): Container | undefined {
  const inspect: unknown = Reflect.get(container, INSPECT);
  const isSecret = typeof inspect === 'function' && secretTests.get(inspect);
  if (!isSecret) return undefined;
  if (isList(container)) return container.map(() => MASK);
  if (!isPlainObject(container)) return undefined;
  return mapValues(container, (value, key) => (isSecret(key) ? MASK : value));
}

/** Freezes containers that have no seal, so that `redact()` and `console.log` still mask them. */
export function freezer(isSecret: SecretTest | undefined): (container: object) => object {
  if (isSecret === undefined) return Object.freeze;
  function inspect(this: object): unknown {
    return maskedParts(this);
  }
  const inspection = { value: inspect };
  secretTests.set(inspect, isSecret);
  return (container) => {
    // An empty one has nothing to hide, and a sender can ask for millions.
    const isEmpty = isList(container) && container.length === 0;
    return Object.freeze(
      isEmpty ? container : Object.defineProperty(container, INSPECT, inspection),
    );
  };
}
