import { keepHandled } from './awaitable.js';
import { isBlob, isGenerator, isResponse } from './built-ins.js';
import { valuesWithin } from './plain.js';
import { afterTicks } from './runtime.js';

// One way to read and to cancel web streams, Node's streams, async iterables and Blobs.

export type AnyStream = ReadableStream | AsyncIterable<unknown> | Blob;

export interface Next {
  readonly done?: boolean | undefined;
  readonly value?: unknown;
}

export interface Puller {
  next(): Promise<Next>;
  /** Takes effect also while `next` waits, except in a generator. */
  readonly cancel: () => void;
}

interface NodeStream {
  readonly errored?: unknown;
  readonly readableFlowing?: boolean | null;
  destroy(error?: unknown): unknown;
  on(event: 'error', listener: (error: unknown) => void): unknown;
  listeners?(event: 'error'): unknown[];
}

const ignore = (): undefined => undefined;

/** False for what is surely no stream, Blob or Response. It asks only for symbols, which a SafeInput does not mind. */
export function mayBeExotic(value: unknown): value is object {
  return (
    typeof value === 'object' &&
    value !== null &&
    (Symbol.asyncIterator in value || Symbol.toStringTag in value)
  );
}

export function isStreamable(value: unknown): value is AnyStream {
  return (
    mayBeExotic(value) && (Symbol.asyncIterator in value || isBlob(value) || 'getReader' in value)
  );
}

/** The stream that a result is, or has as its body. */
export function streamIn(result: unknown): AnyStream | undefined {
  if (!mayBeExotic(result)) return undefined;
  if (isGenerator(result)) return itemsOf(result);
  const stream = isResponse(result) ? result.body : result;
  return isStreamable(stream) ? stream : undefined;
}

// eslint-disable-next-line @typescript-eslint/require-await -- it only makes a generator asynchronous
async function* itemsOf(generator: Generator): AsyncIterable<unknown> {
  yield* generator;
}

function isNodeStream(stream: AnyStream): stream is AnyStream & NodeStream {
  return 'pipe' in stream && 'destroy' in stream;
}

/** A Node stream's error ends the process if nobody listens. Its reader is still told of it later. */
export function keepErrorForReader(value: unknown): void {
  if (!isStreamable(value) || !isNodeStream(value)) return;
  if (!value.listeners?.('error').includes(ignore)) value.on('error', ignore);
}

/** Node's `pipe()` does not pass an error on, so the reader of `target` would wait for ever. */
export function passErrorOn(source: AnyStream, target: AnyStream): void {
  if (!isNodeStream(source) || !isNodeStream(target) || !('write' in target)) return;
  const isPiped = typeof source.readableFlowing === 'boolean';
  if (!isPiped || source.listeners?.('error').some((listener) => listener !== ignore)) return;
  if (source.errored) target.destroy(source.errored);
  else source.on('error', (error) => target.destroy(error));
}

/** How to cancel each stream that we have opened, since it may not be opened twice. */
const opened = new WeakMap<AnyStream, () => void>();

export function pull(given: AnyStream): Puller {
  const stream = isBlob(given) ? given.stream() : given;
  const puller = open(stream);
  // Any other iterable may be shared by several readers, each of which cancels its own iterator.
  const hasOneReader = 'getReader' in stream || 'next' in stream || isNodeStream(stream);
  opened.set(stream, hasOneReader ? puller.cancel : ignore);
  return puller;
}

function open(stream: Exclude<AnyStream, Blob>): Puller {
  if ('getReader' in stream) {
    const reader = stream.getReader();
    // Node's Readable.toWeb() ends the process if it is cancelled in the tick of a read.
    const cancel = afterTicks.bind(undefined, () => void reader.cancel().catch(ignore));
    return { next: () => reader.read(), cancel };
  }
  keepErrorForReader(stream);
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: async () => iterator.next(),
    cancel() {
      if (isNodeStream(stream)) stream.destroy();
      else {
        Promise.resolve()
          .then(() => iterator.return?.())
          .catch(ignore);
      }
    },
  };
}

/** The reverse of `pull`. Unlike a generator, it passes a cancellation on while it waits. */
export function iterable<Item>(puller: Puller): AsyncIterable<Item> {
  const iterator = {
    next: () => puller.next(),
    return(): Promise<Next> {
      puller.cancel();
      return Promise.resolve({ done: true });
    },
  };
  // Sound: whoever names the items' type has made the puller give those.
  return { [Symbol.asyncIterator]: () => iterator as AsyncIterator<Item> };
}

/** Lets go of a stream that will not be read. Any other value is left alone. */
export function cancelStream(value: unknown): undefined {
  try {
    const stream = streamIn(value);
    if (stream && !isBlob(stream)) (opened.get(stream) ?? pull(stream).cancel)();
  } catch {
    // Other code has locked it, and only that can let go of it.
  }
}

/** For a result that cannot be sent. No promise or stream inside it may end the process. */
export function discard(result: unknown): void {
  for (const value of valuesWithin(result)) {
    keepHandled(value);
    cancelStream(value);
  }
}
