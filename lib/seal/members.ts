import { isDate } from '../support/built-ins.js';
import { isList, isPlainObject, own, type PlainObject } from '../support/plain.js';
import { sealedValues } from './seal.js';

/** The members of a value that can stand for an object: not a list, date, file or map. */
export function membersOf(value: unknown): Readonly<PlainObject> | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const source = sealedValues(value) ?? value;
  if (Object.getPrototypeOf(source) === Object.prototype && isPlainObject(source)) return source;
  return Object.prototype.toString.call(source) === '[object Object]' ? { ...source } : undefined;
}

/** Whether two pieces of plain data are equal. Anything else is compared by identity. */
export function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isDate(a)) return isDate(b) && a.getTime() === b.getTime();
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

/** Equal for equal data. Undefined for what has no equal, such as a file. */
export function fingerprint(given: unknown): string | undefined {
  if (typeof given === 'string') return JSON.stringify(given);
  if (typeof given !== 'object' || given === null) return `${typeof given} ${String(given)}`;
  const value = sealedValues(given) ?? given;
  if (isDate(value)) return `date ${value.getTime()}`;
  if (!isList(value) && !isPlainObject(value)) return undefined;
  const parts = isList(value)
    ? value.map(fingerprint)
    : Object.keys(value)
        .sort()
        .flatMap((key) => [JSON.stringify(key), fingerprint(value[key])]);
  if (parts.includes(undefined)) return undefined;
  return isList(value) ? `[${parts.join()}]` : `{${parts.join()}}`;
}

/** The server's own object may keep its values behind getters, but Object.prototype has none. */
export function propertyOf(object: object, name: string): unknown {
  const sealed = sealedValues(object);
  if (sealed) return own(sealed, name);
  if (name in Object.prototype && !Object.hasOwn(object, name)) return undefined;
  return Reflect.get(object, name);
}
