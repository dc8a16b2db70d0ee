import { usualMethod } from '../../binding/route.js';
import { assertOption } from '../../errors/options.js';
import { bodyErrors } from '../../errors/request-errors.js';
import type { ParsedBodyOption } from '../../http/parsed-body.js';
import type { HttpRequest } from '../../http/request.js';
import type { Awaitable } from '../../support/awaitable.js';
import { isError } from '../../support/built-ins.js';
import { collect } from '../../support/bytes.js';
import { Linger, closesAfterReply, drain } from '../draining.js';

const CONSUMED =
  'The request body was already read. Read the input before other middleware does, give that ' +
  'middleware request.clone(), or pass the bytes to readInput() as `rawBody`. To validate what ' +
  'it parsed, with fewer checks, pass the option `parsedBody`.';

const NO_BYTES = new Uint8Array();

/** A web Request. Only the headers that are asked for are read. */
export class WebRequest implements HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly mayHaveBody: boolean;
  /** A Request does not know its peer. */
  readonly ip = undefined;

  constructor(
    private readonly request: Request,
    private readonly options: ParsedBodyOption<Request>,
    private readonly rawBody?: Uint8Array | ArrayBuffer,
  ) {
    const { url, headers } = request;
    const method = usualMethod(request.method) ?? request.method;
    // Its URL is whole and normalized, so the path starts at the first slash after the host.
    const start = url.indexOf('/', url.indexOf('//') + 2);
    const fragment = url.indexOf('#');
    this.method = method;
    this.url = start === -1 ? '/' : url.slice(start, fragment === -1 ? undefined : fragment);
    this.headers = headers;
    // A Request drops the body of these two, whatever was sent.
    this.mayHaveBody = rawBody !== undefined || (method !== 'GET' && method !== 'HEAD');
  }

  header(name: string): string | undefined {
    return this.headers.get(name) ?? undefined;
  }

  alreadyRead(): boolean {
    return false;
  }

  parsedBody(): (() => unknown) | undefined {
    const { request, options, rawBody } = this;
    const { parsedBody } = options;
    return parsedBody && !rawBody && request.bodyUsed ? () => parsedBody(request) : undefined;
  }

  readBody(limit: number): Awaitable<Uint8Array | undefined> {
    const { request, rawBody } = this;
    if (!this.mayHaveBody) return NO_BYTES;
    const statedLength = Number(this.header('content-length'));
    const whole = (bytes: Uint8Array): Uint8Array =>
      bytes.length < statedLength ? cutShort() : bytes;
    const within = (bytes: Uint8Array | ArrayBuffer): Uint8Array | undefined =>
      bytes.byteLength > limit ? undefined : whole(new Uint8Array(bytes));
    if (rawBody) return within(rawBody);
    assertOption(!request.bodyUsed, CONSUMED);
    // Servers stop at a stated length, and some build a stream only if it is asked for.
    const isBounded =
      statedLength <= limit &&
      !this.header('transfer-encoding') &&
      !this.header('content-encoding');
    if (isBounded) return request.arrayBuffer().then(within, unreadable);
    return request.body
      ? this.readStream(request.body, limit, statedLength).then((bytes) => bytes && whole(bytes))
      : whole(NO_BYTES);
  }

  private async readStream(
    body: ReadableStream<Uint8Array>,
    limit: number,
    statedLength: number,
  ): Promise<Uint8Array | undefined> {
    assertOption(!body.locked, CONSUMED);
    const bytes = statedLength > limit ? undefined : await collect(body, limit).catch(cutShort);
    if (bytes !== undefined) return bytes;
    const linger = closesAfterReply(this.header('connection')) ? new Linger() : undefined;
    void drain(body, linger);
    return linger?.over;
  }
}

function cutShort(): never {
  throw bodyErrors.cutShort();
}

function unreadable(error: unknown): never {
  assertOption(!isError(error) || !/unusable|locked/i.test(error.message), CONSUMED);
  return cutShort();
}
