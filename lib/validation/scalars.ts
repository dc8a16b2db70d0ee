import type { ShapeOf } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import type { Literal } from '../errors/issue.js';
import { parseContentType } from '../parsers/content-type.js';
import { inMediaRange } from '../parsers/media-range.js';
import { isList } from '../support/plain.js';
import { convertible, mismatch } from './mismatch.js';
import { isFaithful } from './numbers.js';
import { FAILED, type Failed, type Reading } from './reading.js';

const BOOLEAN_WORDS = new Map([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
]);

/** The text must be well-formed, so that every high surrogate starts a pair. */
function codePointsIn(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xd800) count--;
  }
  return count;
}

export function readText(
  shape: ShapeOf<'text'>,
  value: unknown,
  reading: Reading,
): string | Failed {
  if (typeof value !== 'string') return mismatch(value, 'text', reading);
  if (!value.isWellFormed()) return reading.refuse(faults.unicode());
  const { min, max, pattern } = shape;
  if (value.length > max || value.length < min * 2) {
    const length = codePointsIn(value);
    if (length < min) return reading.refuse(faults.tooShort(min));
    if (length > max) return reading.refuse(faults.tooLong(max));
  }
  if (pattern?.test(value) === false) return reading.refuse(faults.pattern(String(pattern)));
  return value;
}

export function readFormatted(
  { format }: ShapeOf<'string'>,
  value: unknown,
  reading: Reading,
): string | Failed {
  if (typeof value !== 'string') return mismatch(value, format.expected, reading);
  return format.test(value) ? value : reading.refuse(faults.format(format.name, format.expected));
}

export function readBoolean(value: unknown, reading: Reading): boolean | Failed {
  if (typeof value === 'boolean') return value;
  const text = convertible(value, reading);
  if (text === undefined) return mismatch(value, 'true or false', reading);
  const expected = 'true or false (or 1/0, on/off, yes/no)';
  return (
    BOOLEAN_WORDS.get(text.toLowerCase()) ?? reading.refuse(faults.format('boolean', expected))
  );
}

/** A hidden "0" goes with the box, before it in Rails and after it in ASP.NET. */
export function readCheckbox(value: unknown, reading: Reading): boolean | Failed {
  if (reading.dialect === 'typed' || !isList(value)) return readBoolean(value, reading);
  let ticked = false;
  for (const sent of value) {
    const state = sent === '' ? false : readBoolean(sent, reading);
    if (state === FAILED) return FAILED;
    ticked ||= state;
  }
  return ticked;
}

export function readOneOf(
  { options }: ShapeOf<'oneOf'>,
  value: unknown,
  reading: Reading,
): Literal | Failed {
  if (typeof value === 'number' && !isFaithful(value, reading)) {
    return reading.refuse(faults.oneOf(options));
  }
  for (const option of options) if (option === value) return option;
  if (reading.dialect !== 'typed' && isList(value)) return reading.refuse(faults.several());
  const text = convertible(value, reading);
  const converted = text === undefined ? undefined : spelledOption(text, options);
  return converted ?? reading.refuse(faults.oneOf(options));
}

function spelledOption(text: string, options: readonly Literal[]): Literal | undefined {
  const truth = BOOLEAN_WORDS.get(text.toLowerCase());
  return (
    options.find((option) => typeof option === 'number' && String(option) === text) ??
    options.find((option) => option === truth)
  );
}

export function readFile(
  { maxBytes, types }: ShapeOf<'file'>,
  value: unknown,
  reading: Reading,
): File | Failed {
  if (!(value instanceof File)) {
    return mismatch(value, 'a file, sent as multipart/form-data', reading);
  }
  if (value.size > maxBytes) return reading.refuse(faults.fileTooBig(maxBytes));
  const type = parseContentType(value.type).mediaType;
  const accepted = types.length === 0 || types.some((range) => inMediaRange(type, range));
  return accepted ? value : reading.refuse(faults.fileType(types));
}
