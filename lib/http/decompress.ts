import { bodyErrors } from '../errors/request-errors.js';
import { isError } from '../support/built-ins.js';
import { collect } from '../support/bytes.js';
import { builtInModule, type Zlib } from '../support/runtime.js';

/** The bytes, or undefined as soon as there are more than a limit. */
type Limited = Promise<Uint8Array | undefined>;

/** Other bytes do not inflate this far without an error. */
const LOOKS_COMPRESSED = 256 * 1024;
const LARGEST_BUFFER = 2 ** 31 - 1;

/** The codings that a Content-Encoding header lists. */
export function codingsIn(header: string): string[] {
  return header
    .split(',')
    .map((coding) =>
      coding
        .trim()
        .toLowerCase()
        .replace(/^x-gzip$/, 'gzip'),
    )
    .filter((coding) => coding !== '' && coding !== 'identity');
}

/** Throws a 415 for an unknown coding, or for several. */
export async function decompressed(bytes: Uint8Array, header: string, limit: number): Limited {
  const [encoding, another] = codingsIn(header);
  if (encoding === undefined) return bytes;
  const zlib = builtInModule('zlib');
  // The web's DecompressionStream has no brotli in most runtimes.
  const accepted = zlib ? ['gzip', 'deflate', 'br'] : ['gzip', 'deflate'];
  if (another !== undefined || !accepted.includes(encoding)) {
    throw bodyErrors.encoding('Content-Encoding', accepted);
  }
  try {
    return await (zlib
      ? withZlib(zlib, encoding, bytes, limit)
      : withStream(encoding, bytes, limit));
  } catch {
    throw bodyErrors.badCompression(encoding);
  }
}

/**
 * For bytes that other code may have decompressed already, leaving the headers as they were.
 * Gives the same bytes back if it has.
 */
export async function decompressedIfNeeded(
  bytes: Uint8Array,
  header: string,
  statedLength: string | null | undefined,
  limit: number,
): Limited {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return decompressed(bytes, header, limit);
  if (Number(statedLength ?? bytes.length) !== bytes.length) return bytes;
  // Deflate and brotli have no signature, so only trying tells.
  return decompressed(bytes, header, limit).catch(() => bytes);
}

/** Whether the bytes could be the start of a longer body in deflate or brotli. */
export async function startsAs(encoding: string, start: Uint8Array): Promise<boolean> {
  const zlib = builtInModule('zlib');
  if (zlib === undefined) return encoding === 'deflate' && !isRawDeflate(start);
  return withZlib(zlib, encoding, start, LOOKS_COMPRESSED).then(
    () => true,
    (error: unknown) => isError(error) && 'code' in error && error.code === 'Z_BUF_ERROR',
  );
}

/** Some clients leave the zlib wrapper off "deflate". */
function isRawDeflate([first = 0, second = 0]: Uint8Array): boolean {
  return (first & 0x0f) !== 8 || (first * 256 + second) % 31 !== 0;
}

function withZlib(zlib: Zlib, encoding: string, bytes: Uint8Array, limit: number): Limited {
  const inflate = isRawDeflate(bytes) ? zlib.inflateRaw : zlib.inflate;
  const run = { gzip: zlib.gunzip, br: zlib.brotliDecompress }[encoding] ?? inflate;
  const maxOutputLength = Math.min(Math.max(limit, 1), LARGEST_BUFFER);
  return new Promise((resolve, reject) => {
    run(bytes, { maxOutputLength, info: true }, (error, result) => {
      if (error?.code === 'ERR_BUFFER_TOO_LARGE') resolve(undefined);
      else if (error) reject(error);
      // zlib passes over whatever follows the end of its stream.
      else if (result.engine.bytesWritten < bytes.length) reject(new Error('trailing bytes'));
      else resolve(result.buffer);
    });
  });
}

function withStream(encoding: string, bytes: Uint8Array, limit: number): Limited {
  const deflate = isRawDeflate(bytes) ? 'deflate-raw' : 'deflate';
  const decompression = new DecompressionStream(encoding === 'gzip' ? 'gzip' : deflate);
  return collect(new Blob([bytes]).stream().pipeThrough(decompression), limit);
}
