import { InputError } from '../errors/input-error.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { PROBLEM_TYPE, type Messages, type Problem } from '../errors/problem.js';
import { replyFromResponse } from '../http/web-response.js';
import type { Outcome, Reply, Responder } from '../pipeline/contracts.js';
import { isBytes, isResponse } from '../support/built-ins.js';
import { isPlainObject } from '../support/plain.js';
import {
  JSON_TYPE,
  htmlReply,
  problemReply,
  replyOf,
  toJsonText,
  withHeaders,
  type Extra,
} from './replies.js';

type Headers = Reply['headers'];
export type Failure = Extract<Outcome, { ok: false }>;
export type Template<Data> = (data: Data) => string | Promise<string>;

export interface ReplyOptions<Result> {
  /** On success. Default 200, or 204 for an undefined result. */
  readonly status?: number;
  /** A map is sent with every reply; a function adds headers on success. */
  readonly headers?: Headers | ((result: Result) => Headers);
  /** Other wording for issues, by code. */
  readonly messages?: Messages;
}

export interface JsonOptions<Result> extends ReplyOptions<Result> {
  /** Added to the result. One that is no plain object goes under `result`. */
  readonly successFields?: Extra | ((result: Result) => Extra);
  /** Added to the problem document. */
  readonly errorFields?: Extra | ((problem: Problem) => Extra);
}

const AS_PROBLEM = { mediaType: PROBLEM_TYPE };

const REPLY_OPTIONS = ['status', 'headers', 'messages'];

export function worded({ error, problem }: Failure, messages: Messages | undefined): Problem {
  return messages && error instanceof InputError ? error.toProblem({ messages }) : problem;
}

export function resolved<Value extends object, From>(
  option: Value | ((from: From) => Value) | undefined,
  from: From,
): Value | undefined {
  return typeof option === 'function' ? option(from) : option;
}

export function always<Result>({
  headers,
}: Pick<ReplyOptions<Result>, 'headers'>): Headers | undefined {
  return typeof headers === 'function' ? undefined : headers;
}

function noContent(status: number | undefined, headers: Headers | undefined): Reply {
  return { status: status ?? 204, headers: headers ?? {}, body: '' };
}

/** The result as JSON, and errors as problem documents. It is the default over HTTP. */
export function json<Result = unknown>(options: JsonOptions<Result> = {}): Responder<Result> {
  assertKnownOptions('json()', options, [...REPLY_OPTIONS, 'successFields', 'errorFields']);
  const respond = (outcome: Outcome<Result>): Reply => {
    if (!outcome.ok) {
      const problem = worded(outcome, options.messages);
      return problemReply(problem, always(options), resolved(options.errorFields, problem));
    }
    const { result } = outcome;
    const headers = resolved(options.headers, result);
    assertOption(!isResponse(result), 'JSON would lose a Response; send it with respond: asIs()');
    const fields = resolved(options.successFields, result);
    if (result === undefined && !fields) return noContent(options.status, headers);
    const body = fields ? { ...(isPlainObject(result) ? result : { result }), ...fields } : result;
    return replyOf(options.status ?? 200, JSON_TYPE, toJsonText(body), headers);
  };
  return Object.assign(respond, {
    success: {
      status: options.status ?? 200,
      mediaType: JSON_TYPE,
      ...(!options.successFields && { emptyStatus: options.status ?? 204 }),
    },
    failure: AS_PROBLEM,
  });
}

/** The result itself: text as `text/plain`, bytes, nothing, or a whole web `Response`. */
export function asIs<Result = unknown>(options: ReplyOptions<Result> = {}): Responder<Result> {
  assertKnownOptions('asIs()', options, REPLY_OPTIONS);
  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (!outcome.ok) return problemReply(worded(outcome, options.messages), always(options));
    const { result } = outcome;
    const headers = resolved(options.headers, result);
    const { status = 200 } = options;
    if (result === undefined) return noContent(options.status, headers);
    if (typeof result === 'string') {
      return replyOf(status, 'text/plain; charset=utf-8', result, headers);
    }
    if (isBytes(result)) {
      return replyOf(status, 'application/octet-stream', result, headers);
    }
    assertOption(
      isResponse(result),
      'asIs() sends text, bytes or a Response; for data, use json()',
    );
    const own = await replyFromResponse(result);
    return { ...own, headers: withHeaders({ ...own.headers }, headers) };
  };
  return Object.assign(respond, {
    success: {
      status: options.status ?? 200,
      mediaType: '*/*',
      emptyStatus: options.status ?? 204,
    },
    failure: AS_PROBLEM,
  });
}

/** The result through any template function, as HTML. Escaping is the template's job. */
export function view<Result>(
  template: Template<Result>,
  options: ReplyOptions<Result> & {
    /** A page for errors. Without it they are problem documents. */
    readonly error?: Template<Problem>;
  } = {},
): Responder<Result> {
  assertFunction(template, 'What view() is given');
  assertKnownOptions('view()', options, [...REPLY_OPTIONS, 'error']);
  const { status = 200, error } = options;
  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      return htmlReply(
        status,
        await template(outcome.result),
        resolved(options.headers, outcome.result),
      );
    }
    const problem = worded(outcome, options.messages);
    if (error === undefined) return problemReply(problem, always(options));
    return htmlReply(problem.status, await error(problem), always(options));
  };
  return Object.assign(respond, {
    success: { status, mediaType: 'text/html' },
    failure: error ? { mediaType: 'text/html' } : AS_PROBLEM,
  });
}
