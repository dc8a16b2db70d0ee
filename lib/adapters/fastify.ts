import type { IncomingMessage } from 'node:http';
import type { FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import { planOf } from '../binding/plan.js';
import { parseRoute } from '../binding/route.js';
import { assertParametersAreRead } from '../binding/unmatchable-names.js';
import type { AnyEngine } from '../engine/engine.js';
import { dispatch, checkServeOptions, type ServeOptions } from '../engine/serve/dispatch.js';
import type { Executable } from '../engine/setup/modules.js';
import type { Match } from '../engine/setup/router.js';
import { hasDotSegments, pathOf, pathUnder } from '../http/paths.js';
import type { Sendable } from '../http/reply-stream.js';
import { headerText } from '../parsers/utf-8.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import { presenterOf } from '../pipeline/settings.js';
import type { Sources } from '../pipeline/sources.js';
import type { ServedSpec, Spec } from '../pipeline/spec.js';
import { membersOf } from '../seal/members.js';
import { mapValues } from '../support/plain.js';
import {
  keepPayload,
  leaveBodiesUnread,
  methodsOf,
  neutral,
  notFound,
  refusalBy,
  runHandler,
  send,
} from './fastify/bridge.js';
import { constraintsFor } from './fastify/constraint.js';
import { bind, type BindOptions } from './incoming/binding.js';
import { escapedTarget } from './incoming/head.js';
import { exchangeFor } from './incoming/message.js';
import { discardAfterReply } from './uploads/clean-up.js';

type Handler<S> = (input: SafeInput<S>, request: FastifyRequest, reply: FastifyReply) => unknown;

/** One route with a handler of your own: `app.register(route('POST /users', spec, handler))`. */
export function route<S extends ServedSpec>(
  methodAndPath: string,
  spec: S,
  handler: Handler<S>,
  options?: BindOptions<FastifyRequest>,
): FastifyPluginCallback;
/** One route that runs the endpoint's advices and `execute`, and sends the result. */
export function route(
  methodAndPath: string,
  endpoint: Executable,
  options?: BindOptions<FastifyRequest>,
): FastifyPluginCallback;
export function route(
  methodAndPath: string,
  spec: Spec,
  second?: Handler<Spec> | BindOptions<FastifyRequest>,
  third?: BindOptions<FastifyRequest>,
): FastifyPluginCallback {
  const parsed = parseRoute(methodAndPath);
  const present = typeof second === 'function' ? presenterOf(spec, { asJson: true }) : undefined;
  const given: Handler<Spec> | BindOptions<FastifyRequest> | undefined =
    typeof second === 'function'
      ? (input, request, reply) => runHandler(() => second(input, request, reply), reply, present)
      : second;
  const bound = bind(spec, given, third, neutral);
  assertParametersAreRead(parsed, planOf(spec).shape);
  return (scope, _options, done) => {
    leaveBodiesUnread(
      scope,
      () => spec,
      async (error, request, { raw }) =>
        (await bound.refuse(request, [request.raw, raw], error)).reply,
    );
    scope.route({
      method: parsed.method,
      url: parsed.path,
      preParsing: keepPayload,
      async handler(request, reply) {
        // Fastify matches the path as it was sent, so "/files/../x" would pass for a file.
        if (hasDotSegments(pathOf(request.url))) return notFound(reply);
        const result = await bound
          .serve(request, reply, parametersOf(request), [request.raw, reply.raw])
          .finally(() => {
            discardAfterReply(request.raw, reply.raw);
          });
        return 'reply' in result ? send(reply, result.reply) : result.returned;
      },
    });
    done();
  };
}

/** Fastify decodes escapes, but leaves the raw bytes that HTTP/2 lets through. */
function parametersOf({ params, raw, url }: FastifyRequest): Sources['path'] {
  const parameters = membersOf(params);
  if (parameters === undefined || escapedTarget(raw, url) === url) return parameters;
  return mapValues(parameters, (value) => (typeof value === 'string' ? headerText(value) : value));
}

/** All of an engine's routes: `app.register(mount(engine), { prefix: '/api' })`. */
export function mount<User = unknown>(
  engine: AnyEngine<User>,
  options: ServeOptions<FastifyRequest, NoInfer<User>> = {},
): FastifyPluginCallback {
  const internals = checkServeOptions('mount()', engine, options);
  const { router } = internals;
  const { caller } = options;
  return (scope, _options, done) => {
    const pathIn = pathBelow(scope.prefix);
    const match = (raw: IncomingMessage): Match | undefined => {
      const path = pathIn(raw);
      return path === undefined ? undefined : router.find(raw.method ?? '', path);
    };
    const claims = (raw: IncomingMessage): boolean => {
      const path = pathIn(raw);
      if (path === undefined || !router.knows(path)) return false;
      // A wrong method is ours to refuse, unless the app has a wildcard for it.
      const { method = '' } = raw;
      return (
        router.find(method, path) !== undefined ||
        !scope.hasRoute({ method, url: `${scope.prefix}/*` })
      );
    };
    const constraints = constraintsFor(scope, claims);
    leaveBodiesUnread(scope, ({ raw }) => match(raw)?.target.spec, refusalBy(internals.settings));
    const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
      const exchange = exchangeFor(
        neutral(request, options),
        [request.raw, reply.raw],
        request,
        caller,
      );
      const path = pathIn(request.raw);
      const answer = (ours: Sendable): FastifyReply => {
        discardAfterReply(request.raw, reply.raw);
        return send(reply, ours);
      };
      const sent = path === undefined ? undefined : dispatch(internals, path, exchange, answer);
      return sent ?? notFound(reply);
    };
    const methods = methodsOf(scope);
    const shared = { handler, constraints, preParsing: keepPayload, exposeHeadRoute: false };
    scope.route({ ...shared, method: methods, url: '/*' });
    if (scope.prefix !== '') {
      // The wildcard does not match the bare prefix. A route that the app has there stays its own.
      const isFree = (method: string): boolean => !scope.hasRoute({ method, url: scope.prefix });
      scope.route({ ...shared, method: methods.filter(isFree), url: '' });
    }
    done();
  };
}

/** By segments, since a prefix may hold parameters. */
function pathBelow(prefix: string): (raw: IncomingMessage) => string | undefined {
  const count = prefix.split('/').filter((segment) => segment !== '').length;
  const leading = new RegExp(`^(?:/[^/]*){0,${count}}`);
  return (raw) => {
    const path = pathOf(escapedTarget(raw, raw.url ?? '/'));
    const [base = ''] = leading.exec(path) ?? [];
    return pathUnder(base, path.slice(base.length) || '/');
  };
}
