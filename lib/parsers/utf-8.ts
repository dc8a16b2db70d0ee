import { bytesOfByteString } from '../support/bytes.js';
import { runtime } from '../support/runtime.js';

interface NodeBuffer {
  isAscii(bytes: Uint8Array): boolean;
  readonly Buffer: {
    from(memory: ArrayBuffer): { toString(as: string, from: number, to: number): string };
  };
}

const SHORTEST_NARROWED = 512;
const LONGEST_NARROWED = 64 * 1024;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

// Sound: this is Node's own module, or undefined in a runtime without it.
const node = runtime.process?.getBuiltinModule?.('buffer') as NodeBuffer | undefined;
const scratch = new DataView(new ArrayBuffer(LONGEST_NARROWED));
const latin1 = node?.Buffer.from(scratch.buffer);

/** Keeps a byte-order mark, and throws on bytes that are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  const worthTrying = bytes.length >= SHORTEST_NARROWED && bytes.length <= LONGEST_NARROWED;
  const length = worthTrying && node?.isAscii(bytes) === false ? narrow(bytes) : undefined;
  return length && latin1 ? latin1.toString('latin1', 0, length) : decoder.decode(bytes);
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
    for (; at + 4 <= length; at += 4, written += 4) {
      const four = source.getInt32(at, true);
      if ((four & 0x80808080) !== 0) break;
      scratch.setInt32(written, four, true);
    }
    if (at === length) break;
    let code = source.getUint8(at++);
    if (code >= 0x80) {
      const next = at < length ? source.getUint8(at++) : 0;
      if ((code !== 0xc2 && code !== 0xc3) || (next & 0xc0) !== 0x80) return undefined;
      code = ((code & 0x03) << 6) | (next & 0x3f);
    }
    scratch.setUint8(written++, code);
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
