import { bytesOfByteString } from '../support/bytes.js';
import { builtInModule, runtime } from '../support/runtime.js';

const SHORTEST_NARROWED = 512;
const LONGEST_NARROWED = 64 * 1024;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const scratch = new DataView(new ArrayBuffer(LONGEST_NARROWED));

let isAscii: ((bytes: Uint8Array) => boolean) | undefined;

/** Keeps a byte-order mark, and throws on bytes that are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  const { Buffer } = runtime;
  if (Buffer === undefined) return decoder.decode(bytes);
  if (bytes.length >= SHORTEST_NARROWED && bytes.length <= LONGEST_NARROWED) {
    isAscii ??= builtInModule('buffer')?.isAscii ?? (() => true);
    const length = isAscii(bytes) ? undefined : narrow(bytes);
    if (length !== undefined) return Buffer.from(scratch.buffer, 0, length).toString('latin1');
  } else if (bytes.length < SHORTEST_NARROWED && Buffer.isBuffer(bytes)) {
    // Half the cost for a short text. It replaces bad bytes, so a replacement needs a second look.
    const text = bytes.toString();
    if (!text.includes('\ufffd')) return text;
  }
  return decoder.decode(bytes);
}

/**
 * One "é" puts V8's decoder on a slow path for all the rest. So text within Latin-1 is copied to
 * `scratch`, a byte a character. Gives its length, or undefined for any other bytes.
 */
function narrow(bytes: Uint8Array): number | undefined {
  const { length } = bytes;
  const source = new DataView(bytes.buffer, bytes.byteOffset, length);
  let written = 0;
  for (let at = 0; at < length;) {
    for (; at + 8 <= length; at += 8, written += 8) {
      const low = source.getInt32(at, true);
      const high = source.getInt32(at + 4, true);
      if (((low | high) & 0x80808080) !== 0) break;
      scratch.setInt32(written, low, true);
      scratch.setInt32(written + 4, high, true);
    }
    while (at < length && source.getUint8(at) < 0x80) {
      scratch.setUint8(written++, source.getUint8(at++));
    }
    if (at === length) break;
    const lead = source.getUint8(at++);
    const next = at < length ? source.getUint8(at++) : 0;
    if ((lead !== 0xc2 && lead !== 0xc3) || (next & 0xc0) !== 0x80) return undefined;
    scratch.setUint8(written++, ((lead & 0x03) << 6) | (next & 0x3f));
  }
  return written;
}

/** Undefined for bytes that are not UTF-8. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return decodeUtf8(bytes);
  } catch {
    return undefined;
  }
}

const LATIN_1_ONLY = /^[^\u0100-\uffff]*$/;
const LEAD_BYTE = /[\u00c2-\u00f4]/;

/** Servers give each byte of a header as a character. Bytes that spell UTF-8 were meant as that. */
export function headerText(text: string): string {
  if (!LEAD_BYTE.test(text) || !LATIN_1_ONLY.test(text)) return text;
  return asUtf8(bytesOfByteString(text)) ?? text;
}
