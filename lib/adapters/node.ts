import type { IncomingMessage, ServerResponse } from 'node:http';
import { internalsOf, type AnyEngine } from '../engine/engine.js';
import { NOT_FOUND, dispatch, type ServeOptions } from '../engine/http.js';
import { assertKnownOptions } from '../errors/options.js';
import { pathOf } from '../http/paths.js';
import { readRequest, type ReadOptions } from '../http/request.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { Spec } from '../pipeline/spec.js';
import { fromMessage, sendReply } from './incoming/message.js';

/** Reads a request under the spec's parsers, limits and `verify`. Rejects with an InputError. */
export function readInput<S extends Spec>(
  request: IncomingMessage,
  spec: S,
  sources: ReadOptions = {},
): Promise<SafeInput<S>> {
  return readRequest(fromMessage(request), spec, sources);
}

/** Serves an engine: `createServer(listener(engine))`. */
export function listener(
  engine: AnyEngine,
  options: ServeOptions<IncomingMessage> = {},
): (request: IncomingMessage, response: ServerResponse) => void {
  assertKnownOptions('listener()', options, ['caller']);
  const { router } = internalsOf(engine);
  const { caller } = options;
  return (message, response) => {
    const request = fromMessage(message);
    const identify = caller && (() => caller(message));
    const answer = dispatch(router, pathOf(request.url), { request, identify });
    void (answer ?? Promise.resolve(NOT_FOUND)).then((reply) => {
      // Something else, such as a timeout, may have answered in the meantime.
      if (!response.headersSent) sendReply(response, reply);
    });
  };
}
