import { refusals } from '../errors/request-faults.js';
import { isList, isPlainObject, put, type PlainObject } from '../seal/plain.js';
import { sealedValues } from '../seal/seal.js';

/**
 * What a tree's values can express. `typed` has numbers, booleans and lists. In `text` every leaf
 * is a string. `markup` is text that also has list wrappers, empty elements and `#text`.
 */
export type Dialect = 'typed' | 'text' | 'markup';

/** Parsed data, with what a reader must know about how it was spelled. */
export interface Tree {
  /** Undefined when nothing was sent. */
  readonly data: unknown;
  readonly dialect: Dialect;
  /** Numbers in `data` that stand for a literal with more digits than a double holds. */
  readonly rounded: ReadonlySet<number> | undefined;
  /** A top-level name that the format itself uses, which a spec need not declare. */
  readonly formatName: string | undefined;
}

/** The name of the text beside an element's attributes. */
export const TEXT_KEY = '#text';

export function tree(data: unknown, dialect: Dialect): Tree {
  return { data, dialect, rounded: undefined, formatName: undefined };
}

/** Copies data that no built-in parser made, and holds it to the rules that they enforce. */
export function adopt(data: unknown, maxDepth: number, depth = 1): unknown {
  if (typeof data !== 'object' || data === null) return data;
  const source = sealedValues(data) ?? data;
  if (!isList(source) && !isPlainObject(source)) return data;
  if (depth > maxDepth) throw refusals.limit('depth', maxDepth);
  if (isList(source)) return Array.from(source, (item) => adopt(item, maxDepth, depth + 1));
  const copy: PlainObject = {};
  for (const key of Object.keys(source)) {
    if (key === '__proto__') throw refusals.protoKey();
    const value = adopt(source[key], maxDepth, depth + 1);
    if (value !== undefined) put(copy, key, value);
  }
  return copy;
}

/** The members of a value that can stand for an object: not a list, date, file or map. */
export function membersOf(value: unknown): Readonly<PlainObject> | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const source = sealedValues(value) ?? value;
  if (isPlainObject(source)) return source;
  return Object.prototype.toString.call(source) === '[object Object]' ? { ...source } : undefined;
}

/** Whether two pieces of plain data are equal. Anything else is compared by identity. */
export function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date) return b instanceof Date && a.getTime() === b.getTime();
  if (isList(a)) {
    return isList(b) && a.length === b.length && a.every((item, i) => sameData(item, b[i]));
  }
  const [left, right] = [sealedValues(a) ?? a, sealedValues(b) ?? b];
  if (!isPlainObject(left) || !isPlainObject(right)) return false;
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length &&
    keys.every((key) => Object.hasOwn(right, key) && sameData(left[key], right[key]))
  );
}
