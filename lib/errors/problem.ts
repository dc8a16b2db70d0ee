import type { Issue, Params, Source } from './issue.js';
import { inputName, pointer } from './names.js';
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

export const PROBLEM_TYPE = 'application/problem+json';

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
