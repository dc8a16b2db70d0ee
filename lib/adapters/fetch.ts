import type { AnyEngine } from '../engine/engine.js';
import { Exchange } from '../engine/request/exchange.js';
import { rootDispatcher, type RootOptions } from '../engine/serve/dispatch.js';
import { refusalReply } from '../engine/responders/problem.js';
import { InputError, type Wording } from '../errors/input-error.js';
import { assertOption } from '../errors/options.js';
import { bodyErrors } from '../errors/request-errors.js';
import type { ParsedBodyOption } from '../http/parsed-body.js';
import { readRequest, type ReadOptions } from '../http/read-request.js';
import type { HttpRequest } from '../http/request.js';
import { responseFromReply } from '../http/web-response.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { ServedSpec } from '../pipeline/spec.js';
import { isError } from '../support/built-ins.js';
import { collect } from '../support/bytes.js';
import { Linger, closesAfterReply, drain } from './draining.js';

const CONSUMED =
  'The request body was already read. Read the input before other middleware does, give that ' +
  'middleware request.clone(), or pass the bytes to readInput() as `rawBody`. To validate what ' +
  'it parsed, with fewer checks, pass the option `parsedBody`.';

function cutShort(): never {
  throw bodyErrors.cutShort();
}

function fromRequest(
  request: Request,
  { parsedBody }: ParsedBodyOption<Request>,
  rawBody?: Uint8Array | ArrayBuffer,
): HttpRequest {
  const { method, url } = request;
  // A Request's URL is whole and normalized, so its path starts at the first slash after the host.
  const start = url.indexOf('/', url.indexOf('//') + 2);
  const fragment = url.indexOf('#');
  const headers = Object.fromEntries(request.headers);
  const statedLength = Number(headers['content-length']);
  const whole = (bytes: Uint8Array): Uint8Array =>
    bytes.length < statedLength ? cutShort() : bytes;
  return {
    method,
    url: start === -1 ? '/' : url.slice(start, fragment === -1 ? undefined : fragment),
    headers,
    // A Request does not know its peer.
    ip: undefined,
    alreadyRead: () => false,
    parsedBody: () =>
      parsedBody && !rawBody && request.bodyUsed ? () => parsedBody(request) : undefined,
    readBody(limit) {
      const within = (bytes: Uint8Array | ArrayBuffer): Uint8Array | undefined =>
        bytes.byteLength > limit ? undefined : whole(new Uint8Array(bytes));
      if (rawBody) return within(rawBody);
      // A Request drops the body of these two, whatever was sent.
      if (method === 'GET' || method === 'HEAD') return NO_BYTES;
      assertOption(!request.bodyUsed, CONSUMED);
      // Servers stop at a stated length, and some build a stream only if it is asked for.
      const isBounded =
        statedLength <= limit && !headers['transfer-encoding'] && !headers['content-encoding'];
      if (isBounded) return request.arrayBuffer().then(within, unreadable);
      return request.body
        ? readStream(request.body, limit, headers).then((bytes) => bytes && whole(bytes))
        : whole(NO_BYTES);
    },
  };
}

const NO_BYTES = new Uint8Array();

function unreadable(error: unknown): never {
  assertOption(!isError(error) || !/unusable|locked/i.test(error.message), CONSUMED);
  return cutShort();
}

async function readStream(
  body: ReadableStream<Uint8Array>,
  limit: number,
  headers: HttpRequest['headers'],
): Promise<Uint8Array | undefined> {
  assertOption(!body.locked, CONSUMED);
  const declaredTooLong = Number(headers['content-length']) > limit;
  const bytes = declaredTooLong ? undefined : await collect(body, limit).catch(cutShort);
  if (bytes !== undefined) return bytes;
  const linger = closesAfterReply(headers.connection) ? new Linger() : undefined;
  void drain(body, linger);
  return linger?.over;
}

/**
 * Reads a request under the spec's parsers, limits and `verify`. Rejects with an InputError.
 *
 * @example
 * const { id } = await readInput(request, { required: { id: integer() } }, { path: params });
 */
export function readInput<S extends ServedSpec>(
  request: Request,
  spec: S,
  sources: ReadOptions<Request> & {
    /** The body as it was sent, if something else has already read it. */
    readonly rawBody?: Uint8Array | ArrayBuffer | undefined;
  } = {},
): Promise<SafeInput<S>> {
  const { rawBody, ...rest } = sources;
  return readRequest(fromRequest(request, rest, rawBody), spec, rest);
}

/**
 * The `application/problem+json` reply for an InputError. Any other exception is thrown again.
 *
 * @example
 * app.onError((error) => problemResponse(error));
 */
export function problemResponse(error: unknown, wording?: Wording): Response {
  if (!(error instanceof InputError)) throw error;
  return responseFromReply(refusalReply(error, wording), 'GET');
}

/** Serves an engine wherever a function takes a Request and gives a Response. */
export function handler<User = unknown>(
  engine: AnyEngine<User>,
  options: RootOptions<Request, NoInfer<User>> = {},
): (request: Request) => Promise<Response> {
  const serve = rootDispatcher('handler()', engine, options);
  const { caller } = options;
  return async (original) => {
    const request = fromRequest(original, options);
    const exchange = new Exchange(request, {
      identify: caller && (() => caller(original)),
      onLeave(listener) {
        if (original.signal.aborted) listener();
        else original.signal.addEventListener('abort', listener);
      },
    });
    return await serve(exchange, (reply) => responseFromReply(reply, request.method));
  };
}
