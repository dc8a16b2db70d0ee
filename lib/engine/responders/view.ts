import { assertFunction, assertKnownOptions } from '../../errors/options.js';
import type { Problem } from '../../errors/problem.js';
import { addHeaders, type ReplyHeaders } from '../../http/reply.js';
import type { Outcome, Reply, Responder } from '../../pipeline/contracts.js';
import { isFunction } from '../../support/plain.js';
import {
  failureOf,
  REPLY_OPTIONS,
  errorHeaders,
  failureReply,
  noContent,
  optionValue,
  successOf,
  successReply,
  problemFor,
  type AnyOptions,
  type ReplyOptions,
  type Template,
  type Success,
} from './options.js';
import { about, type Failure } from './outcome.js';

const HTML_TYPE = 'text/html; charset=utf-8';

/** The result through any template function, as HTML. Escaping is the template's job. */
export function view<Result, Whole = unknown, Status extends number = number>(
  template: Template<Result, Whole>,
  options: ReplyOptions<Result, Whole, Status> & {
    /** A page for errors. Without it they are problem documents. */
    readonly error?: Template<Problem, undefined>;
  } = {},
): Responder<Result, unknown, unknown, string | Uint8Array, Whole, unknown, NoInfer<Status>> {
  assertFunction(template, 'What view() is given');
  assertKnownOptions('view()', options, [...REPLY_OPTIONS, 'error']);
  const { error } = options;
  const page = async (outcome: Success<Result>): Promise<Reply> =>
    htmlReply(200, await template(outcome.result, about(outcome)));
  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      if (outcome.result !== undefined || !options.statuses?.some((one) => one === 204)) {
        return successReply(options, outcome, await page(outcome));
      }
      // A 204 has no page to draw, so its status is chosen first.
      const status = isFunction(options.status)
        ? await optionValue(options.status, outcome.result, outcome)
        : 204;
      const usual = status === 204 ? noContent() : await page(outcome);
      return successReply({ ...options, status: () => status }, outcome, usual);
    }
    if (error === undefined) return failureReply(options, outcome);
    return errorPageReply(error, outcome, options);
  };
  return Object.assign(respond, {
    success: successOf(options, 'text/html', false),
    failure: failureOf(options, error && 'text/html'),
  });
}

/** `alsoKept` names headers about the content that hold for this page too. */
export async function errorPageReply(
  template: Template<Problem, undefined>,
  outcome: Failure,
  options: AnyOptions,
  alsoKept?: RegExp,
): Promise<Reply> {
  const problem = problemFor(outcome, options);
  const page = await template(problem, about(outcome));
  return htmlReply(problem.status, page, errorHeaders(options, alsoKept));
}

export function htmlReply(status: number, page: unknown, headers?: ReplyHeaders): Reply {
  return {
    status,
    headers: addHeaders({ 'content-type': HTML_TYPE }, headers),
    body: String(page),
  };
}
