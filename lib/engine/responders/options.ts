import { assertMap } from '../../errors/callbacks.js';
import { InputError } from '../../errors/input-error.js';
import type { MessagesByLanguage } from '../../errors/issue.js';
import { assertOption } from '../../errors/options.js';
import { PROBLEM_TYPE, type Problem } from '../../errors/problem.js';
import { ABOUT_CONTENT, addHeaders, isStatus, type ReplyHeaders } from '../../http/reply.js';
import type { Outcome, Reply, Responder } from '../../pipeline/contracts.js';
import { andThen, type Awaitable } from '../../support/awaitable.js';
import { isFunction, isList } from '../../support/plain.js';
import { setCookieLines, type Cookies } from './cookies.js';
import { about, behind, type About, type Failure } from './outcome.js';
import { problemReply } from './problem.js';

// What all of our responders have in common.

/** Is given the result as it is shown, and then the whole one and the request. It may be async. */
export type Callback<Result, Value, Whole = Result> = (
  shown: Result,
  about: About<Whole>,
) => Awaitable<Value>;

export type Template<Data, Whole = unknown> = Callback<Data, string, Whole>;

export interface ReplyOptions<Result, Whole = Result, Status extends number = number> {
  /** On success. Default 200, or 204 for an undefined result. */
  readonly status?: number | Callback<Result, number, Whole>;
  /** For OpenAPI: all that success may give. With 204, the result may be undefined in spite of `returns`. */
  readonly statuses?: readonly Status[];
  /** A map is sent with errors too, less what describes the content; a function adds headers on success. */
  readonly headers?: ReplyHeaders | Callback<Result, ReplyHeaders, Whole>;
  /** The cookies to set or clear on success. */
  readonly cookies?: Cookies | Callback<Result, Cookies, Whole>;
  /** Other wording for issues, by code. */
  readonly messages?: MessagesByLanguage;
}

export const REPLY_OPTIONS = ['status', 'statuses', 'headers', 'cookies', 'messages'];

export type Success<Result> = Extract<Outcome<Result>, { ok: true }>;

/** An option's own value, or what its callback gives for `shown`. */
export function optionValue<Shown, Value, Whole>(
  option: Value | Callback<Shown, Value, Whole>,
  shown: Shown,
  outcome: Outcome,
): Awaitable<Value> {
  return isFunction(option) ? option(shown, about(outcome)) : option;
}

/** As `optionValue`, for an option that is a map. */
export function mapOption<Shown, Value, Whole>(
  name: string,
  option: Value | Callback<Shown, Value, Whole>,
  shown: Shown,
  outcome: Outcome,
): Awaitable<Value> {
  if (!isFunction(option)) return option;
  return andThen(option(shown, about(outcome)), (map) => {
    assertMap(map, `What "${name}" gives`);
    return map;
  });
}

/** What a callback gave for a line of text. A URL or an ObjectId will do. */
export function textFrom(given: unknown, owner: string): string {
  const text = String(given);
  const isText =
    typeof given === 'object'
      ? given !== null && !text.startsWith('[object ')
      : ['string', 'number', 'bigint'].includes(typeof given);
  assertOption(isText, `${owner} must be text`);
  return text;
}

/**
 * A reply to success, with the status, headers and cookies that the options ask for. Each callback
 * waits for the one before, so that none is running when another fails.
 */
export function successReply<Result, Whole, Body>(
  options: ReplyOptions<Result, Whole>,
  outcome: Success<Result>,
  usual: Reply<Body>,
): Awaitable<Reply<Body>> {
  const { result } = outcome;
  const chosen = isListedAsEmpty(options, result) ? 204 : options.status;
  if (!isFunction(chosen) && !options.headers && !options.cookies) {
    return { status: chosen ?? usual.status, headers: usual.headers, body: usual.body };
  }
  return andThen(optionValue(chosen, result, outcome), (status) =>
    andThen(mapOption('headers', options.headers, result, outcome), (headers) =>
      andThen(mapOption('cookies', options.cookies, result, outcome), (cookies) => ({
        status: status ?? usual.status,
        headers: withHeadersAndCookies(usual.headers, headers, cookies, outcome),
        body: usual.body,
      })),
    ),
  );
}

/** Whether the reply is a 204 because there is no result, and `statuses` has that case. */
function isListedAsEmpty({ status, statuses }: AnyOptions, result: unknown): boolean {
  return result === undefined && !isFunction(status) && statuses?.includes(204) === true;
}

function withHeadersAndCookies(
  usual: ReplyHeaders,
  added: ReplyHeaders | undefined,
  cookies: Cookies | undefined,
  outcome: Outcome,
): ReplyHeaders {
  const headers = addHeaders({ ...usual }, added);
  if (!cookies) return headers;
  return addHeaders(headers, {
    'set-cookie': setCookieLines(cookies, (error) => behind(outcome)?.answer.report(error)),
  });
}

export function typedReply<Body>(type: string, body: Body, status = 200): Reply<Body> {
  return { status, headers: { 'content-type': type }, body };
}

export function noContent(): Reply {
  return { status: 204, headers: {}, body: '' };
}

export type AnyOptions = ReplyOptions<never, never>;

export function staticHeaders({ headers }: AnyOptions): ReplyHeaders | undefined {
  return isFunction(headers) ? undefined : headers;
}

/** The static headers that are sent with errors too. */
export function errorHeaders(options: AnyOptions, alsoKept?: RegExp): ReplyHeaders | undefined {
  const headers = staticHeaders(options);
  const isKept = (name: string): boolean =>
    !ABOUT_CONTENT.test(name) || alsoKept?.test(name) === true;
  return headers && Object.fromEntries(Object.entries(headers).filter(([name]) => isKept(name)));
}

export function failureOf(
  options: AnyOptions,
  mediaType = PROBLEM_TYPE,
): NonNullable<Responder['failure']> {
  const headers = errorHeaders(options);
  return { mediaType, ...(headers && { headers }) };
}

export function problemFor({ error, problem }: Failure, { messages }: AnyOptions): Problem {
  if (!messages || !(error instanceof InputError)) return problem;
  // A mapper may have given another status, and a detail of its own.
  const { title, status, detail = error.message } = problem;
  const worded = { ...error.toProblem({ messages }), title, status };
  return detail === error.message ? worded : { ...worded, detail };
}

export function failureReply(options: AnyOptions, outcome: Failure): Reply {
  return problemReply(problemFor(outcome, options), errorHeaders(options));
}

/** For OpenAPI. */
export function successOf(
  { status, statuses }: AnyOptions,
  mediaType: string,
  mayBeEmpty: boolean,
  mayBeResponse = false,
): NonNullable<Responder['success']> {
  assertOption(
    statuses === undefined || (isList(statuses) && statuses.every(isStatus)),
    '"statuses" must be a list of numbers from 200 to 599',
  );
  if (typeof status === 'function') {
    return {
      status: statuses?.[0] ?? 200,
      statuses: statuses ?? [],
      mediaType,
      ...(mayBeEmpty && { emptyStatus: statuses?.[0] ?? 200 }),
    };
  }
  const isAlwaysEmpty = mayBeEmpty && statuses?.length === 1 && statuses[0] === 204;
  assertOption(
    (status === undefined && (mayBeResponse || isAlwaysEmpty)) ||
      (statuses?.includes(status ?? 200) ?? true),
    '"statuses" only describes the reply, so it must list the "status", which is 200 by default',
  );
  return {
    status: status ?? 200,
    ...(statuses && { statuses }),
    mediaType,
    ...(mayBeEmpty && { emptyStatus: status ?? 204 }),
  };
}
