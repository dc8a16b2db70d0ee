import loadCharsets from './packages/charsets.js';
import { bodyErrors, requestErrors } from '../errors/request-errors.js';
import { once } from '../support/bounded-cache.js';
import { byteString } from '../support/bytes.js';
import { decodeUtf8 } from './utf-8.js';

export const UTF_8 = 'utf-8';

/** The Encoding Standard reads these as windows-1252, which would let any byte pass. */
const ASCII_LABELS = ['us-ascii', 'ascii', 'ansi_x3.4-1968'];
const ASCII = 'us-ascii';
const STRICT = { fatal: true, ignoreBOM: true };

const encoder = /* @__PURE__ */ new TextEncoder();
const charsets = once(loadCharsets);

/** The standard name for a charset's label. */
export function charsetNamed(label: string): string {
  if (label === UTF_8 || /^utf-?8$/i.test(label)) return UTF_8;
  if (ASCII_LABELS.includes(label.trim().toLowerCase())) return ASCII;
  const name = charsets().normalizeEncoding(label);
  if (name === null || name === 'replacement') throw requestErrors.charset(label);
  return name;
}

/** The one charset that the values of a form's own field name. Blank ones say nothing. */
export function charsetFromField(field: string, labels: readonly string[]): string {
  const [charset = UTF_8, other] = new Set(
    labels.filter((label) => label !== '').map(charsetNamed),
  );
  if (other !== undefined) throw bodyErrors.badName(field, 'gives more than one charset');
  return charset;
}

export function isUtf16(charset: string): boolean {
  return charset.startsWith('utf-16');
}

/** The charset that a byte-order mark announces. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  const first = bytes[0];
  if (first === 0xef) return bytes[1] === 0xbb && bytes[2] === 0xbf ? UTF_8 : undefined;
  if (first === 0xfe) return bytes[1] === 0xff ? 'utf-16be' : undefined;
  if (first === 0xff && bytes[1] === 0xfe) {
    if (bytes[2] === 0 && bytes[3] === 0) throw requestErrors.charset('UTF-32');
    return 'utf-16le';
  }
  if (first === 0 && bytes[1] === 0 && bytes[2] === 0xfe) throw requestErrors.charset('UTF-32');
  return undefined;
}

/** Decodes all of the bytes, a byte-order mark included, or refuses them. */
export function decode(bytes: Uint8Array, charset: string): string {
  if (charset === ASCII) {
    if (bytes.some((byte) => byte > 0x7f)) throw requestErrors.badBytes(charset);
    return byteString(bytes);
  }
  // Node's own decoders misread windows-1252 and EUC-KR.
  const legacy = charset === UTF_8 ? undefined : charsets();
  try {
    return legacy ? new legacy.TextDecoder(charset, STRICT).decode(bytes) : decodeUtf8(bytes);
  } catch {
    throw requestErrors.badBytes(charset);
  }
}

/** Refuses the lone surrogates that an encoder would replace. */
export function encodeUtf8(text: string): Uint8Array {
  if (!text.isWellFormed()) throw requestErrors.badBytes('Unicode');
  return encoder.encode(text);
}

export function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
