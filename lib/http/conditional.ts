import type { AnyBody, Reply } from '../pipeline/contracts.js';
import { isBlob } from '../support/built-ins.js';
import { ABOUT_CONTENT, withoutHeaders, type ReplyHeaders } from './reply.js';
import type { HttpRequest } from './request.js';

// What a GET asks for beside its URL: nothing that it has already, or only some bytes (RFC 9110).

/** A 304 keeps what a cache needs to refresh its copy. */
const ABOUT_THE_BODY =
  /^(?:content-(?:type|length|encoding|language|disposition|range|digest|md5)|transfer-encoding)$/;

/** These are of the bytes that are sent, unlike Repr-Digest. */
const OF_THE_WHOLE = /^content-(?:length|digest|md5)$/;

/** An app may have left the quotes off its tag, and clients send that back as it is. */
const ENTITY_TAGS = /(?:W\/)?(?:"[^"]*"|[^\s,]+)/g;
const ONE_RANGE = /^bytes=[ \t]*(\d*)-(\d*)$/i;

const CACHING = /cache-control$|^(?:expires|surrogate-control)$/;

/** A Range that has no byte of the body. It is answered by a 416. */
export class Unsatisfiable {
  /** Those of the reply that hold for an error too. */
  readonly headers: ReplyHeaders;
  readonly range: string;

  constructor(ofWhole: ReplyHeaders, size: number) {
    // A cache must not keep this error as it would the file.
    const kept = withoutHeaders(withoutHeaders(ofWhole, ABOUT_CONTENT), CACHING);
    this.headers = { ...kept, 'cache-control': 'no-store' };
    this.range = `bytes */${size}`;
  }
}

/** The reply as it is, or its 304 or 206. Its headers must be in lower case. */
export function asRequested(
  reply: Reply<AnyBody>,
  request: HttpRequest,
): Reply<AnyBody> | Unsatisfiable {
  const { status, headers, body } = reply;
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  if (!isRead || status >= 300) return reply;
  if (headers.etag !== undefined && hasCopy(request, String(headers.etag))) {
    return { status: 304, headers: withoutHeaders(headers, ABOUT_THE_BODY), body: '' };
  }
  return typeof body !== 'string' && status === 200 && isBlob(body)
    ? ranged(headers, body, request)
    : reply;
}

function hasCopy(request: HttpRequest, etag: string): boolean {
  const weakened = (tag: string): string => tag.replace(/^W\//, '');
  return tagsIn(request.header('if-none-match')).some(
    (tag) => tag === '*' || weakened(tag) === weakened(etag),
  );
}

function tagsIn(header = ''): string[] {
  return header.match(ENTITY_TAGS) ?? [];
}

function ranged(
  given: ReplyHeaders,
  blob: Blob,
  request: HttpRequest,
): Reply<AnyBody> | Unsatisfiable {
  const { size } = blob;
  const headers = { 'accept-ranges': 'bytes', ...given };
  const whole = { status: 200, headers, body: blob };
  const isAllowed = request.method === 'GET' && headers['accept-ranges'] === 'bytes';
  const range = isAllowed ? rangeIn(request.header('range'), size) : undefined;
  if (range === undefined || !isSameVersion(request, headers)) return whole;
  const [start, end] = range;
  if (start >= end) return new Unsatisfiable(headers, size);
  const body = sliceOf(blob, start, end);
  if (body === undefined) return whole;
  const part = { 'content-range': `bytes ${start}-${end - 1}/${size}` };
  return { status: 206, headers: { ...withoutHeaders(headers, OF_THE_WHOLE), ...part }, body };
}

/** The start, and the end that is not included. Undefined for several ranges, or a malformed one. */
function rangeIn(header: string | undefined, size: number): [number, number] | undefined {
  const [, first = '', last = ''] = ONE_RANGE.exec(header ?? '') ?? [];
  if (first === '') {
    return last === '' || size === 0 ? undefined : [Math.max(size - Number(last), 0), size];
  }
  const [start, lastByte] = [Number(first), last === '' ? Infinity : Number(last)];
  return lastByte >= start ? [start, Math.min(lastByte + 1, size)] : undefined;
}

/** A client that resumes a download must not join the bytes of two versions. */
function isSameVersion(request: HttpRequest, reply: ReplyHeaders): boolean {
  const { etag, 'last-modified': date } = reply;
  const isThis = (stated: string): boolean =>
    !stated.startsWith('W/') && (stated === etag || stated === date);
  const [ifRange, ifMatch, since] = ['if-range', 'if-match', 'if-unmodified-since'].map((name) =>
    request.header(name),
  );
  if (ifRange !== undefined && !isThis(ifRange)) return false;
  if (ifMatch === undefined) return since === undefined || isThis(since);
  return tagsIn(ifMatch).some((tag) => tag === '*' || isThis(tag));
}

/** Undefined for an upload of 4 GiB or more, which Node cannot slice. */
function sliceOf(blob: Blob, start: number, end: number): Blob | undefined {
  try {
    return blob.slice(start, end);
  } catch {
    return undefined;
  }
}
