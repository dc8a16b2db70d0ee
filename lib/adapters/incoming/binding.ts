import { planOf } from '../../binding/plan.js';
import { answer } from '../../engine/serve/answer.js';
import { callerFrom } from '../../engine/request/caller.js';
import type { ServeOptions } from '../../engine/serve/dispatch.js';
import { refusalReply } from '../../engine/responders/problem.js';
import { operationFor } from '../../engine/setup/operation.js';
import { Settings } from '../../engine/setup/options.js';
import { InputError } from '../../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { assertLanguages, type LanguagesOption } from '../../http/languages.js';
import { assertParsedBodyFits } from '../../http/parsed-body.js';
import { readRequest } from '../../http/read-request.js';
import type { Sendable } from '../../http/reply-stream.js';
import { besideEarlier } from '../../http/reply.js';
import type { HttpRequest } from '../../http/request.js';
import type { SafeInput } from '../../pipeline/input-spec.js';
import type { Sources } from '../../pipeline/sources.js';
import type { Spec } from '../../pipeline/spec.js';
import { exchangeFor } from './message.js';
import type { NodeRequest, NodeResponse } from './node-types.js';

export interface BindOptions<Request> extends ServeOptions<Request>, LanguagesOption {
  /** Given to lookups and `execute`. */
  readonly services?: unknown;
}

type Handler<S, Request, Response> = (
  input: SafeInput<S>,
  request: Request,
  response: Response,
) => unknown;

/** Gives our own reply, or what the user's handler returned. Other exceptions are the framework's. */
type Bound<Request, Response> = (
  request: Request,
  response: Response,
  path: Sources['path'],
  raw: readonly [NodeRequest, NodeResponse],
) => Promise<{ reply: Sendable } | { returned: unknown }>;

/** Binds one spec to a route that a framework has matched. */
export function bind<S extends Spec, Request, Response>(
  spec: S,
  second: Handler<S, Request, Response> | BindOptions<Request> | undefined,
  third: BindOptions<Request> | undefined,
  neutral: (request: Request, options: BindOptions<Request>) => HttpRequest,
): Bound<Request, Response> {
  const options = (typeof second === 'function' ? third : second) ?? {};
  assertKnownOptions('A route', options, ['caller', 'services', 'parsedBody', 'languages']);
  assertParsedBodyFits(options.parsedBody, [spec]);
  const wrap = (request: Request): HttpRequest => neutral(request, options);
  planOf(spec);
  return typeof second === 'function'
    ? withHandler(spec, second, options, wrap)
    : withExecute(spec, options, wrap);
}

function withHandler<S extends Spec, Request, Response>(
  spec: S,
  handler: Handler<S, Request, Response>,
  { caller, services, languages }: BindOptions<Request>,
  wrap: (request: Request) => HttpRequest,
): Bound<Request, Response> {
  assertLanguages(languages);
  assertOption(
    !spec.advices?.length,
    "An endpoint's advices run around its execute(), so a handler of your own would skip them",
  );
  return async (request, response, path) => {
    const neutral = wrap(request);
    const { user, context, language, ip = neutral.ip } = callerFrom(await caller?.(request));
    let input: SafeInput<S>;
    try {
      const sources = { path, user, context, ip };
      input = await readRequest(neutral, spec, { ...sources, services, languages, language });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { reply: refusalReply(error) };
    }
    return { returned: await handler(input, request, response) };
  };
}

function withExecute<Request>(
  spec: Spec,
  { caller, services, languages }: BindOptions<Request>,
  wrap: (request: Request) => HttpRequest,
): Bound<Request, unknown> {
  const operation = operationFor(
    spec.route ?? 'route',
    spec,
    new Settings({ services, languages }),
  );
  return (request, _response, path, raw) => {
    const neutral = wrap(request);
    const shows = neutral.method === 'GET' || neutral.method === 'HEAD';
    const exchange = exchangeFor(neutral, raw, request, caller);
    // The framework's own error handler answers, and its reply needs these headers too.
    const rethrow = (error: unknown): never => {
      const [, response] = raw;
      for (const [name, value] of Object.entries(exchange.headers ?? {})) {
        if (!response.headersSent) {
          response.setHeader(name, besideEarlier(name, value, response.getHeader(name)));
        }
      }
      throw error;
    };
    const called = shows ? (operation.form ?? operation) : operation;
    return answer(called, exchange, () => path, { send: (reply) => ({ reply }), rethrow });
  };
}
