import type { Readable } from 'node:stream';
import type { Spool } from '../../http/request.js';
import type { NodeRequest } from '../incoming/node-types.js';
import { pump } from '../incoming/read-stream.js';
import { TemporaryFile } from './temporary-file.js';

/** Writes one request's files into a directory. */
export class DiskSpool implements Spool {
  private readonly files: TemporaryFile[] = [];
  private failure: Error | undefined;

  constructor(
    private readonly directory: string,
    private readonly stream: Readable,
    private readonly message: NodeRequest,
  ) {}

  pump(limit: number, take: (chunk: Uint8Array) => void): Promise<boolean> {
    return pump(this.stream, this.message, limit, (chunk) => {
      if (this.failure) throw this.failure;
      take(chunk);
      const backlogs = this.files.flatMap((file) => file.backlog() ?? []);
      return backlogs.length === 0 ? undefined : Promise.all(backlogs);
    });
  }

  create(): TemporaryFile {
    try {
      const file = new TemporaryFile(this.directory, (error) => this.fail(error));
      this.files.push(file);
      return file;
    } catch (error) {
      throw this.fail(error);
    }
  }

  async flush(): Promise<void> {
    await Promise.all(this.files.map((file) => file.flush())).catch((error: unknown) =>
      this.fail(error),
    );
    if (this.failure) throw this.failure;
  }

  async discard(): Promise<void> {
    await Promise.all(this.files.map((file) => file.remove()));
  }

  /** A framework may show the message, so the path stays in the cause. */
  private fail(cause: unknown): Error {
    return (this.failure ??= new Error('An upload could not be written to the disk', { cause }));
  }
}
