import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import { parseRoute } from '../binding/route.js';
import { internalsOf, type AnyEngine } from '../engine/engine.js';
import { dispatch, type ServeOptions } from '../engine/http.js';
import { problemReply } from '../engine/responders.js';
import type { Executable } from '../engine/setup.js';
import { assertKnownOptions } from '../errors/options.js';
import { pathOf } from '../http/paths.js';
import { hasBody } from '../http/reply.js';
import type { HttpRequest } from '../http/request.js';
import { noParserFor } from '../parsers/choose.js';
import type { Reply } from '../pipeline/contracts.js';
import { parsersOf } from '../pipeline/endpoint.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import type { Spec } from '../pipeline/spec.js';
import { membersOf } from '../seal/members.js';
import { isSafeInput, jsonData, sealedValues } from '../seal/seal.js';
import { bind, type BindOptions } from './incoming/binding.js';
import { fromMessage } from './incoming/message.js';

type Handler<S> = (input: SafeInput<S>, request: FastifyRequest, reply: FastifyReply) => unknown;

const payloads = new WeakMap<FastifyRequest, Readable>();

/** A plugin is a scope of its own, so other routes keep their parsers. */
function leaveBodiesUnread(
  scope: FastifyInstance,
  specFor: (request: FastifyRequest) => Spec | undefined,
): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (request, payload, done) => {
    payloads.set(request, payload);
    done(null);
  });
  scope.setErrorHandler((error, request, reply) => {
    // Fastify refuses a malformed Content-Type before any parser or handler is asked.
    const code = error instanceof Error && 'code' in error ? error.code : undefined;
    const spec = code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE' ? specFor(request) : undefined;
    if (spec === undefined) throw error;
    const refusal = noParserFor(request.headers['content-type'] ?? '', parsersOf(spec));
    return send(reply, problemReply(refusal.toProblem()));
  });
}

function neutral(request: FastifyRequest): HttpRequest {
  const { raw, originalUrl: url, ip } = request;
  return fromMessage(raw, { url, ip, holder: request, stream: payloads.get(request) });
}

function send(reply: FastifyReply, ours: Reply): FastifyReply {
  // As bytes, so that Fastify neither serialises it again nor adds a charset.
  const body = hasBody(ours) && ours.body.length > 0 ? Buffer.from(ours.body) : undefined;
  for (const [name, value] of Object.entries(ours.headers)) void reply.header(name, value);
  return reply.code(ours.status).send(body);
}

/** Fastify asks whatever it sends whether it is a stream, and a SafeInput would throw at that. */
function letSendSafeInput(reply: FastifyReply): void {
  const sendPlain = reply.send.bind(reply);
  const sendAny = (payload: unknown): FastifyReply => {
    const values = isSafeInput(payload) ? sealedValues(payload) : undefined;
    return sendPlain(values ? jsonData(values) : payload);
  };
  Object.assign(reply, { send: sendAny });
}

/** One route with a handler of your own: `app.register(route('POST /users', spec, handler))`. */
export function route<S extends Spec>(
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
  const { method, path } = parseRoute(methodAndPath);
  const bound = bind(spec, second, third);
  return (scope, _options, done) => {
    leaveBodiesUnread(scope, () => spec);
    scope.route({
      method,
      url: path,
      async handler(request, reply) {
        letSendSafeInput(reply);
        const result = await bound(request, reply, neutral(request), membersOf(request.params));
        return 'reply' in result ? send(reply, result.reply) : result.returned;
      },
    });
    done();
  };
}

/** All of an engine's routes: `app.register(mount(engine), { prefix: '/api' })`. */
export function mount(
  engine: AnyEngine,
  options: ServeOptions<FastifyRequest> = {},
): FastifyPluginCallback {
  assertKnownOptions('mount()', options, ['caller']);
  const { router } = internalsOf(engine);
  const { caller } = options;
  return (scope, _options, done) => {
    // By segments, since a prefix may hold parameters.
    const prefixSegments = scope.prefix.split('/').filter((segment) => segment !== '').length;
    const pathIn = (request: FastifyRequest): string =>
      `/${pathOf(request.url)
        .split('/')
        .slice(prefixSegments + 1)
        .join('/')}`;
    leaveBodiesUnread(scope, (request) => router.find(request.method, pathIn(request))?.entry.spec);
    const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
      const identify = caller && (() => caller(request));
      const answer = dispatch(router, pathIn(request), { request: neutral(request), identify });
      if (answer) return send(reply, await answer);
      reply.callNotFound();
      return reply;
    };
    // The wildcard does not match the bare prefix. Routes that the app already has stay its own.
    for (const url of scope.prefix === '' ? ['/*'] : ['', '/*']) {
      const isFree = (method: string): boolean =>
        !scope.hasRoute({ method, url: scope.prefix + url });
      const method = scope.supportedMethods.filter(isFree);
      scope.route({ method, url, handler, exposeHeadRoute: false });
    }
    done();
  };
}
