import { textShape, type ShapeOf } from '../../description/description.js';
import { FORBIDDEN } from '../../description/formats/lines.js';
import { TEXT } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { IssueDetail } from '../../errors/issue.js';
import type { Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { mismatch, misspelled } from './mismatch.js';

export function textValidator(shape: ShapeOf<'text'>, mode: Mode): Validator {
  const validate = boundedValidator(shape, mode);
  const { lines } = shape;
  if (lines === undefined) return validate;
  const forbidden = new RegExp(`[${FORBIDDEN[lines]}]`);
  return (value, context) => {
    if (typeof value !== 'string') return validate(value, context);
    if (forbidden.test(value)) return context.fail(issues.control(lines === 'one'));
    // A browser counts a line break as one character, and then sends two.
    return validate(
      lines === 'many' && value.includes('\r') ? value.replace(/\r\n?/g, '\n') : value,
      context,
    );
  };
}

function boundedValidator({ min, max, pattern }: ShapeOf<'text'>, mode: Mode): Validator {
  // A code point takes one or two units, so only near the bounds must they be counted.
  const surelyLongEnough = min * 2 - 1;
  return (value, context) => {
    if (typeof value !== 'string') return mismatch(value, TEXT, mode, context);
    if (!value.isWellFormed()) return context.fail(issues.unicode());
    if (value.length > max || value.length < surelyLongEnough) {
      const detail = lengthIssue(value, min, max);
      if (detail) return context.fail(detail);
    }
    if (pattern === undefined || pattern.test(value)) return value;
    return context.fail(issues.pattern(String(pattern)));
  };
}

/** The text must be well-formed, so that every high surrogate starts a pair. */
function lengthIssue(text: string, min: number, max: number): IssueDetail | undefined {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xd800) length--;
  }
  if (length < min) return issues.tooShort(min);
  return length > max ? issues.tooLong(max) : undefined;
}

export function formattedValidator(
  { format, max, pattern }: ShapeOf<'string'>,
  mode: Mode,
): Validator {
  const isBounded = max !== Infinity || pattern !== undefined;
  const bounded = boundedValidator({ ...textShape(), max, pattern }, mode);
  const { test, name, isInternational } = format;
  return (value, context) => {
    if (typeof value !== 'string') return mismatch(value, format, mode, context);
    if (test(value)) return isBounded ? bounded(value, context) : value;
    // A space in a URL is seldom a lost "+".
    if (name !== 'email') return context.fail(issues.format(format));
    const isBeyondAscii = !isInternational && /[^\0-\x7f]/.test(value);
    return isBeyondAscii
      ? context.fail(issues.beyondAscii(format))
      : misspelled(value, format, mode, context);
  };
}
