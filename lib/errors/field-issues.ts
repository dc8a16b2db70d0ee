import type { Expectation } from './expectations.js';
import {
  atKey,
  detailOf,
  ownDetail,
  type Detail,
  type Issue,
  type Literal,
  type Notes,
  type Source,
} from './issue.js';
import { dotted, quoted, shorten } from './names.js';

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

export const LONGEST_REASON = 160;

/** An issue inside a value, in a few words: "zip must be text". */
export function reasonOf({ path, message }: Issue): string {
  return path.length === 0 ? message : `${dotted(path)} ${message}`;
}

const REQUIRED = detailOf('required', 'is required');
const UNEXPECTED = atKey(detailOf('unexpected', 'is not expected'));

function withHint(expectation: Expectation, hint: string, phrase?: Notes['phrase']): Detail {
  const { code, message, params } = issues.format(expectation);
  return detailOf(code, message + hint, params, { expectation, phrase });
}

/** The issues that a field can have. The codes are a promise; the wording is not. */
export const issues = {
  required: (): Detail => REQUIRED,
  unexpected: (suggestion?: string): Detail =>
    suggestion === undefined
      ? UNEXPECTED
      : {
          ...UNEXPECTED,
          message: `is not expected; did you mean ${quoted(suggestion)}?`,
          params: { suggestion },
        },
  type: (expectation: Expectation): Detail => {
    const { expected } = expectation;
    return detailOf('type', `must be ${expected}`, { expected }, { expectation });
  },
  file: ({ expected }: Expectation): Detail =>
    detailOf('type', `must be ${expected}, not a file`, { expected }, { phrase: 'not_a_file' }),
  several: (): Detail => detailOf('several', 'must be a single value, not a list or repeated'),
  format: (expectation: Expectation): Detail => {
    const { name: format, expected } = expectation;
    return detailOf('format', `must be ${expected}`, { format, expected }, { expectation });
  },
  /** A form or query turns "+" into a space. */
  unescapedPlus: (expectation: Expectation): Detail =>
    withHint(expectation, '; write "+" as %2B', 'lost_plus'),
  beyondAscii: (expectation: Expectation): Detail =>
    withHint(expectation, '; only ASCII characters are taken', 'only_ascii'),
  offset: (expectation: Expectation): Detail => withHint(expectation, ', with no offset from UTC'),
  oneOf: (options: readonly Literal[]): Detail => {
    const listed = shorten(options.map((option) => JSON.stringify(option)).join(', '), 300);
    return detailOf('one_of', `must be one of ${listed}`, { options });
  },
  tooShort: (min: number): Detail =>
    detailOf('too_short', `must have at least ${count(min, 'character')}`, { min }),
  tooLong: (max: number): Detail =>
    detailOf('too_long', `must have at most ${count(max, 'character')}`, { max }),
  pattern: (pattern: string): Detail => detailOf('pattern', `must match ${pattern}`, { pattern }),
  unicode: (): Detail => detailOf('unicode', 'must be valid Unicode, with no lone surrogate'),
  control: (oneLine: boolean): Detail =>
    detailOf(
      'control_character',
      oneLine ? 'must be one line, with no control characters' : 'must have no control characters',
      {},
      oneLine ? { phrase: 'one_line' } : undefined,
    ),
  tooSmall: (min: number | string, notes?: Notes): Detail =>
    detailOf('too_small', `must be at least ${min}`, { min }, notes),
  tooBig: (max: number | string, notes?: Notes): Detail =>
    detailOf('too_big', `must be at most ${max}`, { max }, notes),
  notAbove: (above: number | string, notes?: Notes): Detail =>
    detailOf('not_above', `must be more than ${above}`, { above }, notes),
  notBelow: (below: number | string, notes?: Notes): Detail =>
    detailOf('not_below', `must be less than ${below}`, { below }, notes),
  inexact: (): Detail =>
    detailOf('inexact', 'is too large or has too many digits to be held exactly'),
  rounded: (): Detail =>
    detailOf('rounded', 'may have been rounded as a JSON number; send it as a string'),
  scale: (scale: number): Detail =>
    detailOf('scale', `must have at most ${count(scale, 'digit')} after the point`, { scale }),
  tooManyDigits: (max: number): Detail =>
    detailOf('too_many_digits', `must have at most ${max} digits`, { max }),
  noSuchDate: (): Detail =>
    detailOf('no_such_date', 'must be a date and time that the calendar has'),
  tooEarly: (min: string, notes?: Notes): Detail =>
    detailOf('too_early', `must not be before ${min}`, { min }, notes),
  tooLate: (max: string, notes?: Notes): Detail =>
    detailOf('too_late', `must not be after ${max}`, { max }, notes),
  skippedTime: (zone: string): Detail =>
    detailOf('skipped_time', `does not exist in ${zone}, where the clocks skip it`, { zone }),
  repeatedTime: (zone: string): Detail =>
    detailOf('repeated_time', `happens twice in ${zone}; add an offset from UTC`, { zone }),
  fileTooBig: (maxBytes: number): Detail =>
    detailOf('file_too_big', `must be at most ${count(maxBytes, 'byte')}`, { maxBytes }),
  exactlyOne: (fields: readonly string[]): Detail =>
    detailOf('exactly_one', `is one of ${fields.join(', ')}, of which exactly one must be given`, {
      fields,
    }),
  atLeastOne: (fields: readonly string[]): Detail =>
    detailOf(
      'at_least_one',
      `is one of ${fields.join(', ')}, of which at least one must be given`,
      { fields },
    ),
  tooFew: (min: number): Detail =>
    detailOf('too_few', `must have at least ${count(min, 'item')}`, { min }),
  tooMany: (max: number): Detail =>
    detailOf('too_many', `must have at most ${count(max, 'item')}`, { max }),
  duplicate: (): Detail => atKey(detailOf('duplicate', 'must not repeat an earlier item')),
  badKey: (cause: Issue | undefined): Detail => {
    const reason = cause ? reasonOf(cause) : 'is reserved';
    const notes = { causes: cause ? [cause] : [] };
    return atKey(detailOf('bad_key', `is not a valid key: it ${reason}`, { reason }, notes));
  },
  noMatch: (causes: readonly Issue[]): Detail => {
    const reasons = causes.map((cause) => shorten(reasonOf(cause), LONGEST_REASON));
    const listed = reasons.map((reason, index) => `(${index + 1}) ${reason}`).join('; ');
    const message = `fits none of its alternatives: ${listed}`;
    return detailOf('no_match', message, { reasons }, { causes });
  },
  embeddedJson: (reason: string): Detail =>
    detailOf('embedded_json', `must hold valid JSON: ${reason}`, { reason }),
  notFound: (status: number | undefined): Detail =>
    detailOf(
      'not_found',
      'does not refer to anything that exists',
      status === undefined ? {} : { status },
    ),
  foreign: (message?: string): Detail =>
    message === undefined
      ? detailOf('schema', 'is not valid', {}, { phrase: 'invalid' })
      : ownDetail('schema', message),
};

// These stand apart, so that a bundle with no use for them is without them.

/** Only a whole request can have these. */
export const requestIssues = {
  jsonAsForm: (): Detail =>
    detailOf(
      'unexpected',
      'looks like JSON, but its Content-Type is that of a form',
      {},
      { phrase: 'json_as_form' },
    ),
  misplaced: (belongs: Source): Detail =>
    detailOf('misplaced', `is not expected here; send it in the ${belongs}`, { belongs }),
  notAsInPath: (): Detail =>
    detailOf(
      'misplaced',
      'must be the same as in the path, or be left out',
      { belongs: 'path' },
      { phrase: 'not_as_in_path' },
    ),
};

export const fileIssues = {
  fileType: (types: readonly string[]): Detail =>
    detailOf('file_type', `must be a file of type ${types.join(' or ')}`, { types }),
  fileContent: (types: readonly string[]): Detail =>
    detailOf('file_content', `must have the content of a file of type ${types.join(' or ')}`, {
      types,
    }),
};
