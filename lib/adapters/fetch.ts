import type { AnyEngine } from '../engine/engine.js';
import { Exchange } from '../engine/request/exchange.js';
import { rootDispatcher, type RootOptions } from '../engine/serve/dispatch.js';
import { refusalReply } from '../engine/responders/problem.js';
import { InputError, type Wording } from '../errors/input-error.js';
import { readRequest, type ReadOptions } from '../http/read-request.js';
import { responseFromReply } from '../http/web-response.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { ServedSpec } from '../pipeline/spec.js';
import { rejected } from '../support/awaitable.js';
import { WebRequest } from './fetch/request.js';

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
  return readRequest(new WebRequest(request, rest, rawBody), spec, rest);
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
  const answer = (original: Request): Promise<Response> => {
    const request = new WebRequest(original, options);
    const exchange = new Exchange(request, {
      identify: caller && (() => caller(original)),
      onLeave(listener) {
        if (original.signal.aborted) listener();
        else original.signal.addEventListener('abort', listener);
      },
    });
    return serve(exchange, (reply) => responseFromReply(reply, request.method));
  };
  // Not async, which would cost three more ticks.
  return (original) => {
    try {
      return answer(original);
    } catch (error) {
      return rejected(error);
    }
  };
}
