import type { Issue, Params, Source } from './issue.js';
import { dotted, inputName, pointer } from './names.js';
import { TITLES } from './status-titles.js';

/** An RFC 9457 problem document. */
export interface Problem {
  /** Always `about:blank`. */
  readonly type: string;
  /** The status's name. */
  readonly title: string;
  /** The HTTP status. */
  readonly status: number;
  /** A summary that is fit to show. */
  readonly detail?: string;
  /** The InputError's code. */
  readonly code?: string;
  /** One entry for each issue. */
  readonly errors?: readonly {
    readonly pointer: string;
    readonly source: Source;
    readonly code: string;
    readonly detail: string;
    readonly params: Params;
  }[];
  /** Present when there were more issues than `errors` lists. */
  readonly truncated?: true;
}

/** Messages by issue code. In a string, `{min}` stands for that entry of the issue's `params`. */
export type Messages = Readonly<Record<string, string | ((issue: Issue) => string)>>;

export const PROBLEM_TYPE = 'application/problem+json';

const ISSUES_IN_SUMMARY = 5;

export function problem(status: number, detail?: string): Problem {
  const title = TITLES[status] ?? 'Error';
  const type = 'about:blank';
  return detail === undefined ? { type, title, status } : { type, title, status, detail };
}

export function problemEntries(issues: readonly Issue[]): NonNullable<Problem['errors']> {
  return issues.map(({ path, source, code, message, params }) => ({
    pointer: pointer(path),
    source,
    code,
    detail: message,
    params,
  }));
}

const IS_FINAL = Symbol('has the wording of its own field');

/** The issue's message from `messages`, if they have one for its code. */
function messageOf(issue: Issue, messages: Messages): string {
  const wording = Object.hasOwn(messages, issue.code) ? messages[issue.code] : undefined;
  if (wording === undefined) return issue.message;
  if (typeof wording === 'function') return wording(issue);
  return wording.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    Object.hasOwn(issue.params, name) ? [issue.params[name]].flat().join(', ') : placeholder,
  );
}

export function translate(issue: Issue, messages: Messages): Issue {
  return IS_FINAL in issue ? issue : { ...issue, message: messageOf(issue, messages) };
}

/** The issue in its field's own words, which no later translation replaces. */
export function withOwnMessage(issue: Issue, messages: Messages): Issue {
  return Object.defineProperty(translate(issue, messages), IS_FINAL, { value: true });
}

/** An issue with its subject: "age must be at least 13". */
export function sentence({ kind, path, source, message }: Issue): string {
  if (kind !== 'missing' && kind !== 'invalid' && kind !== 'unexpected') {
    return source === 'body' ? message : `${message} (in the ${source})`;
  }
  if (path.length === 0) return `the ${source} ${message}`;
  return source === 'body'
    ? `${dotted(path)} ${message}`
    : `${dotted(path)} (${source}) ${message}`;
}

export function summary(issues: readonly Issue[], truncated: boolean): string {
  let text = '';
  let shown = 0;
  for (const issue of issues) {
    text = shown === 0 ? sentence(issue) : `${text}; ${sentence(issue)}`;
    if (++shown === ISSUES_IN_SUMMARY) break;
  }
  if (issues.length > shown) text += `; and ${issues.length - shown} more`;
  return truncated ? `${text}; further issues were left out` : text;
}

/** Each input's first message. A list also has the message of its first invalid item. */
export function messagesByInput(
  issues: readonly Pick<Issue, 'path' | 'message'>[],
): Record<string, string> {
  const found = new Map<string, string>();
  for (const { path, message } of issues) {
    for (const place of typeof path.at(-1) === 'number' ? [path, path.slice(0, -1)] : [path]) {
      if (place.length > 0 && !found.has(inputName(place))) found.set(inputName(place), message);
    }
  }
  return Object.fromEntries(found);
}
