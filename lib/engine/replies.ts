import { assertOption } from '../errors/options.js';
import { PROBLEM_TYPE, type Problem } from '../errors/problem.js';
import { addHeaders, type ReplyHeaders } from '../http/reply.js';
import type { Reply } from '../pipeline/contracts.js';
import { isThenable } from '../support/awaitable.js';
import { isResponse } from '../support/built-ins.js';
import { isStreamable } from '../support/streams.js';

export type Extra = Readonly<Record<string, unknown>>;

export const JSON_TYPE = 'application/json';
export const HTML_TYPE = 'text/html; charset=utf-8';
export const EVENTS_TYPE = 'text/event-stream';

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

/** The same for a result, in which JSON would write a file as `{}`, and a Node stream with its path. */
export function resultAsJson(result: unknown): string {
  const refuse = (_key: string, value: unknown): unknown => {
    const isGenerator = Object.prototype.toString.call(value) === '[object Generator]';
    assertOption(
      !isStreamable(value) && !isResponse(value) && !isGenerator,
      'JSON would lose a File, a Response, a stream or a generator; send it with respond: asIs(), or events()',
    );
    return typeof value === 'bigint' ? String(value) : value;
  };
  const text = toJsonText(refuse('', result));
  // Only these can be what is left of one further in.
  return text.includes('{}') || text.includes('"_readableState"')
    ? JSON.stringify(result, refuse)
    : text;
}

/** Not enumerable, so that a responder which copies our reply and changes it makes it its own. */
const PROBLEM = Symbol('problem');

export function problemReply(problem: Problem, extra?: ReplyHeaders, fields?: Extra): Reply {
  const whole = fields ? { ...problem, ...fields } : problem;
  const headers = addHeaders({ 'content-type': PROBLEM_TYPE }, extra);
  const made = { status: problem.status, headers, body: toJsonText(whole) };
  return Object.defineProperty(made, PROBLEM, { value: whole });
}

/** Any other reply than a problem document of ours is given back. */
export function withOwnBody<Body>(
  made: Reply<Body> & { readonly [PROBLEM]?: Problem },
  bodyOf: (problem: Problem) => unknown,
): Reply<Body | string> {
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
