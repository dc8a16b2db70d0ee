import type { Readable } from 'node:stream';
import type { Spool } from '../../http/request.js';
import type { NodeRequest } from '../incoming/node-types.js';
import { pump } from '../incoming/read-stream.js';
import { discardUploads, trackedFiles } from './clean-up.js';
import { TemporaryFile } from './temporary-file.js';

/** Writes one request's files into a directory. */
export class DiskSpool implements Spool {
  private readonly files: Set<TemporaryFile>;

  constructor(
    private readonly directory: string,
    private readonly stream: Readable,
    private readonly message: NodeRequest,
  ) {
    this.files = trackedFiles(message);
  }

  pump(limit: number, take: (chunk: Uint8Array) => void): Promise<boolean> {
    return pump(this.stream, this.message, limit, (chunk) => {
      this.assertNoFailure();
      take(chunk);
      const backlogs = [...this.files].flatMap((file) => file.backlog() ?? []);
      return backlogs.length === 0 ? undefined : Promise.all(backlogs);
    });
  }

  create(): TemporaryFile {
    try {
      const file = new TemporaryFile(this.directory);
      this.files.add(file);
      return file;
    } catch (cause) {
      throw unwritten(cause);
    }
  }

  async flush(): Promise<void> {
    await Promise.all(Array.from(this.files, (file) => file.flush()));
    this.assertNoFailure();
  }

  discard(): Promise<void> {
    return discardUploads(this.message);
  }

  private assertNoFailure(): void {
    for (const { failure } of this.files) if (failure !== undefined) throw unwritten(failure);
  }
}

/** A framework may show the message, so the path stays in the cause. */
function unwritten(cause: unknown): Error {
  return new Error('An upload could not be written to the disk', { cause });
}
