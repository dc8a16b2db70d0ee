import {
  EVENTS_TYPE,
  PATIENCE_MS,
  ReplyStream,
  type Sendable,
  type StreamListener,
} from '../../http/reply-stream.js';
import { hasBody } from '../../http/reply.js';
import type { Reply, Streamable } from '../../pipeline/contracts.js';
import { isBlob } from '../../support/built-ins.js';
import type { Exchange } from '../request/exchange.js';

/** Such a failure can still be answered as any other exception of the call. */
export class FailedBeforeFirstByte extends Error {}

/** Waits until a reply that has a stream as its body can be sent. */
export async function startStream(
  reply: Reply<unknown>,
  source: Streamable,
  exchange: Exchange,
  listener: Omit<StreamListener, 'onCancel'>,
): Promise<Sendable> {
  const { status } = reply;
  const isHead = exchange.request.method === 'HEAD';
  const headers =
    isBlob(source) && hasBody(reply)
      ? { ...reply.headers, 'content-length': String(source.size) }
      : reply.headers;
  const length = isHead ? NaN : Number(headers['content-length']);
  const body = new ReplyStream(source, length, {
    ...listener,
    onCancel: exchange.abort.bind(exchange),
  });
  if (!hasBody(reply) || exchange.signal.aborted) body.cancel();
  exchange.signal.addEventListener('abort', body.cancel.bind(body));
  const isImpatient = isHead || String(headers['content-type']).startsWith(EVENTS_TYPE);
  await body.start(isImpatient ? PATIENCE_MS : undefined).catch((cause: unknown) => {
    throw new FailedBeforeFirstByte('The stream failed before its first byte', { cause });
  });
  if (hasBody(reply) && !isHead) return { status, headers, body };
  body.cancel();
  return { status, headers, body: undefined };
}
