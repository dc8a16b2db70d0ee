import type { ExactBounds, ShapeOf } from '../../description/description.js';
import {
  DECIMAL,
  fromXsDecimal,
  isBelow,
  withNormalStart,
} from '../../description/formats/decimal.js';
import { WHOLE_NUMBER, type Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { ShapeFacts } from '../../errors/issue.js';
import { Annotated, plainValue } from '../../parsers/annotated.js';
import { SAFE_DIGITS, significand, withoutExponent } from '../../parsers/json/number-literal.js';
import { isFailed, type Failed, type ValidationContext, type Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { boundNotes, mismatch } from './mismatch.js';
import { AS_DECIMAL, AS_WHOLE, WHOLE } from './numbers.js';

/** Converting a longer number takes more than linear time. */
export const MOST_BIG_DIGITS = 1000;

/** Or else the five bytes of "1e999" would cost as much as a thousand digits. */
const MOST_IMPLIED_ZEROS = 40;

export function withinBounds(
  shape: ExactBounds & ShapeFacts,
  mode: Mode,
  validate: Validator,
): Validator {
  const { min, max, above, below } = shape;
  if ((min ?? max ?? above ?? below) === undefined) return validate;
  const notes = boundNotes(shape, mode);
  return (sent, context) => {
    const value = validate(sent, context);
    if (isFailed(value)) return value;
    const text = String(value);
    if (above !== undefined && !isBelow(above, text)) {
      return context.fail(issues.notAbove(above, notes));
    }
    if (below !== undefined && !isBelow(text, below)) {
      return context.fail(issues.notBelow(below, notes));
    }
    if (min !== undefined && isBelow(text, min)) return context.fail(issues.tooSmall(min, notes));
    return max !== undefined && isBelow(max, text)
      ? context.fail(issues.tooBig(max, notes))
      : value;
  };
}

export function bigIntegerValidator(mode: Mode): Validator {
  return (sent, context) => {
    let text = typeof sent === 'bigint' ? String(sent) : sent;
    if (typeof text === 'string') {
      if (mode.converts) text = text.trim();
    } else if (typeof plainValue(sent) === 'number') {
      text = digitsOf(sent, mode);
      const value = Number(plainValue(sent));
      if (Math.trunc(value) !== value || (typeof text === 'string' && text.includes('.'))) {
        return context.fail(issues.type(WHOLE_NUMBER));
      }
      if (text === undefined) return context.fail(issues.rounded());
    }
    if (typeof text !== 'string') return mismatch(sent, WHOLE_NUMBER, mode, context);
    if (!WHOLE.test(text)) return context.fail(issues.format(AS_WHOLE));
    if (text.length > MOST_BIG_DIGITS && text.replace(/^[+-]/, '').length > MOST_BIG_DIGITS) {
      return context.fail(issues.tooManyDigits(MOST_BIG_DIGITS));
    }
    return BigInt(text);
  };
}

export function decimalValidator({ scale, locale }: ShapeOf<'decimal'>, mode: Mode): Validator {
  // A person who types 10.500 may mean ten thousand five hundred.
  const isXsDecimal = mode.dialect === 'markup' && locale === undefined;
  const isWhole = scale === 0;
  const expected: Expectation = { name: 'decimal', expected: 'a decimal number', isWhole };
  return (sent, context) => {
    if (typeof sent === 'string') {
      const text = mode.converts ? sent.trim() : sent;
      if (isXsDecimal) return normalDecimal(fromXsDecimal(text, scale), scale, context);
      // A number input sends ".5" as it was typed.
      const isBare = mode.converts && /^[+-]?\./.test(text);
      return normalDecimal(isBare ? text.replace('.', '0.') : text, scale, context);
    }
    if (typeof plainValue(sent) !== 'number') {
      return mismatch(sent, expected, mode, context);
    }
    const text = digitsOf(sent, mode);
    if (text === undefined) return context.fail(issues.rounded());
    return normalDecimal(scale === undefined ? (plainLiteral(sent) ?? text) : text, scale, context);
  };
}

/** Without a plus or leading zeros, and padded, so that 4.5 and "4.50" give one value. */
function normalDecimal(
  text: string,
  scale: number | undefined,
  context: ValidationContext,
): string | Failed {
  if (!DECIMAL.test(text)) {
    return context.fail(issues.format({ ...AS_DECIMAL, isWhole: scale === 0 }));
  }
  const point = text.indexOf('.');
  const places = point === -1 ? 0 : text.length - point - 1;
  if (scale !== undefined && places > scale) return context.fail(issues.scale(scale));
  const normal = text.charCodeAt(0) > 0x30 ? text : withNormalStart(text);
  if (scale === undefined || places === scale) return normal;
  return (point === -1 ? `${normal}.` : normal) + '0'.repeat(scale - places);
}

function literalOf(sent: unknown): string | undefined {
  return sent instanceof Annotated && sent.note.kind === 'rounded' ? sent.note.literal : undefined;
}

/** A long literal as it was sent, if it has no exponent. */
export function plainLiteral(sent: unknown): string | undefined {
  const literal = literalOf(sent);
  return literal !== undefined && DECIMAL.test(literal) ? literal : undefined;
}

/** A number's own digits, with no exponent, if nobody on its way here can have rounded them. */
function digitsOf(sent: unknown, mode: Mode): string | undefined {
  if (Number.isSafeInteger(sent)) return String(sent);
  const isDouble = typeof sent === 'number' && Number.isFinite(sent);
  const literal = isDouble ? String(sent) : literalOf(sent);
  if (literal === undefined) return undefined;
  const { digits, magnitude } = significand(literal);
  const isLong = digits.length > SAFE_DIGITS || Number.isInteger(sent);
  if (isDouble && isLong && mode.dialect !== 'json') return undefined;
  const zeros = magnitude > 0 ? magnitude - digits.length : -magnitude;
  const isShortFraction = isDouble && !isLong;
  if (zeros > MOST_IMPLIED_ZEROS + literal.length && !isShortFraction) return undefined;
  return withoutExponent(literal);
}
