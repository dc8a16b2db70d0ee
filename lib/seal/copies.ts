import { isList, isPlainObject, put, type PlainObject } from '../support/plain.js';
import { frozenDate } from './frozen-date.js';
import { sealedValues } from './seal.js';

/** A value's type with `readonly` taken off its plain data. */
export type Unsealed<T> = T extends readonly (infer Item)[]
  ? Unsealed<Item>[]
  : T extends Readonly<Record<string, unknown>>
    ? { -readonly [Key in keyof T]: Unsealed<T[Key]> }
    : T;

/** Copies arrays, plain objects and dates. Instances of other classes belong to the user. */
function copy(value: unknown, frozen: boolean, seen: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (seen.has(value)) return seen.get(value);
  const sealed = sealedValues(value);
  if (sealed && frozen) return value;
  if (Object.getPrototypeOf(value) === Date.prototype && value instanceof Date) {
    return frozen ? frozenDate(value.getTime()) : new Date(value.getTime());
  }
  if (isList(value)) {
    const items: unknown[] = [];
    seen.set(value, items);
    for (const item of value) items.push(copy(item, frozen, seen));
    return frozen ? Object.freeze(items) : items;
  }
  const source = sealed ?? value;
  if (!isPlainObject(source)) return value;
  const entries: PlainObject = {};
  seen.set(value, entries);
  for (const key of Object.keys(source)) put(entries, key, copy(source[key], frozen, seen));
  return frozen ? Object.freeze(entries) : entries;
}

export function frozenCopy(value: unknown): unknown {
  return typeof value === 'object' ? copy(value, true, new Map()) : value;
}

/** A deep, plain, mutable copy for other libraries. Files and class instances are shared. */
export function unseal<T>(input: T): Unsealed<T> {
  // Sound: the copy has the same shape, and nothing in it is frozen.
  return copy(input, false, new Map()) as Unsealed<T>;
}
