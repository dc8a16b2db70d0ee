import type { IncomingMessage } from 'node:http';
import { routerToServe, type AnyEngine } from '../engine/engine.js';
import { NOT_FOUND, dispatch, type ServeOptions } from '../engine/http.js';
import type { ParsedBodyOption } from '../http/parsed-body.js';
import { normalizedPath, pathOf } from '../http/paths.js';
import { readRequest, type ReadOptions } from '../http/read-request.js';
import type { HttpRequest } from '../http/request.js';
import type { Reply } from '../pipeline/contracts.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { Spec } from '../pipeline/spec.js';
import { fromMessage } from './incoming/message.js';
import type { NodeRequest, NodeResponse } from './incoming/node-types.js';
import { sendReply } from './incoming/send-reply.js';

/** Reads a request under the spec's parsers, limits and `verify`. Rejects with an InputError. */
export function readInput<S extends Spec, Request extends NodeRequest = NodeRequest>(
  request: Request,
  spec: S,
  sources: ReadOptions<Request> = {},
): Promise<SafeInput<S>> {
  return readRequest(neutral(request, sources), spec, sources);
}

function neutral<Request extends NodeRequest>(
  message: Request,
  { parsedBody }: ParsedBodyOption<Request>,
): HttpRequest {
  return fromMessage(message, parsedBody && { parsedBody: () => parsedBody(message) });
}

/** Serves an engine: `createServer(listener(engine))`, from `node:http` or `node:http2`. */
export function listener(
  engine: AnyEngine,
  options?: ServeOptions<IncomingMessage>,
): (request: NodeRequest, response: NodeResponse) => void;
export function listener<Request extends NodeRequest>(
  engine: AnyEngine,
  options: ServeOptions<Request>,
): (request: Request, response: NodeResponse) => void;
export function listener<Request extends NodeRequest>(
  engine: AnyEngine,
  options: ServeOptions<Request> = {},
): (request: Request, response: NodeResponse) => void {
  const router = routerToServe('listener()', engine, options);
  const { caller } = options;
  return (message, response) => {
    const request = neutral(message, options);
    const identify = caller && (() => caller(message));
    const send = (reply: Reply): void => {
      sendReply(response, reply);
    };
    const path = normalizedPath(pathOf(request.url));
    const sent = dispatch(router, path, { request, identify }, send);
    // If not even a 500 can be written, the client must not be left waiting.
    (sent ?? Promise.resolve(NOT_FOUND).then(send)).catch(() => response.destroy());
  };
}
