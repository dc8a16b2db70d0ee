import { internalsOf, type AnyEngine } from '../engine/engine.js';
import { NOT_FOUND, dispatch, type ServeOptions } from '../engine/http.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { refusals } from '../errors/request-faults.js';
import { pathOf } from '../http/paths.js';
import { hasBody } from '../http/reply.js';
import { readRequest, type HttpRequest, type ReadOptions } from '../http/request.js';
import type { Reply } from '../pipeline/contracts.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { Spec } from '../pipeline/spec.js';
import { collect } from '../support/bytes.js';
import { Linger, closesAfterReply, drain } from './draining.js';

const CONSUMED =
  'The request body was already read. Read the input before other middleware does, give that ' +
  'middleware request.clone(), or pass the bytes to readInput() as `rawBody`.';

function cutShort(): never {
  throw refusals.cutShort();
}

function fromRequest(request: Request, rawBody?: Uint8Array | ArrayBuffer): HttpRequest {
  const { pathname, search } = new URL(request.url);
  const headers = Object.fromEntries(request.headers);
  return {
    method: request.method,
    url: pathname + search,
    headers,
    // A Request does not know its peer.
    ip: undefined,
    secondHand: () => false,
    async readBody(limit) {
      if (rawBody) return rawBody.byteLength > limit ? undefined : new Uint8Array(rawBody);
      const { body } = request;
      if (body === null) return new Uint8Array();
      assertOption(!request.bodyUsed && !body.locked, CONSUMED);
      const declaredTooLong = Number(headers['content-length']) > limit;
      const bytes = declaredTooLong ? undefined : await collect(body, limit).catch(cutShort);
      if (bytes !== undefined) return bytes;
      const linger = closesAfterReply(headers.connection) ? new Linger() : undefined;
      void drain(body, linger);
      return linger?.over;
    },
  };
}

/** Reads a request under the spec's parsers, limits and `verify`. Rejects with an InputError. */
export function readInput<S extends Spec>(
  request: Request,
  spec: S,
  sources: ReadOptions & {
    /** The body as it was sent, if something else has already read it. */
    readonly rawBody?: Uint8Array | ArrayBuffer | undefined;
  } = {},
): Promise<SafeInput<S>> {
  const { rawBody, ...rest } = sources;
  return readRequest(fromRequest(request, rawBody), spec, rest);
}

/** Serves an engine wherever a function takes a Request and gives a Response. */
export function handler(
  engine: AnyEngine,
  options: ServeOptions<Request> = {},
): (request: Request) => Promise<Response> {
  assertKnownOptions('handler()', options, ['caller']);
  const { router } = internalsOf(engine);
  const { caller } = options;
  return async (original) => {
    const request = fromRequest(original);
    const identify = caller && (() => caller(original));
    const reply = await dispatch(router, pathOf(request.url), { request, identify });
    return toResponse(reply ?? NOT_FOUND, request.method);
  };
}

function toResponse(reply: Reply, method: string): Response {
  const { status, body } = reply;
  const headers = new Headers();
  for (const [name, values] of Object.entries(reply.headers)) {
    for (const value of [values].flat()) headers.append(name, value);
  }
  if (!hasBody(reply)) return new Response(null, { status, headers });
  const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body;
  headers.set('content-length', String(bytes.length));
  return new Response(method === 'HEAD' ? null : bytes, { status, headers });
}
