export type PlainObject = Record<string, unknown>;

/** An object of no class. It may come from another realm, as under Jest. */
export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null;
}

/** `Array.isArray`, without its `any`. */
export const isList: (value: unknown) => value is readonly unknown[] = Array.isArray;

/** Tells the two forms of an option that is a value or a callback. */
export function isFunction(option: unknown): option is (...parameters: never) => unknown {
  return typeof option === 'function';
}

export function valueOrCall(option: unknown, ...given: unknown[]): unknown {
  return isFunction(option) ? Reflect.apply(option, undefined, given) : option;
}

/** The items of a list, or the values of a plain object. */
export function valuesIn(value: unknown): readonly unknown[] {
  return isList(value) ? value : isPlainObject(value) ? Object.values(value) : [];
}

/** A value, and all that its lists and plain objects hold at any depth. A getter stands for itself. */
export function valuesWithin(value: unknown): unknown[] {
  const found = new Set([value]);
  for (const one of found) {
    if (isList(one)) for (const item of one) found.add(item);
    if (!isPlainObject(one)) continue;
    for (const key of Object.keys(one)) {
      const property: { get?: unknown; value?: unknown } | undefined =
        Object.getOwnPropertyDescriptor(one, key);
      found.add(property?.get ?? property?.value);
    }
  }
  return [...found];
}

export function own(object: Readonly<PlainObject>, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

const LARGEST_INDEX = 2 ** 32 - 2;
const SMALL_INDEX = 16;

/** Sets a key that a sender chose. */
export function put(object: PlainObject, key: string, value: unknown): void {
  const first = key.charCodeAt(0);
  if (first >= 0x31 && first <= 0x39) keepSparse(object, Number(key));
  if (key === '__proto__') define(object, key, value);
  else object[key] = value;
}

export function define(object: object, key: string, value: unknown): void {
  const property = { value, writable: true, enumerable: true, configurable: true };
  Object.defineProperty(object, key, property);
}

/** V8 gives the key "1000" room for all keys below it, 12 kB, unless a huge key came first. */
function keepSparse(object: PlainObject, index: number): void {
  if (!(index > SMALL_INDEX) || index - 1 in object || LARGEST_INDEX in object) return;
  object[LARGEST_INDEX] = undefined;
  Reflect.deleteProperty(object, LARGEST_INDEX);
}

export function mapValues(
  object: Readonly<PlainObject>,
  change: (value: unknown, key: string) => unknown,
): PlainObject {
  const changed: PlainObject = {};
  for (const key of Object.keys(object)) put(changed, key, change(object[key], key));
  return changed;
}

/** As `{ ...first, ...second }`, for keys that a sender chose. */
export function merged(
  first: Readonly<PlainObject> = {},
  second: Readonly<PlainObject> = {},
): PlainObject {
  const both = mapValues(first, (value) => value);
  return zip(Object.keys(second), Object.values(second), both);
}

export function filterKeys(
  object: Readonly<PlainObject>,
  isKept: (key: string) => boolean,
): PlainObject {
  const kept: PlainObject = {};
  for (const key of Object.keys(object)) if (isKept(key)) put(kept, key, object[key]);
  return kept;
}

/** Any value that JSON can spell. */
export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

/** A bigint is written as a string, which no reader rounds. */
export function toJsonText(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch {
    // A replacer slows every value down, so it waits until it is needed.
    const replacer = (_key: string, item: unknown): unknown =>
      typeof item === 'bigint' ? String(item) : item;
    return JSON.stringify(value, replacer, indent);
  }
}

export function zip(
  keys: readonly string[],
  values: readonly unknown[],
  object: PlainObject = {},
): PlainObject {
  for (const [index, key] of keys.entries()) put(object, key, values[index]);
  return object;
}

export function emptyObject(prototype: object): PlainObject {
  // Sound: Object.create always gives an object.
  return Object.create(prototype) as PlainObject;
}
