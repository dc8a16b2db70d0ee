import { PATIENCE_MS } from '../../http/reply-stream.js';
import { cachedFor } from '../../support/bounded-cache.js';
import type { Next, Puller } from '../../support/streams.js';

export interface FeedOptions {
  /** Stands before all else. */
  readonly opening: string;
  /** Milliseconds of silence before a comment; 0 for none. */
  readonly heartbeat: number;
  /** Gives the last text, for a failure after the headers have gone. Without it, the feed fails. */
  readonly lastWords: ((error: unknown) => string) | undefined;
  /** Ends the feed, which then calls `onStop`. */
  readonly signal: AbortSignal | undefined;
  readonly onStop: () => void;
}

const COMMENT = ':\n\n';

/** One listener for all the feeds of a signal, since Node warns of a leak at the eleventh. */
const feedsOf = /* @__PURE__ */ cachedFor((signal: AbortSignal) => {
  const feeds = new Set<EventFeed>();
  signal.addEventListener('abort', () => {
    for (const feed of feeds) feed.cancel();
  });
  return feeds;
});

/** The text of an event stream: that of its events, and what stands before, between and after them. */
export class EventFeed implements Puller {
  private waiting: Promise<Next> | undefined;
  private wake: (() => void) | undefined;
  private isReady = false;
  private hasBegun = false;
  private isOver = false;

  constructor(
    private readonly events: Puller,
    private readonly options: FeedOptions,
  ) {
    const { signal } = options;
    if (signal?.aborted) this.cancel();
    else if (signal) feedsOf(signal).add(this);
  }

  async next(): Promise<Next> {
    const { opening, heartbeat, signal, onStop } = this.options;
    if (this.hasBegun) {
      const text = await this.textWithin(heartbeat, COMMENT);
      if (text === undefined && signal?.aborted) onStop();
      return { done: text === undefined, value: text };
    }
    // The opening waits as long as the headers do, so that an early failure still gets its status.
    const isBeatFirst = heartbeat > 0 && heartbeat <= PATIENCE_MS;
    const first = await (isBeatFirst
      ? this.textWithin(heartbeat, COMMENT)
      : this.textWithin(PATIENCE_MS, ''));
    this.hasBegun = true;
    return { value: opening + (first ?? '') };
  }

  readonly cancel = (): void => {
    const { signal } = this.options;
    if (signal) feedsOf(signal).delete(this);
    this.isOver = true;
    this.events.cancel();
    this.wake?.();
  };

  /** Undefined at the end. */
  private async textWithin(milliseconds: number, ifSilent: string): Promise<string | undefined> {
    if (!this.isOver) await this.readiness(milliseconds);
    if (this.isOver) return undefined;
    if (!this.isReady) return ifSilent;
    const ready = this.waiting;
    [this.waiting, this.isReady] = [undefined, false];
    try {
      const next = await ready;
      if (!next?.done) return String(next?.value);
      this.cancel();
      return undefined;
    } catch (error) {
      this.cancel();
      if (!this.hasBegun || !this.options.lastWords) throw error;
      return this.options.lastWords(error);
    }
  }

  private async readiness(milliseconds: number): Promise<void> {
    if (this.waiting === undefined) {
      // One listener for each event, however many heartbeats go by before it.
      const onSettled = (): void => {
        this.isReady = true;
        this.wake?.();
      };
      (this.waiting = this.events.next()).then(onSettled, onSettled);
    }
    if (this.isReady || this.isOver) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (milliseconds > 0) timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
  }
}
