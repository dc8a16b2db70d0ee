import { Buffer } from 'node:buffer';
import { Readable } from 'node:stream';
import { SpecError } from '../../errors/programmer-errors.js';
import { requestErrors } from '../../errors/request-errors.js';
import type { HttpRequest } from '../../http/request.js';
import { isBytes } from '../../support/built-ins.js';
import { DiskSpool } from '../uploads/spool.js';
import { escapedTarget, headersOf, isFromNetwork } from './head.js';
import type { NodeRequest } from './node-types.js';
import { readStream, wasAborted } from './read-stream.js';

/** What a framework knows better than Node's own request does. */
export interface Overrides {
  readonly url?: string;
  readonly ip?: string | undefined;
  /** The object on which middleware would have saved the bytes. */
  readonly holder?: object;
  readonly stream?: Readable | undefined;
  readonly parsedBody?: (() => unknown) | undefined;
}

const EMPTY = new Uint8Array();

const CONSUMED =
  'The request body was already read by other middleware. Register this route before the body ' +
  'parser, or have the parser save the bytes as `rawBody`, as in ' +
  'express.json({ verify: (req, res, bytes) => { req.rawBody = bytes; } }). To validate what ' +
  'it parsed, with fewer checks, pass the option { parsedBody: (req) => req.body }.';

export function fromMessage(message: NodeRequest, overrides: Overrides = {}): HttpRequest {
  const { url = message.url ?? '/', holder = message, stream = message, parsedBody } = overrides;
  const consumed = (): boolean =>
    stream.readableDidRead || stream.readableEnded || stream.readableEncoding !== null;
  const saved = (): Uint8Array | undefined =>
    savedBytes(holder) ?? savedBytes(message) ?? emptyIfSo(stream, message);
  return {
    method: message.method ?? 'GET',
    url: escapedTarget(message, url),
    headers: headersOf(message),
    ip: plainAddress(overrides.ip ?? message.socket.remoteAddress),
    alreadyRead: () => stream !== message || consumed(),
    parsedBody: () =>
      parsedBody && !hasNoBody(message) && consumed() && !saved() ? parsedBody : undefined,
    spool: (directory) =>
      hasNoBody(message) || consumed() ? undefined : new DiskSpool(directory, stream, message),
    readBody(limit) {
      if (hasNoBody(message)) return Promise.resolve(EMPTY);
      if (!consumed()) return readStream(stream, message, limit);
      if (wasAborted(message)) return Promise.reject(requestErrors.cutShort());
      const bytes = saved();
      if (bytes === undefined) return Promise.reject(new SpecError(CONSUMED));
      return Promise.resolve(bytes.length > limit ? undefined : bytes);
    },
  };
}

function hasNoBody(message: NodeRequest): boolean {
  const { headers, httpVersionMajor, method } = message;
  const length = headers['content-length'];
  if (length !== undefined) return length === '0';
  if (httpVersionMajor !== 1 || headers['transfer-encoding'] !== undefined) return false;
  // On the wire a body has one of those two headers. A made-up request may just be a stream.
  const mayStream = message instanceof Readable && method !== 'GET' && method !== 'HEAD';
  return !mayStream || isFromNetwork(message);
}

/** Other code let the stream run to its end, and there was nothing in it. */
function emptyIfSo(stream: Readable, { headers }: NodeRequest): Uint8Array | undefined {
  const wasEmpty = stream.readableEnded && !stream.readableDidRead;
  return wasEmpty && headers['content-length'] === undefined ? EMPTY : undefined;
}

/** `rawBody` by convention, or `body` as express.raw() leaves it. */
function savedBytes(holder: object): Uint8Array | undefined {
  const [raw, body] = ['rawBody', 'body'].map((key): unknown => Reflect.get(holder, key));
  if (isBytes(raw)) return raw;
  if (isBytes(body)) return body;
  // A replacement character means that decoding has already lost some of the bytes.
  return typeof raw === 'string' && !raw.includes('\ufffd') ? Buffer.from(raw) : undefined;
}

/** A server that listens on IPv6 sees an IPv4 peer as "::ffff:1.2.3.4". */
function plainAddress(address: string | undefined): string | undefined {
  return address?.startsWith('::ffff:') && address.includes('.') ? address.slice(7) : address;
}
