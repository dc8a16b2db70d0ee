import type { AnyBody, Reply } from '../pipeline/contracts.js';
import { orAfter } from '../support/awaitable.js';
import { isBytes } from '../support/built-ins.js';
import { ByteCollector, byteString, concatenated } from '../support/bytes.js';
import { isList } from '../support/plain.js';
import { byteLength } from '../support/runtime.js';
import { iterable, pull, type Next } from '../support/streams.js';
import { chunkAsBytes } from './chunks.js';
import { codingsIn, decompressedIfNeeded, startsAs } from './decompress.js';
import { PATIENCE_MS, ReplyStream, type Sendable } from './reply-stream.js';
import { hasBody, isAscii, type ReplyHeaders } from './reply.js';

/** These describe the connection that a response came over, and not the one that it leaves on. */
const HOP_BY_HOP = [
  'connection',
  'content-length',
  'keep-alive',
  'proxy-authenticate',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

const ABOUT_ENCODED_BYTES = ['content-encoding', 'content-digest', 'repr-digest', 'content-md5'];
const ZSTD_SIGNATURE = '\u0028\u00b5\u002f\u00fd';

/** How much of a body is read to see whether that is all of it. */
const LOOK_AHEAD = 64 * 1024;

/** Deflate and brotli have no signature, and fewer bytes of text may pass for their start. */
const ENOUGH_TO_TRY = 32;

/** In answer to a request, which has a `method`, a body that is large or still to come is left a stream. */
export async function replyFromResponse(
  response: Response,
  method: string | undefined,
): Promise<Reply<AnyBody>> {
  const codings = codingsIn(response.headers.get('content-encoding') ?? '');
  const mustTry = response.url === '' && ['deflate', 'br'].includes(codings.at(-1) ?? '');
  const needed = mustTry ? ENOUGH_TO_TRY : codings.length > 0 ? ZSTD_SIGNATURE.length : 0;
  const started =
    response.body && method !== undefined
      ? await lookAhead(response.body, needed, method === 'HEAD')
      : whole(new Uint8Array(await response.arrayBuffer()));
  const { body } = started;
  const named = response.headers.get('connection')?.toLowerCase().split(',') ?? [];
  const isDecoded = await wasDecoded(response, started);
  const stale = [
    ...HOP_BY_HOP,
    ...named.map((name) => name.trim()),
    ...(isDecoded ? ABOUT_ENCODED_BYTES : []),
  ];
  // Bytes that are all here are measured as they are sent.
  const isUnmeasured = !isBytes(body) || (method === 'HEAD' && !response.body);
  const hasLength = isUnmeasured && !isDecoded && mayHaveLength(response, started);
  const kept = [...response.headers].filter(
    ([name]) => !stale.includes(name) || (hasLength && name === 'content-length'),
  );
  const headers = { ...Object.fromEntries(kept), 'set-cookie': response.headers.getSetCookie() };
  return { status: response.status, headers, body };
}

interface Started {
  readonly start: Uint8Array;
  readonly body: AnyBody;
}

const whole = (bytes: Uint8Array): Started => ({ start: bytes, body: bytes });

/** Whether its Content-Length is a number that the first bytes have not already shown to be wrong. */
function mayHaveLength({ headers }: Response, { start }: Started): boolean {
  const length = headers.get('content-length') ?? '';
  return /^\d+$/.test(length) && Number(length) >= start.length;
}

/** Takes what a stream has ready, and waits only for the first `needed` bytes. */
async function lookAhead(
  stream: ReadableStream,
  needed: number,
  isHead: boolean,
): Promise<Started> {
  const source = pull(stream);
  const ready = new ByteCollector();
  const deadline = isHead ? Date.now() + PATIENCE_MS : Infinity;
  let waiting: Promise<Next>;
  for (;;) {
    // A failure stays in `waiting`, for whoever reads the body.
    const settled = (waiting = source.next()).catch(() => undefined);
    const patience = ready.size < needed ? Math.max(deadline - Date.now(), 0) : 0;
    const next = await (patience === Infinity ? settled : orAfter(patience, settled));
    if (next === undefined) break;
    if (next.done) return whole(concatenated(ready.pieces()));
    // Only now, so that a body of one large piece is seen to end.
    if (ready.size >= LOOK_AHEAD) break;
    ready.add(chunkAsBytes(next.value));
  }
  const start = concatenated(ready.pieces());
  const queued = [Promise.resolve<Next>({ value: start }), waiting];
  return {
    start,
    body: iterable<Uint8Array>({ ...source, next: () => queued.shift() ?? source.next() }),
  };
}

/** fetch() decompresses and leaves the header, which a copy of its Response then has too. */
async function wasDecoded({ headers, url }: Response, { start, body }: Started): Promise<boolean> {
  const codings = codingsIn(headers.get('content-encoding') ?? '');
  const outermost = codings.at(-1);
  if (outermost === undefined) return false;
  if (outermost === 'zstd') return byteString(start.subarray(0, 4)) !== ZSTD_SIGNATURE;
  if (!codings.every((coding) => ['gzip', 'deflate', 'br'].includes(coding))) return false;
  if (url !== '') return true;
  if (outermost === 'gzip') return start[0] !== 0x1f || start[1] !== 0x8b;
  if (!isBytes(body)) return !(await startsAs(outermost, start));
  const length = headers.get('content-length');
  const tried = decompressedIfNeeded(body, outermost, length, body.length);
  return (await tried.catch(() => undefined)) === body;
}

export function responseFromReply(reply: Sendable, method: string): Response {
  const { status, body } = reply;
  if (body instanceof ReplyStream) {
    return new Response(webStream(body), { status, headers: webHeaders(reply.headers) });
  }
  if (body === undefined || !hasBody(reply)) {
    return new Response(null, { status, headers: webHeaders(reply.headers) });
  }
  // A server that is given text may write it without a copy. But a Response would give it a type.
  let isPlain = typeof body === 'string' && 'content-type' in reply.headers;
  // Not a spread, whose copy is slow to add to and to list.
  const headers: Record<string, ReplyHeaders[string]> = {};
  for (const name in reply.headers) {
    headers[name] = reply.headers[name] ?? '';
    isPlain &&= isAscii(headers[name]);
  }
  const sent = isPlain ? body : chunkAsBytes(body);
  headers['content-length'] = String(byteLength(sent));
  return new Response(method === 'HEAD' ? null : sent, { status, headers: webHeaders(headers) });
}

function hasLists(headers: ReplyHeaders): boolean {
  for (const name in headers) if (isList(headers[name])) return true;
  return false;
}

function webHeaders(headers: ReplyHeaders): Record<string, string> | [string, string][] {
  // Sound: no value is a list.
  if (!hasLists(headers)) return headers as Record<string, string>;
  return Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
}

/** Some servers read ahead for a moment, and would take a failure in that time for the end. */
const FAILURE_DELAY_MS = 10;

function webStream(body: ReplyStream): ReadableStream<Uint8Array> {
  let isCancelled = false;
  return new ReadableStream(
    {
      async pull(controller) {
        const bytes = await body.next().catch(async () => {
          await new Promise((resolve) => setTimeout(resolve, FAILURE_DELAY_MS));
          // The server may show or log this, and `onError` has had the cause.
          throw new Error('The reply could not be completed');
        });
        if (isCancelled) return;
        if (bytes) controller.enqueue(bytes);
        else controller.close();
      },
      cancel() {
        isCancelled = true;
        body.cancel();
      },
    },
    { highWaterMark: 0 },
  );
}
