import type { ExpectedName } from '../errors/expectations.js';
import { notesOf, type Issue } from '../errors/issue.js';
import type { Sentences } from './sentences.js';

export type SentenceName = Exclude<keyof Sentences, 'expected' | 'kinds'>;

/** The codes that have a sentence of the same name. */
const SAME_NAME = [
  'required',
  'unexpected',
  'misplaced',
  'several',
  'one_of',
  'too_short',
  'too_long',
  'pattern',
  'unicode',
  'control_character',
  'too_small',
  'too_big',
  'not_above',
  'not_below',
  'inexact',
  'rounded',
  'scale',
  'too_many_digits',
  'no_such_date',
  'too_early',
  'too_late',
  'skipped_time',
  'repeated_time',
  'file_too_big',
  'file_type',
  'file_content',
  'exactly_one',
  'at_least_one',
  'too_few',
  'too_many',
  'duplicate',
  'bad_key',
  'no_match',
  'embedded_json',
  'not_found',
  'syntax',
  'repeated_key',
  'bad_bytes',
  'bad_compression',
  'cut_short',
  'partial_put',
  'shape',
  'bad_name',
  'forbidden_key',
  'unverified',
  'limit',
  'media_type',
  'charset',
  'encoding',
] as const satisfies readonly SentenceName[];

export const CODES = [...SAME_NAME, 'type', 'format', 'schema'];

/** For an expectation that has no example of its own. */
export const EXAMPLES: Readonly<Partial<Record<ExpectedName, string>>> = {
  time: '14:30',
  'date-time': '2030-12-31T14:30:00Z',
  duration: 'P1DT2H30M',
  email: 'name@example.com',
  ipv4: '192.0.2.1',
  ipv6: '2001:db8::1',
};

/** Undefined for an issue that only says what was expected, or whose code is not ours. */
export function sentenceFor(issue: Issue): SentenceName | undefined {
  const { params } = issue;
  const notes = notesOf(issue);
  const code = notes.usualCode ?? issue.code;
  const isNow = (bound: unknown): boolean => bound === 'now' || bound === 'today';
  if (notes.phrase) return notes.phrase;
  if (code === 'unexpected' && 'suggestion' in params) return 'misspelt';
  if (code === 'too_early' && isNow(params.min)) return 'in_the_past';
  if (code === 'too_late' && isNow(params.max)) return 'in_the_future';
  if (code === 'bad_key' && notes.causes?.length === 0) return 'forbidden_key';
  if (code === 'syntax' && 'line' in params) return 'syntax_at';
  if (code === 'media_type' && String(params.accepted) === '') return 'no_body';
  return SAME_NAME.find((name) => name === code);
}

/** An example for a time that happens twice, with an offset that its zone has. */
export function timeWithOffset({ params }: Issue): string | undefined {
  const clock = '2030-07-01T02:30:00';
  const options = { timeZone: String(params.zone), timeZoneName: 'longOffset' } as const;
  try {
    const inZone = new Date(`${clock}Z`).toLocaleString('en', options);
    return clock + (/[+-]\d\d:\d\d/.exec(inZone)?.[0] ?? '+00:00');
  } catch {
    // An app may have made an issue with this code, and with no real zone.
    return undefined;
  }
}

/** The sentences that say in a person's words which limit a request is past. */
export const LIMITS = new Map<unknown, SentenceName>([
  ['bytes', 'request_too_big'],
  ['multipartBytes', 'request_too_big'],
  ['files', 'too_many_files'],
  ['parameters', 'too_many_inputs'],
]);
