import { assertNoPromiseIn, synchronous } from '../../errors/callbacks.js';
import type { InputError, Wording } from '../../errors/input-error.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { PROBLEM_TYPE, type Problem } from '../../errors/problem.js';
import { localeInfoOf } from '../../errors/wording.js';
import { languageHeaders } from '../../http/languages.js';
import { JSON_TYPE, addHeaders, checked, type ReplyHeaders } from '../../http/reply.js';
import type { Reply } from '../../pipeline/contracts.js';
import { isThenable } from '../../support/awaitable.js';
import { isResponse } from '../../support/built-ins.js';
import { toJsonText } from '../../support/plain.js';
import { discard, streamIn } from '../../support/streams.js';
import { JsonText } from '../../validation/results/json-text.js';

export type Extra = Readonly<Record<string, unknown>>;

/** A result's text. Left to itself, JSON would write a file as `{}`, and a Node stream with its path. */
export function resultAsJson(result: unknown, indent?: number): string {
  if (result instanceof JsonText) return result.text;
  const refuse = (_key: string, value: unknown): unknown => {
    if (isThenable(value) || isResponse(value) || streamIn(value)) {
      discard([value, result]);
      throw new SpecError(
        isThenable(value)
          ? 'The result holds a promise; await it'
          : 'JSON would lose a File, a Response, a stream or a generator; send it with respond: asIs(), or events()',
      );
    }
    return typeof value === 'bigint' ? String(value) : value;
  };
  const text = toJsonText(refuse('', result), indent);
  // Only these can be what is left of one further in.
  return text.includes('{}') || text.includes('"_readableState"')
    ? JSON.stringify(result, refuse, indent)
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

/** The reply to bad input, where there is no engine to make it. */
export function refusalReply(error: InputError, wording?: Wording): Reply {
  const headers = languageHeaders(localeInfoOf(error.issues));
  return checked(problemReply(error.toProblem(wording), headers), error);
}

/** Any other reply than a problem document of ours is given back. */
export function withOwnBody<Body>(
  made: Reply<Body> & { readonly [PROBLEM]?: Problem },
  bodyOf: (problem: Problem) => unknown,
): Reply<Body | string> {
  const problem = made[PROBLEM];
  if (problem === undefined) return made;
  const body = synchronous(bodyOf(problem), '"errorBody"');
  assertNoPromiseIn(body, 'What "errorBody" gives');
  return {
    ...made,
    headers: { ...made.headers, 'content-type': JSON_TYPE },
    body: toJsonText(body),
  };
}
