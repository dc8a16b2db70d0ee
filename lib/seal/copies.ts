import { isDate } from '../support/built-ins.js';
import { isList, isPlainObject, put, type PlainObject } from '../support/plain.js';
import { frozenDate } from './frozen-date.js';
import { maskedValues, sealedValues } from './seal.js';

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

type Manner = 'frozen' | 'plain' | 'redacted' | 'provided';

/** Copies arrays, plain objects and dates. Instances of other classes belong to the user. */
function copy(value: unknown, manner: Manner, seen: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (seen.has(value)) return seen.get(value);
  const frozen = manner === 'frozen';
  if (isList(value)) {
    const items: unknown[] = [];
    seen.set(value, items);
    for (const item of value) items.push(copy(item, manner, seen));
    return frozen ? Object.freeze(items) : items;
  }
  const sealed = manner === 'redacted' ? maskedValues(value) : sealedValues(value);
  if (sealed && frozen) return value;
  const source = sealed ?? value;
  if (!isPlainObject(source)) {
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

export function frozenCopy(value: unknown): unknown {
  return typeof value === 'object' ? copy(value, 'frozen', new Map()) : value;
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
