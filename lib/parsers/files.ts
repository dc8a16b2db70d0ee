import { assertOption } from '../errors/options.js';
import { requestErrors } from '../errors/request-errors.js';
import { ByteCollector, concatenated } from '../support/bytes.js';
import { isFile } from '../support/built-ins.js';
import { isList, isPlainObject } from '../support/plain.js';
import { Body } from './body.js';
import { NOT_A_MEDIA_TYPE, parseContentType } from './content-type.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { inMediaRange } from './media-range.js';

// A File can be read only asynchronously, and validation is synchronous. So whoever has a file's
// bytes leaves here what a field may need of them.

/** Enough for any signature. */
const LEADING_BYTES = 64;

interface Known {
  readonly leading: Uint8Array;
  /** For JSON, since a browser can label a part as that only by sending it as a file. */
  readonly text: (() => string) | undefined;
}

/** A cache of what has been read, since the files may be the user's own. */
const known = new WeakMap<File, Known>();

export function isJsonType(contentType: string): boolean {
  const { mediaType } = parseContentType(contentType);
  return mediaType === 'application/json' || inMediaRange(mediaType, '*/*+json');
}

export function leadingBytesIn(pieces: readonly Uint8Array[]): Uint8Array {
  const start = pieces.slice(0, LEADING_BYTES).map((piece) => piece.subarray(0, LEADING_BYTES));
  return concatenated(start).slice(0, LEADING_BYTES);
}

/** `pieces` are the file's bytes, or at least its first ones. */
export function remember(file: File, pieces: readonly Uint8Array[], contentType = file.type): File {
  const isWhole = pieces.reduce((size, piece) => size + piece.length, 0) === file.size;
  known.set(file, {
    leading: leadingBytesIn(pieces),
    text: isWhole && isJsonType(contentType) ? jsonReader(pieces, contentType) : undefined,
  });
  return file;
}

/** A separate function, so that its closure holds the bytes of JSON files only. */
function jsonReader(pieces: readonly Uint8Array[], contentType: string): () => string {
  return () => new Body(concatenated(pieces), contentType, DEFAULT_LIMITS).text();
}

/** A file with the sender's type. Fetch reads a comma as the start of another, and a File drops one that is not ASCII. */
export function fileOf(
  content: readonly (Uint8Array | Blob)[],
  name: string,
  contentType: string,
): File {
  const { mediaType } = parseContentType(contentType);
  const bare = mediaType === NOT_A_MEDIA_TYPE ? '' : mediaType;
  return new File([...content], name, { type: /,|[^ -~]/.test(contentType) ? bare : contentType });
}

/** Takes a file's bytes as they come. */
export interface FileSink {
  write(bytes: Uint8Array): void;
  end(): void;
  toFile(name: string): File;
}

export function memorySink(contentType: string): FileSink {
  const collector = new ByteCollector();
  return {
    write: (bytes) => {
      collector.add(bytes);
    },
    end: () => undefined,
    toFile: (name) =>
      remember(fileOf(collector.pieces(), name, contentType), collector.pieces(), contentType),
  };
}

export function isUnread(file: File): boolean {
  return !known.has(file);
}

function knownOf(file: File): Known {
  const found = known.get(file);
  assertOption(found !== undefined, 'The content of a File from memory needs validateAsync()');
  return found;
}

export function leadingBytesOf(file: File): Uint8Array {
  return knownOf(file).leading;
}

export function textOfUpload(value: unknown, mostBytes = Infinity): string | undefined {
  if (!isFile(value) || !isJsonType(value.type)) return undefined;
  if (value.size > mostBytes) throw requestErrors.limit('bytes', mostBytes);
  return knownOf(value).text?.();
}

/** For JSON.stringify: shows the values that it would throw on, or write as `{}`. */
export function showingFiles(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  return isFile(value) ? `[file of ${value.size} bytes]` : value;
}

/** The files in data from memory that nobody has told us about. */
export function unreadFiles(value: unknown, seen = new Set<unknown>()): File[] {
  if (seen.has(value)) return [];
  if (isList(value) || isPlainObject(value)) {
    seen.add(value);
    return Object.values(value).flatMap((child) => unreadFiles(child, seen));
  }
  return isFile(value) && isUnread(value) ? [value] : [];
}

export async function readFiles(files: readonly File[], limits: Limits): Promise<void> {
  for (const file of files) {
    const needed =
      isJsonType(file.type) && file.size <= limits.bytes ? file : file.slice(0, LEADING_BYTES);
    remember(file, [new Uint8Array(await needed.arrayBuffer())]);
  }
}
