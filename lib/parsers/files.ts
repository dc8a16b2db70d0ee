import { assertOption } from '../errors/options.js';
import { requestErrors } from '../errors/request-errors.js';
import { isFile } from '../support/built-ins.js';
import { ByteCollector, concatenated } from '../support/bytes.js';
import { isList, isPlainObject } from '../support/plain.js';
import { textOfBytes } from './body.js';
import { NOT_A_MEDIA_TYPE, parseContentType } from './content-type.js';
import type { Limits } from './limits.js';
import { inMediaRange } from './media-range.js';

// A File can be read only asynchronously, and validation is synchronous. So whoever has a file's
// bytes leaves here what a field may need of them.

/** Enough for any signature, after the padding that some files have before it. */
const LEADING_BYTES = 4096;

export const UNKNOWN_TYPE = 'application/octet-stream';

interface Known {
  /** The Content-Type as it was sent. It is empty if there was none. */
  readonly label: string;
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
  let wanted = LEADING_BYTES;
  const start = pieces.flatMap((piece) => {
    const taken = piece.subarray(0, wanted);
    wanted -= taken.length;
    return taken.length > 0 ? [taken] : [];
  });
  return concatenated(start);
}

/** `pieces` are the file's bytes, or at least its first ones. */
export function remember(file: File, pieces: readonly Uint8Array[], contentType = file.type): File {
  const isWhole = pieces.reduce((size, piece) => size + piece.length, 0) === file.size;
  known.set(file, {
    label: contentType,
    leading: leadingBytesIn(pieces),
    text: isWhole && isJsonType(contentType) ? jsonReader(pieces, contentType) : undefined,
  });
  return file;
}

/** A separate function, so that its closure holds the bytes of JSON files only. */
function jsonReader(pieces: readonly Uint8Array[], contentType: string): () => string {
  return () => textOfBytes(concatenated(pieces), parseContentType(contentType));
}

/** The `type` for a File. Fetch reads a comma as the start of another, and a File drops one that is not ASCII. */
export function fileTypeFor(contentType: string): string {
  // RFC 7578 gives this to a part with no type.
  if (contentType === '') return 'text/plain';
  if (!/,|[^ -~]/.test(contentType)) return contentType;
  const { mediaType } = parseContentType(contentType);
  return mediaType === NOT_A_MEDIA_TYPE ? '' : mediaType;
}

export function fileOf(content: readonly Uint8Array[], name: string, contentType: string): File {
  return new File([...content], name, { type: fileTypeFor(contentType) });
}

/** The media type that its sender gave a file; empty if none. */
export function labelOf(file: File): string {
  return parseContentType(known.get(file)?.label ?? file.type).mediaType;
}

/** The method of a File that knows better how to copy itself, such as one on the disk. */
export const WITH_TYPE = Symbol('with type');

/** The same content and name under another type. */
export function withFileType(
  file: File & { [WITH_TYPE]?(type: string): File },
  type: string,
): File {
  const { name, lastModified } = file;
  const copy = file[WITH_TYPE]?.(type) ?? new File([file], name, { type, lastModified });
  const facts = known.get(file);
  if (facts) known.set(copy, { ...facts, label: type });
  return copy;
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
