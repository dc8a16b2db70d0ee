import type { ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import { Annotated, plainValue } from '../../parsers/annotated.js';
import { SAFE_DIGITS, wasRounded } from '../../parsers/json/number-literal.js';
import type { Mode } from '../mode.js';
import { FAILED, type Failed, type Reader, type Reading } from '../reading.js';
import { mismatch } from './mismatch.js';

export const WHOLE = /^[+-]?\d+$/;
const FLOATING = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export const AS_WHOLE = 'a whole number, as digits with no separators';
export const AS_DECIMAL =
  'a decimal number, as digits with "." for the point and no other separators';

type Bounded = ShapeOf<'integer' | 'number'>;

export function integerReader(shape: ShapeOf<'integer'>, mode: Mode): Reader {
  const { min, max } = shape;
  return (sent, reading) => {
    const value = Number.isSafeInteger(sent) ? sent : asInteger(sent, mode, reading);
    if (typeof value !== 'number') return FAILED;
    // Adding 0 turns -0 into 0, which every format can carry.
    return value >= min && value <= max ? value + 0 : outOfBounds(value, shape, reading);
  };
}

export function numberReader(shape: ShapeOf<'number'>, mode: Mode): Reader {
  const { min, max } = shape;
  return (sent, reading) => {
    const value = Number.isFinite(sent) ? sent : asNumber(sent, mode, reading);
    if (typeof value !== 'number') return FAILED;
    return value >= min && value <= max ? value + 0 : outOfBounds(value, shape, reading);
  };
}

function outOfBounds(value: number, { min, max }: Bounded, reading: Reading): Failed {
  return reading.refuse(value < min ? faults.tooSmall(min) : faults.tooBig(max));
}

function asInteger(sent: unknown, mode: Mode, reading: Reading): number | Failed {
  if (typeof sent === 'string' && mode.converts) {
    const short = shortNumber(sent, false);
    if (short >= 0) return short;
    if (!WHOLE.test(sent.trim())) return reading.refuse(faults.format('integer', AS_WHOLE));
    const value = Number(sent);
    return Number.isSafeInteger(value) ? value : reading.refuse(faults.inexact());
  }
  const value = plainValue(sent);
  if (typeof value === 'number' && Math.trunc(value) === value) {
    return reading.refuse(faults.inexact());
  }
  return mismatch(value, 'a whole number', mode, reading);
}

function asNumber(sent: unknown, mode: Mode, reading: Reading): number | Failed {
  if (typeof sent === 'string' && mode.converts) {
    const short = shortNumber(sent, true);
    return short >= 0 ? short : spelledNumber(sent.trim(), reading);
  }
  const value = plainValue(sent);
  if (typeof value !== 'number' || Number.isNaN(value)) {
    return mismatch(value, 'a number', mode, reading);
  }
  return faithfulNumber(sent) ?? reading.refuse(faults.inexact());
}

function spelledNumber(text: string, reading: Reading): number | Failed {
  if (!FLOATING.test(text)) return reading.refuse(faults.format('number', AS_DECIMAL));
  const value = Number(text);
  const doubtful = Math.trunc(value) === value && (text.length > SAFE_DIGITS || /e/i.test(text));
  return doubtful && wasRounded(text, value) ? reading.refuse(faults.inexact()) : value;
}

/**
 * A fraction becomes the nearest double, as its sender expects. But a literal must not turn into
 * some other whole number: that is an id that lost its last digits, or a tiny number become 0.
 */
export function faithfulNumber(sent: unknown): number | undefined {
  const value = plainValue(sent);
  if (typeof value !== 'number' || !Number.isFinite(value)) return undefined;
  return sent instanceof Annotated && Number.isInteger(value) ? undefined : value;
}

/** Up to 15 digits, which a double holds exactly, with at most one point if allowed. Else NaN. */
function shortNumber(text: string, allowsPoint: boolean): number {
  if (text.length === 0 || text.length > SAFE_DIGITS) return NaN;
  let digits = 0;
  let divisor = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x30 && code <= 0x39) {
      digits = digits * 10 + (code - 0x30);
      divisor *= 10;
    } else if (code === 0x2e && allowsPoint && divisor === 0 && index > 0) {
      divisor = 1;
    } else {
      return NaN;
    }
  }
  // Both are exact, so the quotient is rounded once, as Number() would round it.
  return divisor === 0 ? digits : divisor === 1 ? NaN : digits / divisor;
}
