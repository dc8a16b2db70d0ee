import { assertNoPromiseIn } from '../errors/callbacks.js';
import { InputError } from '../errors/input-error.js';
import { assertOption } from '../errors/options.js';
import { PROBLEM_TYPE } from '../errors/problem.js';
import type { Reply } from '../pipeline/contracts.js';
import { isThenable } from '../support/awaitable.js';
import { isBytes, isError } from '../support/built-ins.js';
import { isList } from '../support/plain.js';
import { isStreamable } from '../support/streams.js';

export type ReplyHeaders = Reply['headers'];

export const JSON_TYPE = 'application/json';

/** These describe the content, and would make a client take an error for it. */
export const ABOUT_CONTENT =
  /^(?:content-(?:type|length|encoding|language|disposition|location|range|digest|md5)|(?:repr-)?digest|transfer-encoding|accept-ranges|etag|last-modified)$/i;

/** These say where a body ends. A client would wait for one that is not sent. */
const FRAMING = /^(?:content-length|transfer-encoding)$/;

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t -~\u0080-\u00ff]*$/;

/** A header as every server can send it, with no character that could start another. */
export function checkedHeader(
  name: string,
  value: ReplyHeaders[string] | undefined,
): ReplyHeaders[string] {
  const isUrl = typeof value === 'string' && (name === 'location' || name === 'content-location');
  const sent = isUrl ? value.toWellFormed().replace(/[^\0-\x7f]+/g, encodeURIComponent) : value;
  assertOption(
    HEADER_NAME.test(name) && sent !== undefined && HEADER_VALUE.test(String(sent)),
    'A header of the reply holds a character that HTTP does not allow',
  );
  return sent;
}

/** Adds headers under their lower-case names. They replace earlier ones, unless both must stand. */
export function addHeaders(
  headers: Record<string, ReplyHeaders[string]>,
  added: ReplyHeaders | undefined,
): Record<string, ReplyHeaders[string]> {
  for (const given in added) {
    const value = added[given];
    // Nearly every reply has one of these, and nothing else.
    if (given === 'content-type' && (value === JSON_TYPE || value === PROBLEM_TYPE)) {
      headers['content-type'] = value;
      continue;
    }
    if (typeof value !== 'string') assertNoPromiseIn(added, 'A header of the reply');
    const name = given.toLowerCase();
    headers[name] = besideEarlier(name, checkedHeader(name, value), headers[name]);
  }
  return headers;
}

/**
 * A reply that every server can send: its headers are checked and in lower case, and it has those
 * that HTTP asks of its status. `cause` is the exception that it answers, if any.
 */
export function checked<Body>(
  reply: Reply<Body>,
  cause?: unknown,
  earlier?: ReplyHeaders,
): Reply<Body> {
  const { status, body } = reply;
  if (isThenable(status) || isThenable(reply.headers) || isThenable(body)) {
    assertNoPromiseIn(reply, 'The reply');
  }
  assertOption(isStatus(status), 'A reply needs a status from 200 to 599');
  assertOption(
    isWhole(body) || isStreamable(body),
    'A reply needs text, bytes or a stream as its body',
  );
  const headers = addHeaders(earlier ? { ...earlier } : {}, reply.headers);
  if (status === 401) headers['www-authenticate'] ??= challengeFor(cause);
  const issue = status === 415 && cause instanceof InputError ? cause.issues[0] : undefined;
  if (issue?.params.header === 'Content-Encoding') {
    headers['accept-encoding'] ??= [issue.params.accepted].flat().join(', ');
  }
  return { status, headers: hasBody(reply) ? headers : withoutHeaders(headers, FRAMING), body };
}

export function withoutHeaders(headers: ReplyHeaders, names: RegExp): ReplyHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !names.test(name)));
}

/** Unlike Basic, neither of our own schemes makes a browser ask for a password. */
function challengeFor(cause: unknown): string {
  const own = isError(cause) && 'challenge' in cause ? cause.challenge : undefined;
  if (typeof own === 'string') return own;
  return cause instanceof InputError && cause.code === 'unverified' ? 'Signature' : 'Bearer';
}

export function isStatus(status: number): boolean {
  return Number.isInteger(status) && status >= 200 && status <= 599;
}

export function isWhole(body: unknown): body is string | Uint8Array {
  return typeof body === 'string' || isBytes(body);
}

/** Node writes the headers in the encoding of a body that is text, which only ASCII survives. */
export function isAscii(value: unknown): boolean {
  return value === JSON_TYPE || value === PROBLEM_TYPE || !/[^\0-\x7f]/.test(String(value));
}

export function isAdditive(name: string): boolean {
  return name === 'set-cookie' || name === 'vary' || name === 'www-authenticate';
}

/** A value for a header, after the earlier one if both must stand. */
export function besideEarlier(
  name: string,
  value: string | readonly string[],
  earlier: unknown,
): string | string[] {
  if (earlier === undefined || !isAdditive(name)) return isList(value) ? [...value] : value;
  return [earlier, value].flat().map(String);
}

export function hasBody({ status }: Pick<Reply, 'status'>): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}
