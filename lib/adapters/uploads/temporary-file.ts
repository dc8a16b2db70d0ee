import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, openAsBlob, type WriteStream } from 'node:fs';
import { copyFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { assertOption } from '../../errors/options.js';
import type { SpooledFile } from '../../http/request.js';
import { isError } from '../../support/kinds.js';

/** How much may wait for the disk before the sender is held back. */
const HIGH_WATER_MARK = 512 * 1024;
const PRIVATE = 0o600;

const temporaryOf = new WeakMap<File, TemporaryFile>();

/** One upload on the disk, under a name that owes nothing to its sender. */
export class TemporaryFile implements SpooledFile {
  path: string;
  /** False once it has been moved into place. */
  isOurs = true;
  private readonly stream: WriteStream;
  private readonly closed: Promise<void>;
  private content: Blob | undefined;
  private removal: Promise<void> | undefined;

  constructor(directory: string, onError: (error: unknown) => void) {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    this.path = join(directory, `safe-input-${randomUUID()}`);
    const options = { flags: 'wx', mode: PRIVATE, highWaterMark: HIGH_WATER_MARK };
    this.stream = createWriteStream(this.path, options).on('error', (error) => {
      if (this.removal === undefined) onError(error);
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
    if (this.removal === undefined) this.content = await openAsBlob(this.path);
  }

  toFile(make: (content: Blob) => File): File {
    assertOption(this.content !== undefined, 'An upload was read before it was written');
    const file = make(this.content);
    temporaryOf.set(file, this);
    return file;
  }

  discard(): void {
    void this.remove();
  }

  /** It never rejects: there is nobody left to tell. */
  remove(): Promise<void> {
    this.removal ??= this.closed
      .then(() => (this.isOurs ? rm(this.path, { force: true }) : undefined))
      .catch(() => undefined);
    this.stream.destroy();
    return this.removal;
  }
}

/**
 * Puts an upload at `path`, replacing any file there. One that is on the same disk is moved without a
 * copy, and is then read from its new place, no longer through the File. Only its owner can read it.
 *
 * @example
 * await saveFile(input.video, join(videos, randomUUID()));
 */
export async function saveFile(file: File, path: string): Promise<void> {
  const temporary = temporaryOf.get(file);
  if (temporary === undefined) return writeFile(path, file.stream(), { mode: PRIVATE });
  if (!temporary.isOurs) return copyFile(temporary.path, path);
  try {
    await rename(temporary.path, path);
    Object.assign(temporary, { path, isOurs: false });
  } catch (error) {
    const isOtherDisk = isError(error) && 'code' in error && error.code === 'EXDEV';
    if (!isOtherDisk) throw error;
    await copyFile(temporary.path, path);
  }
}
