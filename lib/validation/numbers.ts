import type { ShapeOf } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import { SAFE_DIGITS, significand, wasRounded } from '../parsers/json/number-literal.js';
import { convertible, mismatch } from './mismatch.js';
import type { Failed, Reading } from './reading.js';

const WHOLE = /^[+-]?\d+$/;
export const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;
const FLOATING = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Converting a longer number takes more than linear time. */
export const MOST_BIG_DIGITS = 1000;

const AS_WHOLE = 'a whole number, as digits with no separators';
const AS_DECIMAL = 'a decimal number, as digits with "." for the point and no other separators';

function bounded(
  value: number,
  { min, max }: ShapeOf<'integer' | 'number'>,
  reading: Reading,
): number | Failed {
  if (value < min) return reading.refuse(faults.tooSmall(min));
  if (value > max) return reading.refuse(faults.tooBig(max));
  // Turns -0 into 0, which every format can carry.
  return value + 0;
}

export function readInteger(
  shape: ShapeOf<'integer'>,
  value: unknown,
  reading: Reading,
): number | Failed {
  const text = convertible(value, reading);
  if (text !== undefined && !WHOLE.test(text)) {
    return reading.refuse(faults.format('integer', AS_WHOLE));
  }
  const number = text === undefined ? value : Number(text);
  if (typeof number !== 'number' || Math.trunc(number) !== number) {
    return mismatch(value, 'a whole number', reading);
  }
  const rounded = text === undefined && reading.rounded?.has(number) === true;
  if (rounded || !Number.isSafeInteger(number)) return reading.refuse(faults.inexact());
  return bounded(number, shape, reading);
}

/**
 * A fraction becomes the nearest double, as its sender expects. But a literal must not turn into
 * some other whole number: that is an id that lost its last digits, or a tiny number become 0.
 */
export function isFaithful(value: number, reading: Reading): boolean {
  if (!Number.isFinite(value)) return false;
  return reading.rounded === undefined || !(Number.isInteger(value) && reading.rounded.has(value));
}

export function readNumber(
  shape: ShapeOf<'number'>,
  value: unknown,
  reading: Reading,
): number | Failed {
  const text = convertible(value, reading);
  if (text === undefined) {
    if (typeof value !== 'number' || Number.isNaN(value)) {
      return mismatch(value, 'a number', reading);
    }
    if (!isFaithful(value, reading)) return reading.refuse(faults.inexact());
    return bounded(value, shape, reading);
  }
  if (!FLOATING.test(text)) return reading.refuse(faults.format('number', AS_DECIMAL));
  const number = Number(text);
  const doubtful = Math.trunc(number) === number && (text.length > SAFE_DIGITS || /e/i.test(text));
  if (doubtful && wasRounded(text, number)) return reading.refuse(faults.inexact());
  return bounded(number, shape, reading);
}

export function readBigInteger(value: unknown, reading: Reading): bigint | Failed {
  if (typeof value === 'number' && Math.trunc(value) === value) {
    const exact = Number.isSafeInteger(value) && reading.rounded?.has(value) !== true;
    return exact ? BigInt(value) : reading.refuse(faults.rounded());
  }
  const text = typeof value === 'bigint' ? String(value) : (convertible(value, reading) ?? value);
  if (typeof text !== 'string') return mismatch(value, 'a whole number', reading);
  if (!WHOLE.test(text)) return reading.refuse(faults.format('integer', AS_WHOLE));
  if (text.replace(/^[+-]/, '').length > MOST_BIG_DIGITS) {
    return reading.refuse(faults.tooManyDigits(MOST_BIG_DIGITS));
  }
  return BigInt(text);
}

/** A number's own digits, if nobody on its way here can have rounded them. */
function exactDigits(value: number, reading: Reading): string | undefined {
  if (!Number.isFinite(value) || reading.rounded?.has(value) === true) return undefined;
  if (Number.isInteger(value)) return Number.isSafeInteger(value) ? String(value) : undefined;
  const { digits, magnitude } = significand(String(value));
  if (digits.length > SAFE_DIGITS) return undefined;
  if (magnitude > 0) return String(value);
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(-magnitude)}${digits}`;
}

export function readDecimal(
  { scale }: ShapeOf<'decimal'>,
  value: unknown,
  reading: Reading,
): string | Failed {
  const text =
    typeof value === 'number'
      ? exactDigits(value, reading)
      : (convertible(value, reading) ?? value);
  if (text === undefined && typeof value === 'number') return reading.refuse(faults.rounded());
  if (typeof text !== 'string') return mismatch(value, 'a decimal number', reading);
  const [, sign, whole, sent = ''] = DECIMAL.exec(text) ?? [];
  if (whole === undefined) return reading.refuse(faults.format('decimal', AS_DECIMAL));
  if (scale !== undefined && sent.length > scale) return reading.refuse(faults.scale(scale));
  // Padded, so that the JSON number 4.5 and the text "4.50" give one value.
  const fraction = sent.padEnd(scale ?? 0, '0');
  const minus = sign === '-' && /[1-9]/.test(text) ? '-' : '';
  return minus + whole.replace(/^0+(?=\d)/, '') + (fraction === '' ? '' : `.${fraction}`);
}
