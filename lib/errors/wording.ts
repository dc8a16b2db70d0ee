import { inLanguage } from './by-language.js';
import { synchronous } from './callbacks.js';
import {
  NOTES,
  noted,
  type Issue,
  type MessagesByLanguage,
  type NotedIssue,
  type LocaleInfo,
} from './issue.js';
import { dotted } from './names.js';

/** Enumerable, so that it survives `{ ...de, required: '…' }`. */
export const LOCALE_INFO = Symbol('localeInfo');

export type Catalogue = MessagesByLanguage & { readonly [LOCALE_INFO]?: LocaleInfo };

const ISSUES_IN_SUMMARY = 5;

function messageOf(
  issue: Issue,
  messages: MessagesByLanguage = {},
  language?: string,
): string | undefined {
  if (!Object.hasOwn(messages, issue.code)) return undefined;
  const wording = inLanguage(messages[issue.code], language);
  if (typeof wording === 'function') return synchronous(wording(issue), 'A message');
  return wording?.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    Object.hasOwn(issue.params, name) ? [issue.params[name]].flat().join(', ') : placeholder,
  );
}

/** The issue in its field's own words, or else in the catalogue's, or else as it is. */
export function translate(issue: NotedIssue, catalogue: Catalogue): Issue {
  const before = issue[NOTES] ?? {};
  if (before.localeInfo?.isFinal) return issue;
  const localeInfo = catalogue[LOCALE_INFO] ?? before.localeInfo;
  const language = localeInfo?.language;
  const notes = {
    ...before,
    localeInfo,
    causes: before.causes?.map((one) => translate(one, catalogue)),
  };
  const usual = inLanguage(notes.text, language) ?? issue.message;
  const given = noted({ ...issue, message: usual }, notes);
  const message =
    messageOf(given, notes.messages, language) ?? messageOf(given, catalogue, language) ?? usual;
  return noted({ ...issue, message }, notes);
}

export function localeInfoOf(issues: readonly NotedIssue[]): LocaleInfo | undefined {
  const [first] = issues;
  return first && first[NOTES]?.localeInfo;
}

export function localeInfoIn(catalogue: Catalogue = {}): LocaleInfo | undefined {
  return catalogue[LOCALE_INFO];
}

/** The label of an issue's field, with the numbers of the rows that it is in: "Price (2)". */
export function labelOf({ path, [NOTES]: notes }: NotedIssue): string | undefined {
  const label = inLanguage(notes?.label, notes?.localeInfo?.language);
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
  if (label !== undefined) return `${label} ${message}`;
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
