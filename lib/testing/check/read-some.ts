import { orAfter } from '../../support/awaitable.js';
import { pull, streamIn } from '../../support/streams.js';

const ITEMS_READ = 10;
const PATIENCE_MS = 5;

/** Reads the start of a result that is a stream. It may never end, and fails only as it is read. */
export async function readSome(result: unknown): Promise<void> {
  const stream = streamIn(result);
  if (stream === undefined) return;
  const items = pull(stream);
  try {
    for (let count = 0; count < ITEMS_READ; count++) {
      const next = await orAfter(PATIENCE_MS, items.next());
      if (next === undefined || next.done) break;
    }
  } finally {
    items.cancel();
  }
}
