import { EventEmitter, once } from 'node:events';
import { nextTick } from 'node:process';
import { resultAsJson } from '../../engine/responders/problem.js';
import { isBytes, isResponse } from '../../support/built-ins.js';
import { iterable, pull, streamIn } from '../../support/streams.js';

export interface Output {
  write(text: string | Uint8Array): unknown;
}

const failures = new WeakMap<Output, NodeJS.ErrnoException | undefined>();

/** The listener stays, since a write may fail long after it was made. */
function listenTo(stream: Output & EventEmitter): void {
  if (failures.has(stream)) return;
  failures.set(stream, undefined);
  stream.on('error', (error: Error) => failures.set(stream, error));
}

/** Gives false if the reader has gone, as `head` does once it has enough. Other failures reject. */
export async function print(output: Output, text: string | Uint8Array): Promise<boolean> {
  if (output instanceof EventEmitter) listenTo(output);
  await output.write(text);
  // A stream of the user's may be read only when the command has ended, and so would never drain.
  if (output === process.stdout && process.stdout.writableNeedDrain) {
    await once(process.stdout, 'drain').catch(() => undefined);
  }
  // A stream tells of a failure in the next tick.
  await new Promise(nextTick);
  const failure = failures.get(output);
  if (failure === undefined) return true;
  if (failure.code === 'EPIPE') return false;
  throw failure;
}

/** Text and bytes are printed as they are. Other results are JSON, and other items of a stream lines of it. */
export async function printResult(output: Output, result: unknown): Promise<void> {
  const stream = streamIn(result);
  if (stream === undefined) {
    if (result === undefined || isResponse(result)) return;
    await print(output, typeof result === 'string' ? `${result}\n` : asOutput(result, 2));
    return;
  }
  // Leaving this loop cancels the stream.
  for await (const item of iterable(pull(stream))) {
    if (!(await print(output, asOutput(item)))) break;
  }
}

function asOutput(item: unknown, indent?: number): string | Uint8Array {
  if (typeof item === 'string') return item;
  if (item instanceof ArrayBuffer) return new Uint8Array(item);
  return isBytes(item) ? item : `${resultAsJson(item ?? null, indent)}\n`;
}
