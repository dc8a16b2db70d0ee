import { isList, isPlainObject, mapValues, type PlainObject } from '../support/plain.js';

export const MASK = '[secret]';
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Whether the value under a key is a secret, or shows one. */
export type SecretTest = (key: string) => boolean;

type Container = PlainObject | unknown[];

const secretTests = new WeakMap<object, SecretTest>();

/** A shallow copy of a frozen container with its secrets masked; undefined if it has none. */
export function maskedParts(container: object): Container | undefined {
  const isSecret = secretTests.get(container);
  if (isSecret === undefined) return undefined;
  if (isList(container)) return container.map(() => MASK);
  if (!isPlainObject(container)) return undefined;
  return mapValues(container, (value, key) => (isSecret(key) ? MASK : value));
}

const INSPECTION = {
  value(this: object): unknown {
    return maskedParts(this);
  },
};

/** Freezes containers that have no seal, so that `redact()` and `console.log` still mask them. */
export function freezer(isSecret: SecretTest | undefined): (container: object) => object {
  if (isSecret === undefined) return Object.freeze;
  return (container) => {
    secretTests.set(container, isSecret);
    return Object.freeze(Object.defineProperty(container, INSPECT, INSPECTION));
  };
}
