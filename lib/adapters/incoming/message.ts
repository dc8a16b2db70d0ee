import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { SpecError } from '../../errors/programmer-errors.js';
import { hasBody } from '../../http/reply.js';
import type { HttpRequest } from '../../http/request.js';
import type { Reply } from '../../pipeline/contracts.js';
import { readStream } from './read-stream.js';

/** What a framework knows better than Node's own request does. */
export interface Overrides {
  readonly url?: string;
  readonly ip?: string | undefined;
  /** The object on which middleware would have saved the bytes. */
  readonly holder?: object;
  readonly stream?: Readable | undefined;
}

const EMPTY = new Uint8Array();

const CONSUMED =
  'The request body was already read by other middleware. Register this route before the body ' +
  'parser, or have the parser save the bytes as `rawBody`, as in ' +
  'express.json({ verify: (req, res, bytes) => { req.rawBody = bytes; } }).';

export function fromMessage(message: IncomingMessage, overrides: Overrides = {}): HttpRequest {
  const { url = message.url ?? '/', holder = message, stream = message } = overrides;
  const consumed = (): boolean =>
    stream.readableDidRead || stream.readableEnded || stream.readableEncoding !== null;
  return {
    method: message.method ?? 'GET',
    url,
    headers: flatHeaders(message),
    ip: plainAddress(overrides.ip ?? message.socket.remoteAddress),
    secondHand: () => stream !== message || consumed(),
    readBody(limit) {
      if (hasNoBody(message)) return Promise.resolve(EMPTY);
      if (!consumed()) return readStream(stream, message, limit);
      const saved = savedBytes(holder) ?? savedBytes(message);
      if (saved === undefined) return Promise.reject(new SpecError(CONSUMED));
      return Promise.resolve(saved.length > limit ? undefined : saved);
    },
  };
}

function hasNoBody({ headers, httpVersionMajor }: IncomingMessage): boolean {
  const length = headers['content-length'];
  if (length !== undefined) return length === '0';
  return httpVersionMajor === 1 && headers['transfer-encoding'] === undefined;
}

/** `rawBody` by convention, or `body` as express.raw() leaves it. */
function savedBytes(holder: object): Uint8Array | undefined {
  const [raw, body] = ['rawBody', 'body'].map((key): unknown => Reflect.get(holder, key));
  if (raw instanceof Uint8Array) return raw;
  if (body instanceof Uint8Array) return body;
  // A replacement character means that decoding has already lost some of the bytes.
  return typeof raw === 'string' && !raw.includes('\ufffd') ? Buffer.from(raw) : undefined;
}

function flatHeaders({ headers }: IncomingMessage): HttpRequest['headers'] {
  const cookies = headers['set-cookie'];
  // Sound: set-cookie is the only header that Node keeps as a list.
  const flat = headers as HttpRequest['headers'];
  return cookies ? { ...flat, 'set-cookie': cookies.join(', ') } : flat;
}

/** A server that listens on IPv6 sees an IPv4 peer as "::ffff:1.2.3.4". */
function plainAddress(address: string | undefined): string | undefined {
  return address?.startsWith('::ffff:') && address.includes('.') ? address.slice(7) : address;
}

export function sendReply(response: ServerResponse, reply: Reply): void {
  const body = hasBody(reply) ? reply.body : undefined;
  const headers: OutgoingHttpHeaders = {};
  for (const name in reply.headers) {
    const value = reply.headers[name] ?? '';
    headers[name.toLowerCase()] = typeof value === 'string' ? value : [...value];
  }
  // Set by hand, since Node leaves it out of a reply to HEAD.
  if (body !== undefined) headers['content-length'] = String(Buffer.byteLength(body));
  response.writeHead(reply.status, headers).end(body);
}
