import { describing, type ExactBounds } from '../description/description.js';
import { DECIMAL, isBelow, withNormalStart } from '../description/formats/decimal.js';
import { numberLocale, type NumberLocale } from '../description/formats/number-locale.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { assertCount, numberRange, type Range } from './bounds.js';
import { Field } from './field.js';

interface LocaleOption {
  /** Reads text as people type it there: for `'de'`, "1.234,50". JSON is not affected. */
  readonly locale?: string;
}

export interface NumberOptions extends Range, LocaleOption {}

export interface ExactRange {
  /** Give a long one as a string or a bigint. */
  readonly min?: string | number | bigint;
  readonly max?: string | number | bigint;
}

export interface DecimalOptions extends ExactRange, LocaleOption {
  /** The number of digits after the point. */
  readonly scale?: number;
}

function localeFrom({ locale }: LocaleOption): NumberLocale | undefined {
  return locale === undefined ? undefined : numberLocale(locale);
}

/**
 * A safe integer.
 *
 * @example
 * integer({ min: 1, max: 100 }).default(20)
 */
export function integer(options: NumberOptions = {}): Field<number, number> {
  assertKnownOptions('integer()', options, ['min', 'max', 'locale']);
  const { min, max } = numberRange('integer()', options);
  const least = Math.max(Math.ceil(min), Number.MIN_SAFE_INTEGER);
  const holdsOne = least <= Math.min(max, Number.MAX_SAFE_INTEGER);
  assertOption(holdsOne, 'integer(): no safe integer lies between min and max');
  return new Field(describing({ kind: 'integer', min, max, locale: localeFrom(options) }));
}

/** A finite number. A fraction becomes the nearest double, so use `decimal()` for money. */
export function number(options: NumberOptions = {}): Field<number, number> {
  assertKnownOptions('number()', options, ['min', 'max', 'locale']);
  const range = numberRange('number()', options);
  return new Field(describing({ kind: 'number', ...range, locale: localeFrom(options) }));
}

/** A `bigint` of up to 1,000 digits, from a JSON number or a string. */
export function bigInteger(options: ExactRange = {}): Field<bigint, bigint | string | number> {
  assertKnownOptions('bigInteger()', options, ['min', 'max']);
  return new Field(describing({ kind: 'bigInteger', ...exactRange('bigInteger()', options, 0) }));
}

/**
 * An exact decimal as a string, padded to `scale` digits after the point.
 *
 * @example
 * decimal({ scale: 2, min: '0.01' }) // 4.5 gives '4.50'
 */
export function decimal(options: DecimalOptions = {}): Field<string, string | number> {
  assertKnownOptions('decimal()', options, ['scale', 'min', 'max', 'locale']);
  const { scale } = options;
  assertCount(scale, 'decimal(): scale');
  assertOption(scale !== Infinity, 'decimal(): leave scale out to take any number of digits');
  const range = exactRange('decimal()', options, scale);
  return new Field(describing({ kind: 'decimal', scale, ...range, locale: localeFrom(options) }));
}

function exactRange(owner: string, range: ExactRange, scale = Infinity): ExactBounds {
  const [min, max] = [range.min, range.max].map((bound) => {
    if (bound === undefined) return undefined;
    const [text, , , fraction = ''] = DECIMAL.exec(String(bound)) ?? [];
    const isExact = typeof bound !== 'number' || Math.abs(bound) <= Number.MAX_SAFE_INTEGER;
    assertOption(text !== undefined && isExact, `${owner}: give a bound as digits, such as '10'`);
    assertOption(
      !/[1-9]/.test(fraction.slice(scale)),
      `${owner}: a bound has too many digits after the point`,
    );
    return withNormalStart(text);
  });
  assertOption(
    min === undefined || max === undefined || !isBelow(max, min),
    `${owner}: min is above max`,
  );
  return { min, max };
}
