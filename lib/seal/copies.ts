import { isDate } from '../support/built-ins.js';
import { isList, isPlainObject, put, valuesWithin, type PlainObject } from '../support/plain.js';
import { frozenDate } from './frozen-date.js';
import { maskedValues, sealedValues } from './seal.js';
import { maskedParts } from './secrets.js';

/** A value's type with `readonly` taken off its plain data. */
export type Unsealed<T> = T extends readonly (infer Item)[]
  ? Unsealed<Item>[]
  : T extends Readonly<Record<string, unknown>>
    ? { -readonly [Key in keyof T]: Unsealed<T[Key]> }
    : T;

/** The same, with each member that may be undefined made optional instead. */
export type Provided<T> = T extends readonly (infer Item)[]
  ? Provided<Item>[]
  : T extends Readonly<Record<string, unknown>>
    ? {
        -readonly [Key in keyof T as undefined extends T[Key] ? never : Key]: Provided<T[Key]>;
      } & {
        -readonly [Key in keyof T as undefined extends T[Key] ? Key : never]?: Provided<
          Exclude<T[Key], undefined>
        >;
      } extends infer Both
      ? { [Key in keyof Both]: Both[Key] }
      : never
    : T;

/** `fresh` is `frozen`, but also copies what cannot be frozen. Inside that, it is `owned`, and not frozen. */
type Manner = 'frozen' | 'fresh' | 'owned' | 'plain' | 'redacted' | 'provided';

/** Copies arrays, plain objects and dates. Instances of other classes belong to the user. */
function copy(value: unknown, manner: Manner, seen: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (seen.has(value)) return seen.get(value);
  const frozen = manner === 'frozen' || manner === 'fresh';
  const isDefault = manner === 'fresh' || manner === 'owned';
  const sealed = manner === 'redacted' ? maskedValues(value) : sealedValues(value);
  if (sealed && (frozen || isDefault)) return value;
  const source = sealed ?? (manner === 'redacted' ? maskedParts(value) : undefined) ?? value;
  if (isList(source)) {
    const items: unknown[] = [];
    seen.set(value, items);
    for (const item of source) items.push(copy(item, manner, seen));
    return frozen ? Object.freeze(items) : items;
  }
  if (!isPlainObject(source)) {
    if (isDefault && isCollection(value)) return copyCollection(value, seen);
    if (!isDate(value) || value.constructor.name !== 'Date') return value;
    return frozen ? frozenDate(value.getTime()) : new Date(value.getTime());
  }
  const entries: PlainObject = {};
  seen.set(value, entries);
  for (const key of Object.keys(source)) {
    if (manner === 'provided' && source[key] === undefined) continue;
    put(entries, key, copy(source[key], manner, seen));
  }
  return frozen ? Object.freeze(entries) : entries;
}

/** Not a subclass of the user's, which may have more state. */
function isCollection(value: unknown): boolean {
  const prototype: unknown = typeof value === 'object' && value && Object.getPrototypeOf(value);
  return (
    prototype === Map.prototype ||
    prototype === Set.prototype ||
    prototype === ArrayBuffer.prototype ||
    ArrayBuffer.isView(value)
  );
}

/** The keys of a Map and the members of a Set stay the same, since they are found by identity. */
function copyCollection(value: object, seen: Map<unknown, unknown>): unknown {
  if (value instanceof Set) return new Set(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof DataView) return structuredClone(value);
  // A Buffer's own slice() shares its memory.
  if (!(value instanceof Map)) return Uint8Array.prototype.slice.call(value);
  const map = new Map<unknown, unknown>();
  seen.set(value, map);
  for (const [key, item] of value) map.set(key, copy(item, 'owned', seen));
  return map;
}

export function frozenCopy(value: unknown): unknown {
  return typeof value === 'object' ? copy(value, 'frozen', new Map()) : value;
}

/** A frozen copy that has its own Maps, Sets and bytes, since those cannot be frozen. */
export function freshCopy(value: unknown): unknown {
  return copy(value, 'fresh', new Map());
}

/** Whether frozen data can still be changed, through a Map, a Set or bytes. */
export function holdsCollection(value: unknown): boolean {
  return valuesWithin(value).some(isCollection);
}

/**
 * A deep, plain, mutable copy for other libraries. Files and class instances are shared.
 *
 * @example
 * await db('users').insert(unseal(input));
 */
export function unseal<T>(input: T): Unsealed<T> {
  // Sound: the copy has the same shape, and nothing in it is frozen.
  return copy(input, 'plain', new Map()) as Unsealed<T>;
}

/**
 * A plain copy for a logger, with `'[secret]'` in place of each `.secret()` value, at every depth.
 *
 * @example
 * logger.info({ input: redact(input) });
 */
export function redact<T extends object>(input: T): { -readonly [Key in keyof T]: unknown } {
  // Sound: the copy has the same keys.
  return copy(input, 'redacted', new Map()) as { -readonly [Key in keyof T]: unknown };
}

/**
 * A plain copy without the members that are `undefined`, at every depth: what a PATCH has sent.
 *
 * @example
 * const updated = { ...stored, ...provided(input) };
 */
export function provided<T>(input: T): Provided<T> {
  // Sound: the copy has the same shape, less the members that the type makes optional.
  return copy(input, 'provided', new Map()) as Provided<T>;
}
