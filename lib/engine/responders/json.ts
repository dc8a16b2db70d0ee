import { assertKnownOptions } from '../../errors/options.js';
import type { Problem } from '../../errors/problem.js';
import { JSON_TYPE } from '../../http/reply.js';
import type { Outcome, Reply, Responder, StreamingResponder } from '../../pipeline/contracts.js';
import { andThen, type Awaitable } from '../../support/awaitable.js';
import { isPlainObject } from '../../support/plain.js';
import { problemReply, resultAsJson, type Extra } from './problem.js';
import {
  failureOf,
  REPLY_OPTIONS,
  errorHeaders,
  noContent,
  mapOption,
  successOf,
  successReply,
  typedReply,
  problemFor,
  type Callback,
  type ReplyOptions,
  type Success,
} from './options.js';

export interface JsonOptions<
  Result,
  Whole = Result,
  Status extends number = number,
> extends ReplyOptions<Result, Whole, Status> {
  /** Added to the result. One that is no plain object goes under `result`. */
  readonly successFields?: Extra | Callback<Result, Extra, Whole>;
  /** Added to the problem document. */
  readonly errorFields?: Extra | Callback<Problem, Extra, undefined>;
}

/** Marks a responder that needs nothing of a result but its JSON text. A wrapper does not have it. */
const ONLY_WRITES = Symbol('only writes JSON');

export function onlyWritesJson(responder: StreamingResponder): boolean {
  return ONLY_WRITES in responder;
}

/** The result as JSON, and errors as problem documents. It is the default over HTTP. */
export function json<Result = unknown, Whole = unknown, Status extends number = number>(
  options: JsonOptions<Result, Whole, Status> = {},
): Responder<Result, unknown, unknown, string | Uint8Array, Whole, unknown, NoInfer<Status>> {
  assertKnownOptions('json()', options, [...REPLY_OPTIONS, 'successFields', 'errorFields']);
  const { successFields, errorFields } = options;
  const succeed = (outcome: Success<Result>, fields?: Extra): Awaitable<Reply> => {
    const { result } = outcome;
    if (result === undefined && !fields) return successReply(options, outcome, noContent());
    const body = fields ? { ...(isPlainObject(result) ? result : { result }), ...fields } : result;
    return successReply(options, outcome, typedReply(JSON_TYPE, resultAsJson(body)));
  };
  const respond = (outcome: Outcome<Result>): Awaitable<Reply> => {
    if (outcome.ok) {
      if (successFields === undefined) return succeed(outcome);
      const fields = mapOption('successFields', successFields, outcome.result, outcome);
      return andThen(fields, (given) => succeed(outcome, given));
    }
    const problem = problemFor(outcome, options);
    const fields = mapOption('errorFields', errorFields, problem, outcome);
    return andThen(fields, (given) => problemReply(problem, errorHeaders(options), given));
  };
  if (!successFields && !Object.values(options).some((option) => typeof option === 'function')) {
    Object.defineProperty(respond, ONLY_WRITES, { value: true });
  }
  const fields = typeof successFields === 'function' ? ('unknown' as const) : successFields;
  const success = { ...successOf(options, JSON_TYPE, !fields), ...(fields && { fields }) };
  return Object.assign(respond, { success, failure: failureOf(options) });
}
