import { assertOption } from '../errors/options.js';
import { PROBLEM_TYPE, type Problem } from '../errors/problem.js';
import { besideEarlier } from '../http/reply.js';
import type { Reply } from '../pipeline/contracts.js';
import { isThenable } from '../support/awaitable.js';

type Headers = Reply['headers'];
export type Extra = Readonly<Record<string, unknown>>;

export const JSON_TYPE = 'application/json';
const HTML_TYPE = 'text/html; charset=utf-8';

/** A bigint is written as a string, which no reader rounds. */
export function toJsonText(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch {
    // A replacer slows every value down, so it waits until it is needed.
    const replacer = (_key: string, item: unknown): unknown =>
      typeof item === 'bigint' ? String(item) : item;
    return JSON.stringify(value, replacer, indent);
  }
}

export function replyOf(
  status: number,
  type: string,
  body: Reply['body'],
  extra: Headers | undefined,
): Reply {
  return { status, headers: withHeaders({ 'content-type': type }, extra), body };
}

export function withHeaders(
  headers: Record<string, Headers[string]>,
  extra: Headers | undefined,
): Headers {
  if (extra === undefined) return headers;
  for (const [given, value] of Object.entries(extra)) {
    const name = given.toLowerCase();
    headers[name] = besideEarlier(name, value, headers[name]);
  }
  return headers;
}

export function htmlReply(status: number, page: unknown, headers?: Headers): Reply {
  return replyOf(status, HTML_TYPE, String(page), headers);
}

/** Not enumerable, so that a responder which copies our reply and changes it makes it its own. */
const PROBLEM = Symbol('problem');

export function problemReply(problem: Problem, headers?: Headers, fields?: Extra): Reply {
  const whole = { ...problem, ...fields };
  const made = replyOf(problem.status, PROBLEM_TYPE, toJsonText(whole), headers);
  return Object.defineProperty(made, PROBLEM, { value: whole });
}

/** Any other reply than a problem document of ours is given back. */
export function withOwnBody(
  made: Reply & { readonly [PROBLEM]?: Problem },
  bodyOf: (problem: Problem) => unknown,
): Reply {
  const problem = made[PROBLEM];
  if (problem === undefined) return made;
  const body = bodyOf(problem);
  assertOption(!isThenable(body), '"errorBody" must not be async');
  return {
    ...made,
    headers: { ...made.headers, 'content-type': JSON_TYPE },
    body: toJsonText(body),
  };
}
