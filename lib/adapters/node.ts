import type { IncomingMessage } from 'node:http';
import type { AnyEngine } from '../engine/engine.js';
import { rootDispatcher, type RootOptions } from '../engine/serve/dispatch.js';
import type { ParsedBodyOption } from '../http/parsed-body.js';
import { readRequest, type ReadOptions } from '../http/read-request.js';
import type { Sendable } from '../http/reply-stream.js';
import type { HttpRequest } from '../http/request.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { ServedSpec } from '../pipeline/spec.js';
import { MessageRequest, exchangeFor } from './incoming/message.js';
import type { NodeRequest, NodeResponse } from './incoming/node-types.js';
import { sendReply } from './incoming/send-reply.js';
import { discardAfterReply, discardEventually, discardUploads } from './uploads/clean-up.js';

export { discardUploads } from './uploads/clean-up.js';
export { saveFile } from './uploads/save-file.js';

/**
 * Reads a request under the spec's parsers, limits and `verify`. Rejects with an InputError.
 *
 * @example
 * const { name } = await readInput(request, { required: { name: line() } });
 */
export function readInput<S extends ServedSpec, Request extends NodeRequest = NodeRequest>(
  request: Request,
  spec: S,
  sources: ReadOptions<Request> = {},
): Promise<SafeInput<S>> {
  const input = readRequest(neutral(request, sources), spec, sources);
  return spec.uploads ? withCleanUp(request, input) : input;
}

async function withCleanUp<Input>(request: NodeRequest, pending: Promise<Input>): Promise<Input> {
  try {
    const input = await pending;
    discardEventually(request);
    return input;
  } catch (error) {
    await discardUploads(request);
    throw error;
  }
}

function neutral<Request extends NodeRequest>(
  message: Request,
  { parsedBody }: ParsedBodyOption<Request>,
): HttpRequest {
  return new MessageRequest(message, parsedBody && { parsedBody: () => parsedBody(message) });
}

/**
 * Serves an engine from `node:http`, `node:https` or `node:http2`.
 *
 * @example
 * createServer(listener(engine, { prefix: '/api' })).listen(3000);
 */
export function listener<User = unknown>(
  engine: AnyEngine<User>,
  options?: RootOptions<IncomingMessage, NoInfer<User>>,
): (request: NodeRequest, response: NodeResponse) => void;
export function listener<Request extends NodeRequest, User = unknown>(
  engine: AnyEngine<User>,
  options: RootOptions<Request, NoInfer<User>>,
): (request: Request, response: NodeResponse) => void;
export function listener<Request extends NodeRequest>(
  engine: AnyEngine,
  options: RootOptions<Request> = {},
): (request: Request, response: NodeResponse) => void {
  const serve = rootDispatcher('listener()', engine, options);
  const { caller } = options;
  return (message, response) => {
    const exchange = exchangeFor(neutral(message, options), [message, response], message, caller);
    const send = (reply: Sendable): void => {
      sendReply(response, reply);
      discardAfterReply(message, response);
    };
    // If not even a 500 can be written, the client must not be left waiting.
    serve(exchange, send).catch(() => {
      response.destroy();
      void discardUploads(message);
    });
  };
}
