import { assertOption } from '../errors/options.js';
import type { Reply } from '../pipeline/contracts.js';
import { orAfter } from '../support/awaitable.js';
import { pull, type AnyStream, type Puller } from '../support/streams.js';
import { ChunkReader } from './chunks.js';

/** A reply as adapters are given it. Its body is undefined if it is a stream that is not to be sent. */
export type Sendable = Reply<string | Uint8Array | ReplyStream | undefined>;

export const EVENTS_TYPE = 'text/event-stream';

/** How long a HEAD, or the headers of an event stream, wait for the first byte or a failure. */
export const PATIENCE_MS = 100;

export interface StreamListener {
  /** For a failure after the first byte. */
  readonly onFailure: (error: unknown) => void;
  readonly onCancel: () => void;
  /** Nothing more will be sent. It is not told of a failure in `start`, which another reply follows. */
  readonly onEnd: () => void;
}

/** The body of a reply, as bytes that are pulled no faster than they are sent. */
export class ReplyStream {
  private readonly source: Puller;
  private readonly chunks: ChunkReader;
  private ahead: Promise<Uint8Array | undefined> | undefined;
  private startsEmpty = false;
  private isOver = false;
  private size = 0;

  constructor(
    body: AnyStream,
    /** From its Content-Length, or else NaN. */
    private readonly length: number,
    private readonly listener: StreamListener,
  ) {
    this.source = pull(body);
    this.chunks = new ChunkReader(this.source);
  }

  /**
   * Waits for the first bytes, and rejects if the source fails before them. With `patience`, the
   * headers are not held back for longer than that.
   */
  async start(patience?: number): Promise<void> {
    const first = (this.ahead = this.read()).then(() => true);
    this.startsEmpty = !(await (patience === undefined ? first : orAfter(patience, first)));
  }

  /** The next bytes; undefined at the end. If it rejects, the adapter must break the connection. */
  async next(): Promise<Uint8Array | undefined> {
    const { ahead, startsEmpty } = this;
    this.startsEmpty = false;
    if (startsEmpty) return new Uint8Array();
    this.ahead = undefined;
    try {
      const bytes = await (ahead ?? this.read());
      if (this.isOver) this.listener.onEnd();
      return bytes;
    } catch (error) {
      this.listener.onEnd();
      this.listener.onFailure(error);
      throw error;
    }
  }

  cancel(): void {
    if (!this.isOver) {
      this.isOver = true;
      this.source.cancel();
      this.listener.onCancel();
    }
    this.listener.onEnd();
  }

  private async read(): Promise<Uint8Array | undefined> {
    try {
      const bytes = await this.readSome();
      this.size += bytes?.length ?? 0;
      // The last bytes wait for the end, since a reply that has them all looks complete.
      const isLast = bytes === undefined || this.size >= this.length;
      if (!isLast) return bytes;
      const hasMore = bytes !== undefined && (await this.readSome()) !== undefined;
      const isRight = Number.isNaN(this.length) || (this.size === this.length && !hasMore);
      assertOption(
        isRight || this.isOver,
        'The stream of a reply is not as long as its Content-Length',
      );
      this.isOver = true;
      return bytes;
    } catch (error) {
      // A source that was cancelled may well fail, and nobody is left to tell.
      if (this.isOver) return undefined;
      this.isOver = true;
      this.source.cancel();
      throw error;
    }
  }

  private async readSome(): Promise<Uint8Array | undefined> {
    while (!this.isOver) {
      const bytes = await this.chunks.next();
      if (bytes?.length !== 0) return bytes;
    }
    return undefined;
  }
}
