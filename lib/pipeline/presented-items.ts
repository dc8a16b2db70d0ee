import { andThen } from '../support/awaitable.js';
import {
  iterable,
  keepErrorForReader,
  pull,
  type AnyStream,
  type Next,
} from '../support/streams.js';

/** A stream whose items go through `returns` as they are read. */
export class PresentedItems implements AsyncIterable<unknown> {
  constructor(
    readonly whole: AnyStream,
    readonly present: (item: unknown) => unknown,
  ) {
    keepErrorForReader(whole);
  }

  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    const items = pull(this.whole);
    const next = async (): Promise<Next> => {
      const item = await items.next();
      if (item.done) return item;
      return andThen(this.present(item.value), (value) => ({ done: false, value }));
    };
    return iterable({ ...items, next })[Symbol.asyncIterator]();
  }
}
