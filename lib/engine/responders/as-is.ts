import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { replyFromResponse } from '../../http/web-response.js';
import { parseContentType } from '../../parsers/content-type.js';
import { UNKNOWN_TYPE } from '../../parsers/files.js';
import { isMediaRange } from '../../parsers/media-range.js';
import type {
  AnyBody,
  Outcome,
  Reply,
  Responder,
  Streamable,
  StreamingResponder,
} from '../../pipeline/contracts.js';
import { isBlob, isBytes, isFile, isResponse } from '../../support/built-ins.js';
import { isStreamable } from '../../support/streams.js';
import { behind } from './outcome.js';
import {
  failureOf,
  REPLY_OPTIONS,
  failureReply,
  noContent,
  successOf,
  successReply,
  typedReply,
  type ReplyOptions,
} from './options.js';

export interface AsIsOptions<
  Result,
  Whole = Result,
  Status extends number = number,
> extends ReplyOptions<Result, Whole, Status> {
  /** The type of whatever has none of its own, also for OpenAPI. A range such as `image/*` is only for that. */
  readonly mediaType?: string;
}

/**
 * The result itself: text, bytes, a File or Blob, a web or Node stream, an async iterable, a web
 * `Response`, or nothing. What can be streamed is.
 */
export function asIs<Result = unknown, Whole = unknown, Status extends number = number>(
  options?: AsIsOptions<Result, Whole, Status>,
): Responder<Result, unknown, unknown, string | Uint8Array, Whole, unknown, NoInfer<Status>>;
// The type above is that of a direct call with text, bytes or a Response, as in a unit test.
export function asIs(options: AsIsOptions<unknown> = {}): StreamingResponder {
  assertKnownOptions('asIs()', options, [...REPLY_OPTIONS, 'mediaType']);
  const bare = parseContentType(options.mediaType ?? '*/*').mediaType;
  assertOption(isMediaRange(bare), 'asIs(): mediaType must be a type such as "text/csv"');
  const mediaType = bare.includes('*') ? undefined : options.mediaType;
  const respond = async (outcome: Outcome): Promise<Reply<AnyBody>> => {
    if (!outcome.ok) return failureReply(options, outcome);
    const { result } = outcome;
    if (!isResponse(result)) return successReply(options, outcome, replyWith(result, mediaType));
    const method = behind(outcome)?.answer.exchange.request.method;
    const { status, headers, body } = await replyFromResponse(result, method);
    const labelled = mediaType === undefined ? headers : { 'content-type': mediaType, ...headers };
    const reply = await successReply(options, outcome, { status, headers: labelled, body });
    return { ...reply, status };
  };
  return Object.assign(respond, {
    success: successOf(options, bare, true, true),
    failure: failureOf(options),
  });
}

function replyWith(result: unknown, mediaType: string | undefined): Reply<AnyBody> {
  if (result === undefined) return noContent();
  if (typeof result === 'string') return typedReply(inUtf8(mediaType ?? 'text/plain'), result);
  if (isBytes(result)) return typedReply(mediaType ?? UNKNOWN_TYPE, result);
  assertOption(
    isStreamable(result),
    'asIs() sends text, bytes, a File, a stream or a Response; for data, use json()',
  );
  // Sound: each chunk is checked as it is sent.
  const body = result as Streamable;
  const headers = {
    'content-type': (isBlob(body) && body.type) || (mediaType ?? UNKNOWN_TYPE),
    ...(isFile(body) && { 'content-disposition': attachment(body.name) }),
  };
  return { status: 200, headers, body };
}

function inUtf8(mediaType: string): string {
  return /^text\/[^;]*$/i.test(mediaType) ? `${mediaType}; charset=utf-8` : mediaType;
}

/** RFC 6266. The plain name is for old clients, and holds nothing that any of them would decode. */
function attachment(given: string): string {
  const name = given.toWellFormed().replace(/[/\\\p{Cc}]/gu, '_');
  if (name === '') return 'attachment';
  const plain = name.replace(/[^ -~]|["%]/gu, '_');
  if (plain === name) return `attachment; filename="${name}"`;
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename="${plain}"; filename*=UTF-8''${escaped}`;
}
