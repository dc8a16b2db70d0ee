import { describing, type ExactBounds, type ShapeOf } from '../description/description.js';
import { DECIMAL, isBelow, withNormalStart } from '../description/formats/decimal.js';
import { numberLocale, type NumberLocale } from '../description/formats/number-locale.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { assertCount, assertOneBoundEach, numberRange, type Range } from './bounds.js';
import { Field } from './field.js';

export interface LocaleOption {
  /** Reads text as people type it there: for `'de'`, "1.234,50". JSON is not affected. */
  readonly locale?: string;
}

export interface ExclusiveRange<Bound> {
  /** In place of `min`: the value must be more than this. */
  readonly above?: Bound;
  /** In place of `max`: the value must be less than this. */
  readonly below?: Bound;
}

export interface NumberOptions extends Range, ExclusiveRange<number>, LocaleOption {}

const BOUNDS = ['min', 'max', 'above', 'below'];

export interface ExactRange extends ExclusiveRange<string | number | bigint> {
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
  assertKnownOptions('integer()', options, [...BOUNDS, 'locale']);
  const { above, below, ...range } = boundsFrom('integer()', options);
  const min = above === undefined ? range.min : Math.floor(above) + 1;
  const max = below === undefined ? range.max : Math.ceil(below) - 1;
  const least = Math.max(Math.ceil(min), Number.MIN_SAFE_INTEGER);
  const holdsOne = least <= Math.min(max, Number.MAX_SAFE_INTEGER);
  assertOption(holdsOne, 'integer(): no safe integer lies between min and max');
  return new Field(describing({ kind: 'integer', min, max, locale: localeFrom(options) }));
}

/** A finite number. A fraction becomes the nearest double, so use `decimal()` for money. */
export function number(options: NumberOptions = {}): Field<number, number> {
  assertKnownOptions('number()', options, [...BOUNDS, 'locale']);
  const range = boundsFrom('number()', options);
  return new Field(describing({ kind: 'number', ...range, locale: localeFrom(options) }));
}

function boundsFrom(
  owner: string,
  options: NumberOptions,
): Omit<ShapeOf<'number'>, 'kind' | 'locale'> {
  assertOneBoundEach(owner, options);
  const { above, below } = options;
  const range = numberRange(owner, options);
  const outer = numberRange(owner, { min: above ?? range.min, max: below ?? range.max });
  assertOption((above ?? below) === undefined || outer.min < outer.max, `${owner}: ${NO_NUMBER}`);
  return { ...range, above, below };
}

const NO_NUMBER = 'no number lies between its bounds';

/** A `bigint` of up to 1,000 digits, from a JSON number or a string. */
export function bigInteger(options: ExactRange = {}): Field<bigint, bigint | string | number> {
  assertKnownOptions('bigInteger()', options, BOUNDS);
  const { above, below, ...range } = exactRange('bigInteger()', options, 0);
  const moved = (bound: string, step: bigint): string =>
    String(BigInt(bound.replace(/\..*/, '')) + step);
  const min = above === undefined ? range.min : moved(above, 1n);
  const max = below === undefined ? range.max : moved(below, -1n);
  assertOption(!min || !max || !isBelow(max, min), `bigInteger(): ${NO_NUMBER}`);
  return new Field(describing({ kind: 'bigInteger', min, max }));
}

/**
 * An exact decimal as a string, padded to `scale` digits after the point.
 *
 * @example
 * decimal({ scale: 2, min: '0.01' }) // 4.5 gives '4.50'
 */
export function decimal(options: DecimalOptions = {}): Field<string, string | number> {
  assertKnownOptions('decimal()', options, ['scale', ...BOUNDS, 'locale']);
  const { scale } = options;
  assertCount(scale, 'decimal(): scale');
  assertOption(scale !== Infinity, 'decimal(): leave scale out to take any number of digits');
  const range = exactRange('decimal()', options, scale);
  return new Field(describing({ kind: 'decimal', scale, ...range, locale: localeFrom(options) }));
}

function exactRange(owner: string, range: ExactRange, scale = Infinity): ExactBounds {
  assertOneBoundEach(owner, range);
  const [min, max, above, below] = [range.min, range.max, range.above, range.below].map((bound) => {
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
  const [low, high] = [above ?? min, below ?? max];
  assertOption(!(above ?? below) || !low || !high || isBelow(low, high), `${owner}: ${NO_NUMBER}`);
  return { min, max, above, below };
}
