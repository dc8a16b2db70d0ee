import type { Request, RequestHandler, Response } from 'express';
import type { AnyEngine } from '../engine/engine.js';
import { dispatch, checkServeOptions, type ServeOptions } from '../engine/serve/dispatch.js';
import type { Executable } from '../engine/setup/modules.js';
import type { ParsedBodyOption } from '../http/parsed-body.js';
import { hasDotSegments, pathOf, pathUnder } from '../http/paths.js';
import type { Sendable } from '../http/reply-stream.js';
import type { HttpRequest } from '../http/request.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { ServedSpec, Spec } from '../pipeline/spec.js';
import { bind, type BindOptions } from './incoming/binding.js';
import { MessageRequest, exchangeFor } from './incoming/message.js';
import { sendReply } from './incoming/send-reply.js';
import { discardAfterReply } from './uploads/clean-up.js';

type Handler<S> = (input: SafeInput<S>, request: Request, response: Response) => unknown;

function neutral(request: Request, { parsedBody }: ParsedBodyOption<Request>): HttpRequest {
  const { originalUrl: url, ip } = request;
  return new MessageRequest(request, {
    url,
    ip,
    parsedBody: parsedBody && (() => parsedBody(request)),
  });
}

/**
 * One route with a handler of your own, which is given the input. Bad input never reaches it.
 *
 * @example
 * app.post('/users', handle(spec, (input, req, res) => res.json({ name: input.name })));
 */
export function handle<S extends ServedSpec>(
  spec: S,
  handler: Handler<S>,
  options?: BindOptions<Request>,
): RequestHandler;
/** One route that runs the endpoint's advices and `execute`, and sends the result. */
export function handle(endpoint: Executable, options?: BindOptions<Request>): RequestHandler;
export function handle(
  spec: Spec,
  second?: Handler<Spec> | BindOptions<Request>,
  third?: BindOptions<Request>,
): RequestHandler {
  const bound = bind(spec, second, third, neutral);
  return async (request, response, next) => {
    // Express matches the path as it was sent, so "/files/../x" would pass for a file.
    if (hasDotSegments(request.baseUrl + pathOf(request.url))) {
      next('route');
      return;
    }
    try {
      const result = await bound.serve(request, response, request.params, [request, response]);
      if ('reply' in result) sendReply(response, result.reply);
    } catch (error) {
      // Express 4 does not look at a handler's promise. Given nothing, it would go on to the next.
      next(error ?? new Error('Rejected promise'));
    } finally {
      discardAfterReply(request, response);
    }
  };
}

/** All of an engine's routes: `app.use('/api', mount(engine))`. Other paths are passed on. */
export function mount<User = unknown>(
  engine: AnyEngine<User>,
  options: ServeOptions<Request, NoInfer<User>> = {},
): RequestHandler {
  const internals = checkServeOptions('mount()', engine, options);
  const { caller } = options;
  return (request, response, next) => {
    const send = (reply: Sendable): void => {
      sendReply(response, reply);
    };
    const path = pathUnder(request.baseUrl, pathOf(request.url));
    const exchange = exchangeFor(neutral(request, options), [request, response], request, caller);
    const sent = path === undefined ? undefined : dispatch(internals, path, exchange, send);
    if (sent === undefined) next();
    return sent?.catch(next).finally(() => {
      discardAfterReply(request, response);
    });
  };
}
