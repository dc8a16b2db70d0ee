import type { ShapeOf } from '../../description/description.js';
import { WHOLE_NUMBER, type Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { IssueDetail, Notes } from '../../errors/issue.js';
import { Annotated, plainValue } from '../../parsers/annotated.js';
import { SAFE_DIGITS, wasRounded } from '../../parsers/json/number-literal.js';
import { FAILED, type Failed, type ValidationContext, type Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { boundNotes, mismatch } from './mismatch.js';

export const WHOLE = /^[+-]?\d+$/;
const FLOATING = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export const AS_WHOLE: Expectation = {
  name: 'integer',
  expected: 'a whole number, as digits with no separators',
  example: '1234',
};
export const AS_DECIMAL: Expectation = {
  name: 'decimal',
  expected: 'a decimal number, as digits with "." for the point and no other separators',
  example: '1234.5',
};

type Bounded = ShapeOf<'integer' | 'number'>;

export function integerValidator(shape: ShapeOf<'integer'>, mode: Mode): Validator {
  const { min, max } = shape;
  const notes = boundNotes(shape, mode);
  return (sent, context) => {
    const value = Number.isSafeInteger(sent) ? sent : asInteger(sent, mode, context);
    if (typeof value !== 'number') return FAILED;
    // Adding 0 turns -0 into 0, which every format can carry.
    return value >= min && value <= max
      ? value + 0
      : context.fail(outOfBounds(value, shape, notes));
  };
}

export function numberValidator(shape: ShapeOf<'number'>, mode: Mode): Validator {
  const { min, max, above = -Infinity, below = Infinity } = shape;
  const notes = boundNotes(shape, mode);
  return (sent, context) => {
    const value = Number.isFinite(sent) ? sent : asNumber(sent, mode, context);
    if (typeof value !== 'number') return FAILED;
    if (value <= above) return context.fail(issues.notAbove(above, notes));
    if (value >= below) return context.fail(issues.notBelow(below, notes));
    return value >= min && value <= max
      ? value + 0
      : context.fail(outOfBounds(value, shape, notes));
  };
}

function outOfBounds(value: number, { min, max }: Bounded, notes: Notes): IssueDetail {
  return value < min ? issues.tooSmall(min, notes) : issues.tooBig(max, notes);
}

function asInteger(sent: unknown, mode: Mode, context: ValidationContext): number | Failed {
  if (typeof sent === 'string' && mode.converts) {
    const short = shortNumber(sent, false);
    if (short >= 0) return short;
    if (!WHOLE.test(sent.trim())) return context.fail(issues.format(AS_WHOLE));
    const value = Number(sent);
    return Number.isSafeInteger(value) ? value : context.fail(issues.inexact());
  }
  const value = plainValue(sent);
  if (typeof value === 'number' && Math.trunc(value) === value) {
    return context.fail(issues.inexact());
  }
  return mismatch(value, WHOLE_NUMBER, mode, context);
}

function asNumber(sent: unknown, mode: Mode, context: ValidationContext): number | Failed {
  if (typeof sent === 'string' && mode.converts) {
    const short = shortNumber(sent, true);
    return short >= 0 ? short : spelledNumber(sent.trim(), context);
  }
  const value = plainValue(sent);
  if (typeof value !== 'number' || Number.isNaN(value)) {
    return mismatch(value, { name: 'number', expected: 'a number' }, mode, context);
  }
  return faithfulNumber(sent) ?? context.fail(issues.inexact());
}

function spelledNumber(text: string, context: ValidationContext): number | Failed {
  if (!FLOATING.test(text)) return context.fail(issues.format({ ...AS_DECIMAL, name: 'number' }));
  const value = Number(text);
  const doubtful = Math.trunc(value) === value && (text.length > SAFE_DIGITS || /e/i.test(text));
  return doubtful && wasRounded(text, value) ? context.fail(issues.inexact()) : value;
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
