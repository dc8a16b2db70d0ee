import { orAfter } from '../../support/awaitable.js';
import { pull, streamIn } from '../../support/streams.js';

const ITEMS_READ = 10;
const PATIENCE_MS = 5;

/** Reads the start of a result that is a stream. It may never end, and fails only as it is read. */
export async function readSome(result: unknown): Promise<unknown[]> {
  const stream = streamIn(result);
  if (stream === undefined) return [];
  const items = pull(stream);
  const read: unknown[] = [];
  try {
    while (read.length < ITEMS_READ) {
      const next = await orAfter(PATIENCE_MS, items.next());
      if (next === undefined || next.done) break;
      read.push(next.value);
    }
  } finally {
    items.cancel();
  }
  return read;
}
