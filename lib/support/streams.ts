import { isBlob, isResponse } from './built-ins.js';

// One way to read and to cancel web streams, Node's streams, async iterables and Blobs.

export type AnyStream = ReadableStream | AsyncIterable<unknown> | Blob;

export interface Next {
  readonly done?: boolean | undefined;
  readonly value?: unknown;
}

export interface Puller {
  next(): Promise<Next>;
  /** Takes effect at once, also while `next` waits, except in a generator. */
  readonly cancel: () => void;
}

interface NodeStream {
  destroy(): unknown;
  on(event: 'error', listener: () => void): unknown;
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

/** Whether it holds something open until it is read or cancelled. */
export function isSource(value: unknown): boolean {
  return mayBeExotic(value) && (isResponse(value) || (isStreamable(value) && !isBlob(value)));
}

/** The stream that a result is, or has as its body. */
export function streamIn(result: unknown): AnyStream | undefined {
  const stream = isResponse(result) ? result.body : result;
  return isStreamable(stream) ? stream : undefined;
}

function isNodeStream(stream: AnyStream): stream is AnyStream & NodeStream {
  return 'pipe' in stream && 'destroy' in stream;
}

/** A Node stream's error ends the process if nobody listens. Its reader is still told of it later. */
export function keepErrorForReader(value: unknown): void {
  if (isStreamable(value) && isNodeStream(value)) value.on('error', ignore);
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
    return { next: () => reader.read(), cancel: () => void reader.cancel().catch(ignore) };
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
