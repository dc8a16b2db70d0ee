import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { refusals } from '../../errors/request-faults.js';
import { LONGEST_DRAIN_MS, Linger, closesAfterReply } from '../draining.js';

/** Gives the bytes, or undefined as soon as there are more than `limit` of them. */
export function readStream(
  stream: Readable,
  message: IncomingMessage,
  limit: number,
): Promise<Uint8Array | undefined> {
  if (stream.destroyed) return Promise.reject(refusals.cutShort());
  if (Number(message.headers['content-length']) > limit) return discard(stream, message);
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] = [];
    let size = 0;
    let settled = false;
    const onData = (chunk: Buffer | string): void => {
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      size += bytes.length;
      chunks.push(bytes);
      if (size <= limit) return;
      settled = true;
      chunks = [];
      stream.off('data', onData);
      resolve(discard(stream, message));
    };
    const onAbort = (): void => {
      chunks = [];
      if (!settled) reject(refusals.cutShort());
    };
    stream.on('data', onData).on('error', onAbort).on('close', onAbort);
    stream.on('end', () => {
      if (!settled) resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, size));
      settled = true;
    });
    stream.resume();
  });
}

function discard(stream: Readable, message: IncomingMessage): Promise<undefined> {
  const deadline = setTimeout(() => stream.destroy(), LONGEST_DRAIN_MS).unref();
  stream.on('close', () => {
    clearTimeout(deadline);
  });
  stream.on('error', () => undefined).resume();
  const closes = closesAfterReply(message.headers.connection) || message.httpVersion === '1.0';
  if (!closes) return Promise.resolve(undefined);
  const linger = new Linger();
  stream.on('data', linger.extend).once('end', linger.end).once('close', linger.end);
  return linger.over;
}
