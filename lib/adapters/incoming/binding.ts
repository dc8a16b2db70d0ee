import type { Exchange } from '../../engine/request/exchange.js';
import { answer, refuse, type ReplySink } from '../../engine/serve/answer.js';
import type { ServeOptions } from '../../engine/serve/dispatch.js';
import { operationFor, validationFor } from '../../engine/setup/operation.js';
import { Settings } from '../../engine/setup/options.js';
import { InputError, withStack } from '../../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import type { LanguagesOption } from '../../http/languages.js';
import { assertParsedBodyFits } from '../../http/parsed-body.js';
import type { Sendable } from '../../http/reply-stream.js';
import { besideEarlier } from '../../http/reply.js';
import type { HttpRequest } from '../../http/request.js';
import type { SafeInput } from '../../pipeline/input-spec.js';
import type { Sources } from '../../pipeline/sources.js';
import type { Spec } from '../../pipeline/spec.js';
import { exchangeFor } from './message.js';
import type { NodeRequest, NodeResponse } from './node-types.js';

export interface BindOptions<Request> extends ServeOptions<Request>, LanguagesOption {
  /** Given to `verify`, lookups and `execute`. */
  readonly services?: unknown;
  /** Gives an InputError to the framework's error handler, in place of answering it. */
  readonly passErrors?: boolean;
}

type Handler<S, Request, Response> = (
  input: SafeInput<S>,
  request: Request,
  response: Response,
) => unknown;

interface Valid<S> {
  readonly input: SafeInput<S>;
}

type Raw = readonly [NodeRequest, NodeResponse];

/** One route. An exception that it does not answer is the framework's. */
interface Bound<Request, Response> {
  /** Gives our own reply, or what the user's handler returned. */
  serve(
    request: Request,
    response: Response,
    path: Sources['path'],
    raw: Raw,
  ): Promise<{ reply: Sendable } | { returned: unknown }>;
  /** Gives the reply to an error that the framework found by itself. */
  refuse(request: Request, raw: Raw, error: InputError): Promise<{ reply: Sendable }>;
}

/** Binds one spec to a route that a framework has matched. */
export function bind<S extends Spec, Request, Response>(
  spec: S,
  second: Handler<S, Request, Response> | BindOptions<Request> | undefined,
  third: BindOptions<Request> | undefined,
  neutral: (request: Request, options: BindOptions<Request>) => HttpRequest,
): Bound<Request, Response> {
  const options = (typeof second === 'function' ? third : second) ?? {};
  assertKnownOptions('A route', options, [
    'caller',
    'services',
    'parsedBody',
    'languages',
    'passErrors',
  ]);
  assertParsedBodyFits(options.parsedBody, [spec]);
  const { caller, services, languages, passErrors = false } = options;
  assertOption(typeof passErrors === 'boolean', '"passErrors" must be true or false');
  const settings = new Settings({ services, languages });
  const handler = typeof second === 'function' ? second : undefined;
  const operation = (handler ? validationFor : operationFor)(spec.route ?? 'route', spec, settings);
  // Beside a handler of the user's, only bad input is ours to answer.
  const passes = (error: unknown): boolean =>
    error instanceof InputError ? passErrors : handler !== undefined;

  const sinkFor = (exchange: Exchange, [, response]: Raw): ReplySink<{ reply: Sendable }> => ({
    send: (reply) => ({ reply }),
    rethrow: (error) => rethrow(error, exchange, response),
    passes,
  });

  return {
    async serve(request, response, path, raw) {
      const neutralRequest = neutral(request, options);
      if (handler === undefined) {
        const exchange = exchangeFor(neutralRequest, raw, request, caller);
        const shows = neutralRequest.method === 'GET' || neutralRequest.method === 'HEAD';
        const called = shows ? (operation.form ?? operation) : operation;
        return answer(called, exchange, () => path, sinkFor(exchange, raw));
      }
      // Whatever the hook throws, even an InputError, is the app's own to handle.
      const known = await caller?.(request);
      const exchange = exchangeFor(neutralRequest, raw, request, () => known);
      const answered = await answer<{ reply: Sendable } | Valid<S>>(
        operation,
        exchange,
        () => path,
        {
          ...sinkFor(exchange, raw),
          // Sound: that is the result of this operation.
          accept: (result) => result as Valid<S>,
        },
      );
      if ('reply' in answered) return answered;
      return { returned: await handler(answered.input, request, response) };
    },
    refuse(request, raw, error) {
      const exchange = exchangeFor(neutral(request, options), raw, request, undefined);
      return refuse(operation, exchange, error, sinkFor(exchange, raw));
    },
  };
}

/** The framework's own error handler answers, and its reply needs our headers too. */
function rethrow(error: unknown, { headers = {} }: Exchange, response: NodeResponse): never {
  for (const [name, value] of Object.entries(response.headersSent ? {} : headers)) {
    response.setHeader(name, besideEarlier(name, value, response.getHeader(name)));
  }
  throw error instanceof InputError ? withStack(error) : error;
}
