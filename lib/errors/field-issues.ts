import { atKey, detailOf, type IssueDetail, type Literal, type Source } from './issue.js';
import { quoted, shorten } from './names.js';

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

const REQUIRED = detailOf('required', 'is required');
const UNEXPECTED = atKey(detailOf('unexpected', 'is not expected'));

/** Every issue that a field can have. The codes are a promise; the wording is not. */
export const issues = {
  required: (): IssueDetail => REQUIRED,
  unexpected: (suggestion?: string): IssueDetail =>
    suggestion === undefined
      ? UNEXPECTED
      : {
          ...UNEXPECTED,
          message: `is not expected; did you mean ${quoted(suggestion)}?`,
          params: { suggestion },
        },
  jsonAsForm: (): IssueDetail =>
    detailOf('unexpected', 'looks like JSON, but its Content-Type is that of a form'),
  misplaced: (belongs: Source): IssueDetail =>
    detailOf('misplaced', `is not expected here; send it in the ${belongs}`, { belongs }),
  type: (expected: string): IssueDetail => detailOf('type', `must be ${expected}`, { expected }),
  several: (): IssueDetail => detailOf('several', 'must be a single value, not a list or repeated'),
  format: (format: string, expected: string): IssueDetail =>
    detailOf('format', `must be ${expected}`, { format, expected }),
  /** A form or query turns "+" into a space. */
  unescapedPlus: (format: string, expected: string): IssueDetail =>
    detailOf('format', `must be ${expected}; write "+" as %2B`, { format, expected }),
  file: (expected: string): IssueDetail =>
    detailOf('type', `must be ${expected}, not a file`, { expected }),
  oneOf: (options: readonly Literal[]): IssueDetail => {
    const listed = shorten(options.map((option) => JSON.stringify(option)).join(', '), 300);
    return detailOf('one_of', `must be one of ${listed}`, { options });
  },
  tooShort: (min: number): IssueDetail =>
    detailOf('too_short', `must have at least ${count(min, 'character')}`, { min }),
  tooLong: (max: number): IssueDetail =>
    detailOf('too_long', `must have at most ${count(max, 'character')}`, { max }),
  pattern: (pattern: string): IssueDetail =>
    detailOf('pattern', `must match ${pattern}`, { pattern }),
  unicode: (): IssueDetail => detailOf('unicode', 'must be valid Unicode, with no lone surrogate'),
  control: (oneLine: boolean): IssueDetail =>
    detailOf(
      'control_character',
      oneLine ? 'must be one line, with no control characters' : 'must have no control characters',
    ),
  tooSmall: (min: number | string): IssueDetail =>
    detailOf('too_small', `must be at least ${min}`, { min }),
  tooBig: (max: number | string): IssueDetail =>
    detailOf('too_big', `must be at most ${max}`, { max }),
  notAbove: (above: number | string): IssueDetail =>
    detailOf('not_above', `must be more than ${above}`, { above }),
  notBelow: (below: number | string): IssueDetail =>
    detailOf('not_below', `must be less than ${below}`, { below }),
  inexact: (): IssueDetail =>
    detailOf('inexact', 'is too large or has too many digits to be held exactly'),
  rounded: (): IssueDetail =>
    detailOf('rounded', 'may have been rounded as a JSON number; send it as a string'),
  scale: (scale: number): IssueDetail =>
    detailOf('scale', `must have at most ${count(scale, 'digit')} after the point`, { scale }),
  tooManyDigits: (max: number): IssueDetail =>
    detailOf('too_many_digits', `must have at most ${max} digits`, { max }),
  noSuchDate: (): IssueDetail =>
    detailOf('no_such_date', 'must be a date and time that the calendar has'),
  tooEarly: (min: string): IssueDetail =>
    detailOf('too_early', `must not be before ${min}`, { min }),
  tooLate: (max: string): IssueDetail => detailOf('too_late', `must not be after ${max}`, { max }),
  skippedTime: (zone: string): IssueDetail =>
    detailOf('skipped_time', `does not exist in ${zone}, where the clocks skip it`, { zone }),
  repeatedTime: (zone: string): IssueDetail =>
    detailOf('repeated_time', `happens twice in ${zone}; add an offset from UTC`, { zone }),
  fileTooBig: (maxBytes: number): IssueDetail =>
    detailOf('file_too_big', `must be at most ${count(maxBytes, 'byte')}`, { maxBytes }),
  fileType: (types: readonly string[]): IssueDetail =>
    detailOf('file_type', `must be a file of type ${types.join(' or ')}`, { types }),
  fileContent: (types: readonly string[]): IssueDetail =>
    detailOf('file_content', `must have the content of a file of type ${types.join(' or ')}`, {
      types,
    }),
  exactlyOne: (fields: readonly string[]): IssueDetail =>
    detailOf('exactly_one', `is one of ${fields.join(', ')}, of which exactly one must be given`, {
      fields,
    }),
  atLeastOne: (fields: readonly string[]): IssueDetail =>
    detailOf(
      'at_least_one',
      `is one of ${fields.join(', ')}, of which at least one must be given`,
      { fields },
    ),
  tooFew: (min: number): IssueDetail =>
    detailOf('too_few', `must have at least ${count(min, 'item')}`, { min }),
  tooMany: (max: number): IssueDetail =>
    detailOf('too_many', `must have at most ${count(max, 'item')}`, { max }),
  duplicate: (): IssueDetail => atKey(detailOf('duplicate', 'must not repeat an earlier item')),
  badKey: (reason: string): IssueDetail =>
    atKey(detailOf('bad_key', `is not a valid key: it ${reason}`, { reason })),
  noMatch: (reasons: readonly string[]): IssueDetail => {
    const listed = reasons.map((reason, index) => `(${index + 1}) ${reason}`).join('; ');
    return detailOf('no_match', `fits none of its alternatives: ${listed}`, { reasons });
  },
  embeddedJson: (reason: string): IssueDetail =>
    detailOf('embedded_json', `must hold valid JSON: ${reason}`, { reason }),
  notFound: (status: number | undefined): IssueDetail =>
    detailOf(
      'not_found',
      'does not refer to anything that exists',
      status === undefined ? {} : { status },
    ),
  foreign: (message: string): IssueDetail => detailOf('schema', message),
};
