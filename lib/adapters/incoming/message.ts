import { Buffer } from 'node:buffer';
import { Readable } from 'node:stream';
import { usualMethod } from '../../binding/route.js';
import { Exchange } from '../../engine/request/exchange.js';
import type { CallerHook } from '../../engine/serve/dispatch.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { bodyErrors } from '../../errors/request-errors.js';
import type { HttpRequest, Spool } from '../../http/request.js';
import type { Http } from '../../pipeline/contracts.js';
import type { Awaitable } from '../../support/awaitable.js';
import { isBytes } from '../../support/built-ins.js';
import { DiskSpool } from '../uploads/spool.js';
import { escapedTarget, headersOf, isFromNetwork } from './head.js';
import type { NodeRequest, NodeResponse } from './node-types.js';
import { readStream, wasAborted } from './read-stream.js';
import { whenClientLeaves } from './send-reply.js';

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

const NO_OVERRIDES: Overrides = {};

/** A request from any of Node's servers. */
export class MessageRequest implements HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Http['headers'];
  readonly mayHaveBody: boolean;
  readonly ip: string | undefined;
  private readonly stream: Readable;

  constructor(
    private readonly message: NodeRequest,
    private readonly overrides = NO_OVERRIDES,
  ) {
    const { method = 'GET' } = message;
    this.method = usualMethod(method) ?? method;
    this.url = escapedTarget(message, overrides.url ?? message.url ?? '/');
    this.headers = headersOf(message);
    this.mayHaveBody = !hasNoBody(message);
    this.ip = plainAddress(overrides.ip ?? message.socket.remoteAddress);
    this.stream = overrides.stream ?? message;
  }

  header(name: string): string | undefined {
    return this.headers[name];
  }

  alreadyRead(): boolean {
    return this.stream !== this.message || this.isConsumed();
  }

  parsedBody(): (() => unknown) | undefined {
    const { parsedBody } = this.overrides;
    return parsedBody && this.mayHaveBody && this.isConsumed() && !this.saved()
      ? parsedBody
      : undefined;
  }

  spool(directory: string): Spool | undefined {
    const { message, stream } = this;
    return !this.mayHaveBody || this.isConsumed()
      ? undefined
      : new DiskSpool(directory, stream, message);
  }

  readBody(limit: number): Awaitable<Uint8Array | undefined> {
    const { message, stream } = this;
    if (!this.mayHaveBody) return EMPTY;
    if (!this.isConsumed()) return readStream(stream, message, limit);
    if (wasAborted(message)) throw bodyErrors.cutShort();
    const bytes = this.saved();
    if (bytes === undefined) throw new SpecError(CONSUMED);
    return bytes.length > limit ? undefined : bytes;
  }

  private isConsumed(): boolean {
    const { stream } = this;
    return stream.readableDidRead || stream.readableEnded || stream.readableEncoding !== null;
  }

  private saved(): Uint8Array | undefined {
    const { message, stream, overrides } = this;
    return (
      savedBytes(overrides.holder ?? message) ?? savedBytes(message) ?? emptyIfSo(stream, message)
    );
  }
}

/** The exchange of a request that Node has received. */
export function exchangeFor<Request>(
  request: HttpRequest,
  [message, response]: readonly [NodeRequest, NodeResponse],
  own: Request,
  caller: CallerHook<Request> | undefined,
): Exchange {
  return new Exchange(request, {
    identify: caller && (() => caller(own)),
    onLeave(listener) {
      whenClientLeaves(message, response, listener);
    },
  });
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
