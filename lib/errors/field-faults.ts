import { fault, type Fault, type Literal, type Source } from './issue.js';
import { quoted, shorten } from './names.js';

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

const REQUIRED = fault('required', 'is required');
const UNEXPECTED = fault('unexpected', 'is not expected');

/** Every fault that a field can have. The codes are a promise; the wording is not. */
export const faults = {
  required: (): Fault => REQUIRED,
  unexpected: (suggestion?: string): Fault =>
    suggestion === undefined
      ? UNEXPECTED
      : fault('unexpected', `is not expected; did you mean ${quoted(suggestion)}?`, { suggestion }),
  jsonAsForm: (): Fault =>
    fault('unexpected', 'looks like JSON, but its Content-Type is that of a form'),
  misplaced: (belongs: Source): Fault =>
    fault('misplaced', `is not expected here; send it in the ${belongs}`, { belongs }),
  type: (expected: string): Fault => fault('type', `must be ${expected}`, { expected }),
  several: (): Fault => fault('several', 'must be a single value, not a list or repeated'),
  format: (format: string, expected: string): Fault =>
    fault('format', `must be ${expected}`, { format, expected }),
  /** A form or query turns "+" into a space. */
  unescapedPlus: (format: string, expected: string): Fault =>
    fault('format', `must be ${expected}; write "+" as %2B`, { format, expected }),
  file: (expected: string): Fault => fault('type', `must be ${expected}, not a file`, { expected }),
  oneOf: (options: readonly Literal[]): Fault => {
    const listed = shorten(options.map((option) => JSON.stringify(option)).join(', '), 300);
    return fault('one_of', `must be one of ${listed}`, { options });
  },
  tooShort: (min: number): Fault =>
    fault('too_short', `must have at least ${count(min, 'character')}`, { min }),
  tooLong: (max: number): Fault =>
    fault('too_long', `must have at most ${count(max, 'character')}`, { max }),
  pattern: (pattern: string): Fault => fault('pattern', `must match ${pattern}`, { pattern }),
  unicode: (): Fault => fault('unicode', 'must be valid Unicode, with no lone surrogate'),
  control: (oneLine: boolean): Fault =>
    fault(
      'control_character',
      oneLine ? 'must be one line, with no control characters' : 'must have no control characters',
    ),
  tooSmall: (min: number | string): Fault => fault('too_small', `must be at least ${min}`, { min }),
  tooBig: (max: number | string): Fault => fault('too_big', `must be at most ${max}`, { max }),
  inexact: (): Fault => fault('inexact', 'is too large or has too many digits to be held exactly'),
  rounded: (): Fault =>
    fault('rounded', 'may have been rounded as a JSON number; send it as a string'),
  scale: (scale: number): Fault =>
    fault('scale', `must have at most ${count(scale, 'digit')} after the point`, { scale }),
  tooManyDigits: (max: number): Fault =>
    fault('too_many_digits', `must have at most ${max} digits`, { max }),
  noSuchDate: (): Fault => fault('no_such_date', 'must be a date and time that the calendar has'),
  tooEarly: (min: string): Fault => fault('too_early', `must not be before ${min}`, { min }),
  tooLate: (max: string): Fault => fault('too_late', `must not be after ${max}`, { max }),
  skippedTime: (zone: string): Fault =>
    fault('skipped_time', `does not exist in ${zone}, where the clocks skip it`, { zone }),
  repeatedTime: (zone: string): Fault =>
    fault('repeated_time', `happens twice in ${zone}; add an offset from UTC`, { zone }),
  fileTooBig: (maxBytes: number): Fault =>
    fault('file_too_big', `must be at most ${count(maxBytes, 'byte')}`, { maxBytes }),
  fileType: (types: readonly string[]): Fault =>
    fault('file_type', `must be a file of type ${types.join(' or ')}`, { types }),
  fileContent: (): Fault =>
    fault('file_content', 'must have the content of the type that it claims'),
  tooFew: (min: number): Fault =>
    fault('too_few', `must have at least ${count(min, 'item')}`, { min }),
  tooMany: (max: number): Fault =>
    fault('too_many', `must have at most ${count(max, 'item')}`, { max }),
  duplicate: (): Fault => fault('duplicate', 'must not repeat an earlier item'),
  badKey: (reason: string): Fault =>
    fault('bad_key', `is not a valid key: it ${reason}`, { reason }),
  noMatch: (reasons: readonly string[]): Fault => {
    const listed = reasons.map((reason, index) => `(${index + 1}) ${reason}`).join('; ');
    return fault('no_match', `fits none of its alternatives: ${listed}`, { reasons });
  },
  embeddedJson: (reason: string): Fault =>
    fault('embedded_json', `must hold valid JSON: ${reason}`, { reason }),
  notFound: (status: number | undefined): Fault =>
    fault(
      'not_found',
      'does not refer to anything that exists',
      status === undefined ? {} : { status },
    ),
  foreign: (message: string): Fault => fault('schema', message),
};
