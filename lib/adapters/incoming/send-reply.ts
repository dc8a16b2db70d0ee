import { Buffer } from 'node:buffer';
import { OutgoingMessage, ServerResponse, type OutgoingHttpHeaders } from 'node:http';
import { Readable, type Writable } from 'node:stream';
import { ReplyStream, type Sendable } from '../../http/reply-stream.js';
import { besideEarlier, hasBody, isAdditive, isAscii, isWhole } from '../../http/reply.js';
import { connectionOf } from '../uploads/clean-up.js';
import type { NodeRequest, NodeResponse } from './node-types.js';

/** Does nothing if something else, such as a timeout, has answered in the meantime. */
export function sendReply(response: NodeResponse, reply: Sendable): void {
  const body = hasBody(reply) ? reply.body : undefined;
  if (response.headersSent) {
    if (body instanceof ReplyStream) body.cancel();
    return;
  }
  const headers: OutgoingHttpHeaders = {};
  for (const name in reply.headers) {
    if (isForbidden(name, response)) continue;
    const earlier = isAdditive(name) ? response.getHeader(name) : undefined;
    headers[name] = besideEarlier(name, reply.headers[name] ?? '', earlier);
  }
  // Set by hand, since Node leaves it out of a reply to HEAD.
  const length = isWhole(body) ? Buffer.byteLength(body) : undefined;
  if (length !== undefined) headers['content-length'] = String(length);
  try {
    response.writeHead(reply.status, headers);
    if (body instanceof ReplyStream) readableOf(body, response).pipe(response);
    else if (typeof body !== 'string') response.end(body ?? '', 'latin1');
    // ASCII is the same in both encodings, and as Latin-1 it is merely copied.
    else if (body.length === length) endWith(response, body, 'latin1');
    else if (hasAsciiHead(response, headers)) endWith(response, body, 'utf8');
    else response.end(Buffer.from(body));
  } catch (error) {
    if (body instanceof ReplyStream) body.cancel();
    makeWayForAnother(response, Object.keys(headers));
    throw error;
  }
}

/** Whether no middleware or monitor has replaced the methods that we would use in an unusual way. */
function isUnwatched({
  write,
  end,
  writeHead,
}: Record<'write' | 'end' | 'writeHead', unknown>): boolean {
  const usual = OutgoingMessage.prototype;
  return (
    write === usual.write && end === usual.end && writeHead === ServerResponse.prototype.writeHead
  );
}

/** `end(body)` adds an empty write to the body's, and two cost a good deal more than one. */
function endWith(response: NodeResponse, body: string, encoding: BufferEncoding): void {
  if (body === '' || !isUnwatched(response)) {
    response.end(body, encoding);
    return;
  }
  const plain: Writable = response;
  plain.cork();
  plain.write(body, encoding);
  plain.uncork();
  plain.end();
}

/** With what other middleware has put there. False if that cannot be known. */
function hasAsciiHead(response: NodeResponse, ours: OutgoingHttpHeaders): boolean {
  if (!isUnwatched(response) || !isAscii(response.statusMessage)) return false;
  for (const name in ours) if (!isAscii(ours[name])) return false;
  return response.getHeaderNames().every((name) => isAscii(response.getHeader(name)));
}

/** HTTP/2 has no such header, and Node would print a warning. */
export function isForbidden(name: string, response: NodeResponse): boolean {
  return name === 'connection' && 'stream' in response;
}

function makeWayForAnother(response: NodeResponse, names: readonly string[]): void {
  if (response.headersSent) response.destroy();
  else for (const name of names) response.removeHeader(name);
}

/** In object mode, since an empty chunk is what sends the headers of a stream that is still silent. */
export function readableOf(body: ReplyStream, response: NodeResponse): Readable {
  return new Readable({
    objectMode: true,
    highWaterMark: 1,
    read() {
      body.next().then(
        (bytes) => this.push(bytes ?? null),
        // After what was written has gone out.
        () => setImmediate(breakOff, response),
      );
    },
    destroy(error, done) {
      body.cancel();
      done(error);
    },
  });
}

/** Ends a reply in such a way that no client takes it for complete. */
function breakOff(response: NodeResponse): void {
  const { socket } = response;
  // Without an error, HTTP/2 would reset the stream as if all were well.
  if ('stream' in response) response.stream.destroy(new Error('The reply could not be completed'));
  // In HTTP/1.0, a connection that is merely closed is the end of the body.
  else if (
    response.req.httpVersion === '1.0' &&
    socket &&
    !('encrypted' in socket) &&
    socket.remoteAddress
  ) {
    socket.resetAndDestroy();
  } else response.destroy();
}

/** For a Connection's `onLeave`. */
export function whenClientLeaves(
  message: NodeRequest,
  response: NodeResponse,
  listener: () => void,
): void {
  const connection = connectionOf(message);
  if (connection.destroyed) {
    listener();
    return;
  }
  // A reply that waits behind another hears nothing when the client leaves, so both are watched.
  const onClose = (): void => {
    connection.off('close', onClose);
    if (!response.writableEnded) listener();
  };
  if (!response.socket) connection.once('close', onClose);
  response.once('close', onClose);
}
