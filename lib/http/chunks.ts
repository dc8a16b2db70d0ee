import { SpecError } from '../errors/programmer-errors.js';
import { isBytes } from '../support/built-ins.js';
import { concatenated } from '../support/bytes.js';
import { afterTurn } from '../support/after-turn.js';
import type { Next, Puller } from '../support/streams.js';

/** Chunks are joined until they are about this long. */
const FULL = 16 * 1024;

/** How long a source that is always ready may keep other requests waiting. */
const TIME_SLICE_MS = 2;

/**
 * So many chunks in a row must have come quickly before any is joined. Asking for one more runs the
 * source's code, and an event must not wait for the work that follows it.
 */
const BURST = 16;

const encoder = new TextEncoder();

export function chunkAsBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return encoder.encode(chunk);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  throw new SpecError(
    'A stream must give text or bytes; to send data piece by piece, use events()',
  );
}

/** Reads a source as bytes. It joins the small chunks that are ready, and gives way to other work. */
export class ChunkReader {
  /** What was asked for to join the last chunks, and did not. */
  private waiting: Promise<Next> | undefined;
  private sliceEnd = performance.now() + TIME_SLICE_MS;
  private quickInARow = 0;

  constructor(private readonly source: Puller) {}

  /** Undefined at the end. The bytes may be empty. */
  async next(): Promise<Uint8Array | undefined> {
    if (performance.now() > this.sliceEnd) {
      await new Promise<void>(afterTurn);
      this.sliceEnd = performance.now() + TIME_SLICE_MS;
    }
    const asked = performance.now();
    const pending = this.waiting ?? this.source.next();
    this.waiting = undefined;
    const { done, value } = await pending;
    if (done) return undefined;
    this.quickInARow = performance.now() - asked < TIME_SLICE_MS ? this.quickInARow + 1 : 0;
    return this.quickInARow > BURST && isSmall(value) ? this.joined(value) : chunkAsBytes(value);
  }

  private async joined(first: Chunk): Promise<Uint8Array> {
    const batch = new Batch();
    let wake: ((next?: Next) => void) | undefined;
    const stopWaiting = (): void => wake?.();
    batch.add(first);
    while (batch.size < FULL && performance.now() <= this.sliceEnd) {
      // What is not there by the next turn of the event loop is not ready.
      if (wake === undefined) afterTurn(stopWaiting);
      const pending = (this.waiting = this.source.next());
      const next = await new Promise<Next | undefined>((resolve) => {
        wake = resolve;
        pending.then(resolve, () => {
          resolve(undefined);
        });
      });
      if (next === undefined || next.done || !isSmall(next.value)) break;
      this.waiting = undefined;
      batch.add(next.value);
    }
    return batch.bytes();
  }
}

type Chunk = string | Uint8Array;

function isSmall(chunk: unknown): chunk is Chunk {
  return (typeof chunk === 'string' || isBytes(chunk)) && chunk.length < FULL;
}

/** Text is joined as text, since encoding a line costs more than making it. */
class Batch {
  size = 0;
  private readonly pieces: Uint8Array[] = [];
  private text = '';

  add(chunk: Chunk): void {
    this.size += Math.max(chunk.length, 1);
    if (typeof chunk === 'string') {
      this.text += chunk;
      return;
    }
    if (this.text !== '') this.pieces.push(encoder.encode(this.text));
    this.text = '';
    // A source may fill the same buffer again.
    this.pieces.push(new Uint8Array(chunk));
  }

  bytes(): Uint8Array {
    const last = encoder.encode(this.text);
    return this.pieces.length === 0 ? last : concatenated([...this.pieces, last]);
  }
}
