import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, openAsBlob, type WriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { assertOption } from '../../errors/options.js';
import type { SpooledFile } from '../../http/request.js';
import { diskFile } from './disk-file.js';

/** How much may wait for the disk before the sender is held back. */
const HIGH_WATER_MARK = 512 * 1024;
export const PRIVATE = 0o600;

export function temporaryNameIn(directory: string): string {
  return join(directory, `safe-input-${randomUUID()}`);
}

/** One upload on the disk, under a name that owes nothing to its sender. */
export class TemporaryFile implements SpooledFile {
  failure: unknown;
  private readonly path: string;
  private readonly stream: WriteStream;
  private readonly closed: Promise<void>;
  private content: Blob | undefined;
  private removal: Promise<void> | undefined;

  constructor(directory: string) {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    this.path = temporaryNameIn(directory);
    const options = { flags: 'wx', mode: PRIVATE, highWaterMark: HIGH_WATER_MARK };
    this.stream = createWriteStream(this.path, options).on('error', (error) => {
      if (this.removal === undefined) this.failure = error;
    });
    this.closed = new Promise((resolve) => this.stream.once('close', resolve));
  }

  write(bytes: Uint8Array): void {
    this.stream.write(bytes);
  }

  end(): void {
    this.stream.end();
  }

  /** Something to wait for, if the disk is behind. */
  backlog(): Promise<void> | undefined {
    const { stream } = this;
    if (stream.closed) return undefined;
    if (stream.writableEnded) return this.closed;
    if (!stream.writableNeedDrain) return undefined;
    return new Promise((resolve) => {
      const done = (): void => {
        stream.off('drain', done).off('close', done);
        resolve();
      };
      stream.on('drain', done).on('close', done);
    });
  }

  async flush(): Promise<void> {
    await this.closed;
    try {
      if (this.removal === undefined) this.content = await openAsBlob(this.path);
    } catch (error) {
      this.failure ??= error;
    }
  }

  toFile(name: string, type: string): File {
    const { path, content, stream } = this;
    assertOption(content !== undefined, 'An upload was read before it was written');
    const isRemoved = (): boolean => this.removal !== undefined;
    const source = { path, content, size: stream.bytesWritten, isRemoved, isSaved: false };
    return diskFile(source, name, type);
  }

  discard(): void {
    void this.remove();
  }

  /** It never rejects: there is nobody left to tell. */
  remove(): Promise<void> {
    this.removal ??= this.closed.then(() => rm(this.path, { force: true })).catch(() => undefined);
    this.stream.destroy();
    return this.removal;
  }
}
