import { describing, type Description, type Shape } from '../../description/description.js';
import { parseInstant } from '../../description/formats/instant.js';
import { inLocale } from '../../description/formats/number-locale.js';
import { localTime } from '../../description/formats/zone.js';
import { isForeign } from '../../description/kinds.js';
import { localeOf } from '../../description/walk.js';
import { isDate } from '../../support/built-ins.js';
import { isList, isPlainObject, toJsonText } from '../../support/plain.js';
import { isFailed } from '../../validation/context.js';
import { fromDriver, unwrapped } from '../../validation/results/drivers.js';
import { WHOLE } from '../../validation/scalars/numbers.js';
import { readAsData } from './round-trip.js';
import { Unspellable, asEntry, type Spot } from './spelling.js';

// A single stored value, such as a number or a Date, as the text of an input.

export function spellSingle(
  { shape }: Description,
  value: unknown,
  spot: Spot,
): { readonly data: unknown; readonly text: string } {
  const data = converted(shape, value);
  if (typeof data === 'object' && !isDate(data)) {
    const remedy = isForeign(shape)
      ? "since we cannot see which members another library's validator declares"
      : 'so give it as it is before map() and lookup(), such as the id of a row';
    throw new Unspellable(spot, `is an object, and its input takes a single value, ${remedy}`);
  }
  if (isDate(data) && Number.isNaN(data.getTime())) throw new Unspellable(spot, 'is no valid date');
  const plain = isDate(data) ? dateText(data, shape) : plainText(data);
  const isNumber = Number.isFinite(Number(plain));
  const text = isNumber ? inLocale(plain, localeOf(shape)) : plain;
  // Under coerce(), a string of digits is read in the locale even in JSON.
  if (spot.setting.converts && shape.kind === 'decimal') return { data: text, text };
  if (spot.isUnusual) return { data: secondSpelling(shape, data), text };
  // What another library makes of the text is its own affair.
  return { data: isForeign(shape) && !spot.inJson ? text : data, text };
}

/** Another way to send the same value, for when an earlier alternative would take the usual one. */
function secondSpelling(shape: Shape, data: unknown): unknown {
  if (shape.kind === 'dateTime' && isDate(data)) {
    if (!shape.format?.fromNumber) return dateText(data, shape);
    return data.getTime() / (shape.format.name === 'unix' ? 1000 : 1);
  }
  if (typeof data !== 'string' || (shape.kind !== 'bigInteger' && shape.kind !== 'decimal')) {
    return data;
  }
  if (WHOLE.test(data)) return BigInt(data);
  const isSame = readAsData(asEntry(describing(shape)), Number(data)) === data;
  return isSame ? Number(data) : data;
}

function plainText(single: unknown): string {
  if (typeof single === 'string' || typeof single === 'number') return String(single);
  return toJsonText(single).replaceAll('"', '');
}

function converted(shape: Shape, value: unknown): unknown {
  const given = shape.kind === 'decimal' ? decimalText(value) : value;
  const data = fromDriver(shape, given);
  if (shape.kind === 'dateTime' && typeof data === 'string') {
    const time = parseInstant(data, undefined);
    return typeof time === 'number' ? new Date(time) : data;
  }
  // A price keeps the zeros at its end, if its field takes them.
  const isValid = (one: unknown): boolean => !isFailed(readAsData(asEntry(describing(shape)), one));
  return shape.kind === 'decimal' && typeof given === 'string' && isValid(given) ? given : data;
}

/** A driver's class for decimals may have `toString` alone. */
function decimalText(value: unknown): unknown {
  if (typeof value !== 'object' || isPlainObject(value) || isList(value)) return value;
  const text: unknown = Reflect.apply(String, undefined, [value]);
  return Number.isNaN(Number(text)) ? unwrapped(value) : text;
}

/** As `datetime-local` holds it, wherever the field reads that back. */
function dateText(date: Date, shape: Shape): string {
  const zone = shape.kind === 'dateTime' ? shape.zone : undefined;
  return (zone && localTime(date.getTime(), zone)) ?? date.toISOString();
}
