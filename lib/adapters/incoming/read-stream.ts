import { Buffer } from 'node:buffer';
import type { Readable } from 'node:stream';
import type { InputError } from '../../errors/input-error.js';
import { bodyErrors } from '../../errors/request-errors.js';
import { codingsIn } from '../../http/decompress.js';
import { ByteCollector } from '../../support/bytes.js';
import { LONGEST_DRAIN_MS, Linger, closesAfterReply } from '../draining.js';
import type { NodeRequest } from './node-types.js';

/** A reset HTTP/2 stream goes on to end as if all were well, and only this flag tells. */
export function wasAborted(message: NodeRequest): boolean {
  const flags: { readonly aborted: boolean } = message;
  // In HTTP/1 it is also set when the client leaves after sending all of its body.
  return flags.aborted && (message.httpVersionMajor === 2 || !message.complete);
}

/** Gives the bytes, or undefined as soon as there are more than `limit` of them. */
export function readStream(
  stream: Readable,
  message: NodeRequest,
  limit: number,
): Promise<Uint8Array | undefined> {
  const collector = new ByteCollector();
  const take = (chunk: Uint8Array): undefined => {
    collector.add(chunk);
  };
  return flow(stream, message, limit, take, () => joined(collector.pieces()));
}

/** Is given each chunk. It may throw, or give a promise to hold the sender back. */
type Take = (chunk: Uint8Array) => Promise<unknown> | undefined;

/** False as soon as there are more than `limit` bytes. */
export async function pump(
  stream: Readable,
  message: NodeRequest,
  limit: number,
  take: Take,
): Promise<boolean> {
  return (await flow(stream, message, limit, take, () => true)) ?? false;
}

/** `stream` is the message itself, or what a framework's hook has piped it into. */
function flow<Result>(
  stream: Readable,
  message: NodeRequest,
  limit: number,
  take: Take,
  finish: () => Result,
): Promise<Result | undefined> {
  if (stream.destroyed || wasAborted(message)) return Promise.reject(failureOf(stream, message));
  const statedLength = Number(message.headers['content-length']);
  if (statedLength > limit) return discard(stream, message);
  return new Promise((resolve, reject) => {
    let size = 0;
    let isOpen = true;
    const onData = (given: Uint8Array | string): void => {
      if (!isOpen) return;
      const chunk = typeof given === 'string' ? Buffer.from(given) : given;
      size += chunk.length;
      try {
        isOpen = size <= limit;
        if (!isOpen) resolve(discard(stream, message));
        else if (chunk.length > 0) holdBack(stream, take(chunk));
      } catch (error) {
        isOpen = false;
        resolve(
          discard(stream, message).then(() => {
            throw error;
          }),
        );
      }
    };
    const onFailure = (): void => {
      if (isOpen) reject(failureOf(stream, message));
      isOpen = false;
    };
    const onEnd = (): void => {
      if (!isOpen) return;
      isOpen = false;
      const isShort = stream === message && size < statedLength;
      if (isShort || wasAborted(message)) reject(bodyErrors.cutShort());
      else resolve(finish());
    };
    stream.on('data', onData).on('end', onEnd).on('error', onFailure).on('close', onFailure);
    if (stream !== message) {
      // A pipe does not pass an abort on.
      const source: Readable = message;
      source.on('close', () => {
        if (wasAborted(message)) onFailure();
      });
    }
    stream.resume();
  });
}

function holdBack(stream: Readable, until: Promise<unknown> | undefined): void {
  if (until === undefined) return;
  stream.pause();
  void until.then(() => stream.resume());
}

function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const [first] = pieces;
  return pieces.length === 1 && first instanceof Buffer ? first : Buffer.concat(pieces);
}

function failureOf(stream: Readable, message: NodeRequest): InputError {
  const [coding] = codingsIn(message.headers['content-encoding'] ?? '');
  const hookFailed = stream !== message && Boolean(stream.errored) && !wasAborted(message);
  const isKnown = coding !== undefined && /^\w{1,16}$/.test(coding);
  return hookFailed && isKnown ? bodyErrors.badCompression(coding) : bodyErrors.cutShort();
}

function discard(stream: Readable, message: NodeRequest): Promise<undefined> {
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
