import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest, preParsingHookHandler } from 'fastify';
import { problemReply } from '../../engine/replies.js';
import type { FinishReply } from '../../engine/setup.js';
import type { ParsedBodyOption } from '../../http/parsed-body.js';
import { besideEarlier, checked, hasBody } from '../../http/reply.js';
import type { HttpRequest } from '../../http/request.js';
import { noParserFor } from '../../parsers/choose.js';
import type { Reply } from '../../pipeline/contracts.js';
import { parsersOf } from '../../pipeline/parsers-of.js';
import type { Spec } from '../../pipeline/spec.js';
import { isSafeInput, jsonData, sealedValues } from '../../seal/seal.js';
import { isError } from '../../support/built-ins.js';
import { fromMessage } from '../incoming/message.js';
import { discardAfterReply, discardWithConnection } from '../uploads/clean-up.js';

const PAYLOAD = Symbol('payload');

/** As a route's own hook it runs last, and so sees what the app's hooks made of the body. */
export const keepPayload: preParsingHookHandler = (request, _reply, payload, done) => {
  if (payload !== request.raw) {
    // It may fail before we come to read it, and an error that nobody hears ends the process.
    payload.on('error', () => undefined);
    Object.assign(request, { [PAYLOAD]: payload });
  }
  done(null, payload);
};

/** A plugin is a scope of its own, so other routes keep their parsers. */
export function leaveBodiesUnread(
  scope: FastifyInstance,
  specFor: (request: FastifyRequest) => Spec | undefined,
  finish: FinishReply = checked,
): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _payload, done) => {
    done(null);
  });
  scope.setErrorHandler((error, request, reply) => {
    // Fastify refuses a malformed Content-Type before any parser or handler is asked.
    const code = isError(error) && 'code' in error ? error.code : undefined;
    const spec = code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE' ? specFor(request) : undefined;
    if (spec === undefined) throw error;
    const unsupported = noParserFor(request.headers['content-type'] ?? '', parsersOf(spec));
    return send(reply, finish(problemReply(unsupported.toProblem()), unsupported));
  });
}

export function neutral(
  request: FastifyRequest & { readonly [PAYLOAD]?: Readable },
  { parsedBody }: ParsedBodyOption<FastifyRequest>,
): HttpRequest {
  const { raw, originalUrl: url, ip } = request;
  return fromMessage(raw, {
    url,
    ip,
    holder: request,
    stream: request[PAYLOAD],
    parsedBody: parsedBody && (() => parsedBody(request)),
  });
}

export function send(reply: FastifyReply, ours: Reply): FastifyReply {
  // As bytes, so that Fastify neither serialises it again nor adds a charset.
  const body = hasBody(ours) && ours.body.length > 0 ? Buffer.from(ours.body) : undefined;
  for (const [given, value] of Object.entries(ours.headers)) {
    const name = given.toLowerCase();
    // Fastify itself adds a cookie to the earlier ones.
    const earlier = name === 'set-cookie' ? undefined : reply.getHeader(name);
    void reply.header(name, besideEarlier(name, value, earlier));
  }
  return reply.code(ours.status).send(body);
}

/** Has a handler reply as it would on a route of Fastify's own. */
export async function runHandler(handler: () => unknown, reply: FastifyReply): Promise<unknown> {
  const sendPlain = reply.send.bind(reply);
  const state = { isSending: false };
  const sendAny = (payload: unknown): FastifyReply => {
    state.isSending = true;
    // If the client leaves, a promise that waits for `reply` never settles.
    discardWithConnection(reply.request.raw);
    return sendPlain(sendable(payload));
  };
  Object.assign(reply, { send: sendAny });
  const returned = handler();
  const result = await returned;
  discardAfterReply(reply.request.raw, reply.raw);
  // If we gave undefined, Fastify would send an empty reply at once. `reply` is a thenable.
  const repliesItself = returned === undefined || (result === undefined && state.isSending);
  return repliesItself ? reply : result;
}

/** Fastify asks whatever it sends whether it is a stream, and a SafeInput would throw at that. */
function sendable(payload: unknown): unknown {
  const values = isSafeInput(payload) ? sealedValues(payload) : undefined;
  return values ? jsonData(values) : payload;
}

export function notFound(reply: FastifyReply): FastifyReply {
  reply.callNotFound();
  return reply;
}

/** Fastify 4 does not list its methods. */
export function methodsOf({
  supportedMethods,
}: {
  readonly supportedMethods?: string[];
}): string[] {
  return supportedMethods ?? ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT'];
}
