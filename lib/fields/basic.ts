import { describing } from '../description/description.js';
import type { Literal } from '../errors/issue.js';
import { assertKnownOptions, assertOption, isStringList } from '../errors/options.js';
import { isMediaRange } from '../parsers/media-range.js';
import { isRegExp } from '../support/kinds.js';
import { isList, isPlainObject } from '../support/plain.js';
import { assertCount, countRange, numberRange, stateless, type Range } from './bounds.js';
import { Field } from './field.js';

/** Text, never trimmed unless asked. Lengths are in code points. */
export function text(options: Range & { readonly pattern?: RegExp } = {}): Field<string, string> {
  assertKnownOptions('text()', options, ['min', 'max', 'pattern']);
  const given = options.pattern;
  assertOption(given === undefined || isRegExp(given), 'text(): pattern must be a RegExp');
  const pattern = given && stateless(given);
  return new Field(describing({ kind: 'text', ...countRange('text()', options), pattern }));
}

/** A safe integer. */
export function integer(options: Range = {}): Field<number, number> {
  assertKnownOptions('integer()', options, ['min', 'max']);
  const { min, max } = numberRange('integer()', options);
  const least = Math.max(Math.ceil(min), Number.MIN_SAFE_INTEGER);
  const holdsOne = least <= Math.min(max, Number.MAX_SAFE_INTEGER);
  assertOption(holdsOne, 'integer(): no safe integer lies between min and max');
  return new Field(describing({ kind: 'integer', min, max }));
}

/** A finite number. */
export function number(options: Range = {}): Field<number, number> {
  assertKnownOptions('number()', options, ['min', 'max']);
  return new Field(describing({ kind: 'number', ...numberRange('number()', options) }));
}

/** A `bigint` of up to 1,000 digits. In JSON, send a large one as a string. */
export function bigInteger(...none: []): Field<bigint, bigint | string | number> {
  assertNoOptions('bigInteger()', none);
  return new Field(describing({ kind: 'bigInteger' }));
}

/** An exact decimal as a string, padded to `scale` digits after the point. For money. */
export function decimal(options: { readonly scale?: number } = {}): Field<string, string | number> {
  assertKnownOptions('decimal()', options, ['scale']);
  const { scale } = options;
  assertCount(scale, 'decimal(): scale');
  assertOption(scale !== Infinity, 'decimal(): leave scale out to take any number of digits');
  return new Field(describing({ kind: 'decimal', scale }));
}

/** True or false. From text also 1/0, on/off and yes/no, in any case. */
export function boolean(): Field<boolean, boolean> {
  return new Field(describing({ kind: 'boolean' }));
}

/** A boolean that is false when absent, and true if any of its repeated values is. */
export function checkbox(): Field<boolean, boolean, { absent: [never]; checkbox: true }> {
  return new Field(describing({ kind: 'checkbox' }));
}

/** One of some literals, or of a TypeScript enum's values. */
export function oneOf<const Option extends Literal>(
  options: readonly Option[],
): Field<Option, Option>;
export function oneOf<const Enum extends Readonly<Record<keyof Enum, string | number>>>(
  enumeration: Enum,
): Field<Enum[keyof Enum], Enum[keyof Enum]>;
export function oneOf(given: unknown): unknown {
  const values = isList(given) ? given : isPlainObject(given) ? enumValues(given) : [];
  assertOption(
    values.length > 0 && values.every(isLiteral),
    'oneOf() needs a list of strings, finite numbers or booleans, or an enum',
  );
  return new Field(describing({ kind: 'oneOf', options: Object.freeze([...new Set(values)]) }));
}

function isLiteral(value: unknown): value is Literal {
  const { isFinite } = Number;
  return (
    typeof value === 'string' || typeof value === 'boolean' || value === null || isFinite(value)
  );
}

/** A numeric enum also maps each number back to its name. */
function enumValues(enumeration: Readonly<Record<string, unknown>>): unknown[] {
  const isReverse = ([key, value]: [string, unknown]): boolean =>
    typeof value === 'string' && enumeration[value] === Number(key);
  return Object.entries(enumeration)
    .filter((entry) => !isReverse(entry))
    .map(([, value]) => value);
}

/** An upload. `types` are what the sender declares, such as `image/png` or `image/*`. */
export function file(
  options: { readonly maxBytes?: number; readonly types?: readonly string[] } = {},
): Field<File, File> {
  assertKnownOptions('file()', options, ['maxBytes', 'types']);
  const { maxBytes = Infinity, types = [] } = options;
  assertCount(maxBytes, 'file(): maxBytes');
  assertOption(
    isStringList(types) && types.every(isMediaRange) && options.types?.length !== 0,
    'file(): types must list media types, such as "image/png" or "image/*"',
  );
  const ranges = Object.freeze(types.map((type) => type.toLowerCase()));
  return new Field(describing({ kind: 'file', maxBytes, types: ranges }));
}

/** A bound that was passed and not applied would go unnoticed. */
export function assertNoOptions(owner: string, given: readonly unknown[]): void {
  assertOption(given.length === 0, `${owner} takes no options; add a rule with .check()`);
}
