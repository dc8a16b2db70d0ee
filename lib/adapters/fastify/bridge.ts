import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest, preParsingHookHandler } from 'fastify';
import type { Settings } from '../../engine/setup/options.js';
import { problemReply } from '../../engine/responders/problem.js';
import type { InputError } from '../../errors/input-error.js';
import { assertOption } from '../../errors/options.js';
import { localeInfoIn } from '../../errors/wording.js';
import { languageHeaders } from '../../http/languages.js';
import type { ParsedBodyOption } from '../../http/parsed-body.js';
import { ReplyStream, type Sendable } from '../../http/reply-stream.js';
import { besideEarlier, hasBody } from '../../http/reply.js';
import type { HttpRequest } from '../../http/request.js';
import { noParserFor } from '../../parsers/choose.js';
import { parsersOf } from '../../pipeline/parsers-of.js';
import type { Spec } from '../../pipeline/spec.js';
import { isSafeInput, jsonData, sealedValues } from '../../seal/seal.js';
import type { Awaitable } from '../../support/awaitable.js';
import { isError } from '../../support/built-ins.js';
import { isStreamable } from '../../support/streams.js';
import { JsonText } from '../../validation/results/json-text.js';
import type { Presenter } from '../../validation/results/present.js';
import { MessageRequest } from '../incoming/message.js';
import { isForbidden, readableOf } from '../incoming/send-reply.js';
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

type ReplyTo = (
  error: InputError,
  request: FastifyRequest,
  reply: FastifyReply,
) => Awaitable<Sendable>;

/** A plugin is a scope of its own, so other routes keep their parsers. */
export function leaveBodiesUnread(
  scope: FastifyInstance,
  specFor: (request: FastifyRequest) => Spec | undefined,
  replyTo: ReplyTo,
): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _payload, done) => {
    done(null);
  });
  scope.setErrorHandler(async (error, request, reply) => {
    // Fastify refuses a malformed Content-Type before any parser or handler is asked.
    const code = isError(error) && 'code' in error ? error.code : undefined;
    const spec = code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE' ? specFor(request) : undefined;
    if (spec === undefined) throw error;
    const unsupported = noParserFor(request.headers['content-type'] ?? '', parsersOf(spec));
    return send(reply, await replyTo(unsupported, request, reply));
  });
}

export function refusalBy(settings: Settings): ReplyTo {
  return (error, { headers }) => {
    const messages = settings.chooseLanguage?.(headers['accept-language']);
    const problem = error.toProblem({ messages });
    return settings.finish(problemReply(problem, languageHeaders(localeInfoIn(messages))), error);
  };
}

export function neutral(
  request: FastifyRequest & { readonly [PAYLOAD]?: Readable },
  { parsedBody }: ParsedBodyOption<FastifyRequest>,
): HttpRequest {
  const { raw, originalUrl: url, ip } = request;
  return new MessageRequest(raw, {
    url,
    ip,
    holder: request,
    stream: request[PAYLOAD],
    parsedBody: parsedBody && (() => parsedBody(request)),
  });
}

function payloadOf({ body }: Sendable, reply: FastifyReply): Readable | Buffer | undefined {
  if (body instanceof ReplyStream) return readableOf(body, reply.raw);
  // For a HEAD, Fastify would state a length of 0 for nothing, but leaves that of a stream alone.
  if (body === undefined) return Readable.from([]);
  // As bytes, so that Fastify neither serialises it again nor adds a charset.
  return body.length > 0 ? Buffer.from(body) : undefined;
}

export function send(reply: FastifyReply, ours: Sendable): FastifyReply {
  const body = hasBody(ours) ? payloadOf(ours, reply) : undefined;
  for (const [name, value] of Object.entries(ours.headers)) {
    if (isForbidden(name, reply.raw)) continue;
    // Fastify itself adds a cookie to the earlier ones.
    const earlier = name === 'set-cookie' ? undefined : reply.getHeader(name);
    void reply.header(name, besideEarlier(name, value, earlier));
  }
  return reply.code(ours.status).send(body);
}

/** Has a handler reply as it would on a route of Fastify's own. */
export async function runHandler(
  handler: () => unknown,
  reply: FastifyReply,
  present: Presenter | undefined,
): Promise<unknown> {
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
  if (repliesItself) return reply;
  // `returns` describes success, and a handler may return an error's body as well.
  if (present === undefined || reply.statusCode >= 300) return result;
  const shown = present(result);
  assertOption(!isStreamable(shown), 'A handler that returns a stream cannot have "returns"');
  if (shown === undefined && reply.statusCode === 200) void reply.code(204);
  // As data, so that the app's own hooks and serializer still see it.
  return shown instanceof JsonText ? JSON.parse(shown.text) : shown;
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
