import { inLanguage } from './by-language.js';
import { synchronous } from './callbacks.js';
import {
  notesOf,
  noted,
  type Issue,
  type Message,
  type MessagesByLanguage,
  type LocaleInfo,
} from './issue.js';
import { dotted } from './names.js';

/** Enumerable, so that it survives `{ ...de, required: '…' }`. */
export const LOCALE_INFO = Symbol('localeInfo');

export type Catalogue = MessagesByLanguage & { readonly [LOCALE_INFO]?: LocaleInfo };

const ISSUES_IN_SUMMARY = 5;

function messageFor(
  code: string,
  messages: MessagesByLanguage = {},
  language?: string,
): Message | undefined {
  return Object.hasOwn(messages, code) ? inLanguage(messages[code], language) : undefined;
}

function applied(wording: Message | undefined, issue: Issue): string | undefined {
  if (typeof wording === 'function') return synchronous(wording(issue), 'A message');
  const params = localeInfoOf([issue])?.params?.(issue) ?? issue.params;
  return wording?.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    Object.hasOwn(params, name) ? [params[name]].flat().join(', ') : placeholder,
  );
}

/**
 * Words an issue, always from its original, so that no wording is applied twice. The language gives
 * a sentence, which the field's own message may reword, or else `given` if that is no language.
 */
export function translate(issue: Issue, given: Catalogue): Issue {
  const before = notesOf(issue);
  if (localeInfoIn(before.catalogue)?.isFinal) return issue;
  const [catalogue, others] = localeInfoIn(given) ? [given] : [before.catalogue, given];
  const { language, word } = localeInfoIn(catalogue) ?? {};
  const { original = issue.message } = before;
  const causes = before.causes?.map((cause) => translate(cause, given));
  const notes = { ...before, original, catalogue, causes };
  const saying = (message: string): Issue => noted({ ...issue, message }, notes);
  const reword = (from: Issue, wording: Message | undefined): Issue | undefined => {
    const message = applied(wording, from) ?? undefined;
    return message === undefined ? undefined : saying(message);
  };
  const wordingIn = (messages?: MessagesByLanguage): Message | undefined =>
    messageFor(issue.code, messages, language);

  let sentence = saying(inLanguage(notes.text, language) ?? original);
  const listed = wordingIn(catalogue) ?? word;
  // A function that has replaced the locale's own is given the locale's sentence.
  if (typeof listed === 'function' && listed !== word) {
    sentence = reword(sentence, word) ?? sentence;
  }
  sentence = reword(sentence, listed) ?? sentence;
  const rewordBy = (wording: Message | undefined): Issue | undefined =>
    wording !== undefined && wording === listed ? sentence : reword(sentence, wording);
  return rewordBy(wordingIn(notes.messages)) ?? rewordBy(wordingIn(others)) ?? sentence;
}

export function localeInfoOf(issues: readonly Issue[]): LocaleInfo | undefined {
  const [first] = issues;
  return first && localeInfoIn(notesOf(first).catalogue);
}

export function localeInfoIn(catalogue: Catalogue = {}): LocaleInfo | undefined {
  return catalogue[LOCALE_INFO];
}

/** The label of an issue's field, with the numbers of the rows that it is in: "Price (2)". */
export function labelOf(issue: Issue): string | undefined {
  const { path } = issue;
  const notes = notesOf(issue);
  const label = inLanguage(notes.label, localeInfoIn(notes.catalogue)?.language);
  if (label === undefined) return undefined;
  const rows = path.flatMap((key) => (typeof key === 'number' ? key + 1 : []));
  return rows.length === 0 ? label : `${label} (${rows.join(', ')})`;
}

export function isAboutField({ kind }: Issue): boolean {
  return kind === 'missing' || kind === 'invalid' || kind === 'unexpected';
}

/** An issue with its subject: "age must be at least 13". */
function sentence(issue: Issue): string {
  const { path, source, message } = issue;
  if (!isAboutField(issue)) return source === 'body' ? message : `${message} (in the ${source})`;
  const label = labelOf(issue);
  // A message of the app's may be a whole sentence, which does not read on from a label.
  if (label !== undefined) return `${label}${/^\p{Ll}/u.test(message) ? '' : ':'} ${message}`;
  if (path.length === 0) return `the ${source} ${message}`;
  return source === 'body'
    ? `${dotted(path)} ${message}`
    : `${dotted(path)} (${source}) ${message}`;
}

export function summary(issues: readonly Issue[], truncated: boolean): string {
  const shown = issues.slice(0, ISSUES_IN_SUMMARY);
  const more = issues.length - shown.length;
  const own = localeInfoOf(issues)?.summary?.(shown, more, truncated);
  if (own !== undefined) return own;
  const text = shown.map(sentence).join('; ') + (more > 0 ? `; and ${more} more` : '');
  return truncated ? `${text}; further issues were left out` : text;
}
