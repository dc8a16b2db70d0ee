import { allowanceFor, type FileAllowance } from '../binding/file-allowance.js';
import { ignoredInBody } from '../binding/ignored-pairs.js';
import type { Plan } from '../binding/plan.js';
import { parseContentType } from '../parsers/content-type.js';
import { documentType, isEmptyFile } from '../parsers/file-parser.js';
import { fileOf, fileTypeFor, leadingBytesIn, remember, type FileSink } from '../parsers/files.js';
import type { Limits } from '../parsers/limits.js';
import { MultipartReader } from '../parsers/multipart/reader.js';
import { abilitiesOf, isBuiltIn, withBlanksOf, type Parser } from '../parsers/parser.js';
import { tree, type Tree } from '../parsers/tree.js';
import { ByteCollector } from '../support/bytes.js';
import type { Spool, SpooledFile } from './request.js';

/** A smaller file costs less in memory than it would on the disk. */
const LARGEST_IN_MEMORY = 64 * 1024;

export function canStream(parser: Parser): boolean {
  const { multipart, givesFile = false } = abilitiesOf(parser);
  return isBuiltIn(parser) && (multipart !== undefined || givesFile);
}

/** Parses a body as it streams. Undefined if it has more than `limit` bytes. */
export async function receiveUploads(
  spool: Spool,
  parser: Parser,
  contentType: string,
  plan: Plan,
  limit: number,
): Promise<Tree | undefined> {
  const settings = abilitiesOf(parser).multipart;
  const sinkFor = (keys: readonly string[] | undefined, type: string): FileSink =>
    new Upload(spool, type, allowanceFor(plan, keys, type), plan.limits);
  let reader: Pick<MultipartReader, 'write' | 'end' | 'tree'> | undefined;
  const type = parseContentType(contentType);
  const start = (): NonNullable<typeof reader> =>
    settings
      ? new MultipartReader(withBlanksOf(parser, settings), type, plan.limits, (name, label) =>
          sinkFor(name && [...name.parents, name.key], label),
        )
      : asDocument(sinkFor([], documentType(contentType)));
  let received: Tree | undefined;
  try {
    const isWithinLimit = await spool.pump(limit, (chunk) => {
      (reader ??= start()).write(chunk);
    });
    if (!isWithinLimit) return undefined;
    if (isEmptyFile(parser, type.mediaType)) reader ??= start();
    reader?.end();
    await spool.flush();
    received =
      reader?.tree(ignoredInBody(plan)) ?? tree(undefined, parser.textual ? 'text' : 'typed');
    return received;
  } finally {
    if (received === undefined) await spool.discard();
  }
}

function asDocument(sink: FileSink): Pick<MultipartReader, 'write' | 'end' | 'tree'> {
  return {
    write: sink.write.bind(sink),
    end: sink.end.bind(sink),
    tree: () => tree(sink.toFile(''), 'typed'),
  };
}

/**
 * Keeps a file in memory while it is small, and then on the disk. Once no field can take it, it is
 * only measured, so that validation refuses or ignores it just as it would the whole file.
 */
class Upload implements FileSink {
  private size = 0;
  private start = new ByteCollector();
  private onDisk: SpooledFile | undefined;
  private readonly largestInMemory: number;

  constructor(
    private readonly spool: Spool,
    private readonly contentType: string,
    private readonly allowance: FileAllowance,
    limits: Limits,
  ) {
    this.largestInMemory = Math.max(LARGEST_IN_MEMORY, allowance.readsJson ? limits.bytes : 0);
  }

  write(bytes: Uint8Array): void {
    const wasSmall = this.size <= this.largestInMemory;
    this.size += bytes.length;
    if (wasSmall) this.start.add(bytes);
    if (this.size <= this.largestInMemory) return;
    const pieces = wasSmall ? this.keepOnlyLeadingBytes() : [bytes];
    if (this.size > this.allowance.maxBytes) {
      this.onDisk?.discard();
      this.onDisk = undefined;
    } else {
      this.onDisk ??= this.spool.create();
      for (const piece of pieces) this.onDisk.write(piece);
    }
  }

  end(): void {
    this.onDisk?.end();
  }

  toFile(name: string): File {
    const { contentType, size } = this;
    const pieces = this.start.pieces();
    const file =
      this.onDisk?.toFile(name, fileTypeFor(contentType)) ?? fileOf(pieces, name, contentType);
    // A file that was only measured has no more than its leading bytes.
    if (file.size !== size) Object.defineProperty(file, 'size', { value: size });
    return remember(file, pieces, contentType);
  }

  /** Gives all that was held. */
  private keepOnlyLeadingBytes(): readonly Uint8Array[] {
    const pieces = this.start.pieces();
    this.start = new ByteCollector();
    this.start.add(leadingBytesIn(pieces));
    return pieces;
  }
}
