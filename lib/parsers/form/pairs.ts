import { inField, requestErrors } from '../../errors/request-errors.js';
import { byteString } from '../../support/bytes.js';
import { UTF_8, decode } from '../charset.js';
import { asUtf8 } from '../utf-8.js';
import { undecoded, type Nest } from './nest.js';

const [LF, CR, SPACE, PERCENT, AMPERSAND, PLUS, EQUALS] = [
  0x0a, 0x0d, 0x20, 0x25, 0x26, 0x2b, 0x3d,
];

/** The name is `text` from `start` to `end`. The value is undefined if it has no "=". */
export type Take = (text: string, start: number, end: number, value: string | undefined) => void;

/** Each byte's value as a hexadecimal digit, or -1. */
const HEX = Int8Array.from({ length: 256 }, (_, byte) => {
  const digit = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(digit) ? -1 : digit;
});

/** Reused, since allocating a buffer costs more than reading a small form. */
const SCRATCH = new Uint8Array(32 * 1024);

/**
 * Splits and decodes pairs as the URL standard does, but refuses bytes that it would replace.
 * UTF-8 is decoded in one go, and then cut into names and values. `nest` may excuse bad bytes.
 */
export function eachPair(
  bytes: Uint8Array,
  charset: string,
  mostPairs: number,
  take: Take,
  nest?: Nest,
): void {
  const cuts: number[] = [];
  const text = charset === UTF_8 ? asUtf8(unescape(bytes, true, mostPairs, cuts)) : undefined;
  if (text === undefined) {
    eachPairApart(bytes, charset, mostPairs, take, nest);
    return;
  }
  for (let index = 0; index < cuts.length; index += 3) {
    const nameEnd = cuts[index + 1] ?? 0;
    const end = cuts[index + 2];
    take(
      text,
      cuts[index] ?? 0,
      nameEnd,
      end === nameEnd ? undefined : text.slice(nameEnd + 1, end),
    );
  }
}

/** Decodes each name and value by itself, and so can say which one holds bad bytes. */
function eachPairApart(
  bytes: Uint8Array,
  charset: string,
  mostPairs: number,
  take: Take,
  nest: Nest | undefined,
): void {
  const cuts: number[] = [];
  const plain = unescape(bytes, false, mostPairs, cuts);
  for (let index = 0; index < cuts.length; index += 3) {
    const nameEnd = cuts[index + 1] ?? 0;
    const end = cuts[index + 2];
    const spelled = plain.subarray(cuts[index], nameEnd);
    const value = (): string => decode(plain.subarray(nameEnd + 1, end), charset);
    let name: string | undefined;
    try {
      name = decode(spelled, charset);
      take(name, 0, name.length, end === nameEnd ? undefined : inField(name, value));
    } catch (error) {
      if (nest === undefined) throw error;
      nest.excuse(error, name ?? undecoded(byteString(spelled)));
    }
  }
}

/**
 * Undoes the escapes, and notes in `cuts` where each pair starts, its name ends, and it ends.
 * For UTF-8, those count the UTF-16 units of the decoded text. The separators stay in, so that no
 * character can be put together from two pieces.
 */
function unescape(bytes: Uint8Array, utf8: boolean, mostPairs: number, cuts: number[]): Uint8Array {
  const length = withoutFinalLineBreak(bytes);
  const plain = length < SCRATCH.length ? SCRATCH : new Uint8Array(length + 1);
  let written = 0;
  let bytesOverUnits = 0;
  let start = 0;
  let startInBytes = 0;
  let nameEnd = -1;
  for (let at = 0; at <= length; at++) {
    let byte = at < length ? (bytes[at] ?? 0) : AMPERSAND;
    if (byte === AMPERSAND) {
      const end = written - bytesOverUnits;
      if (at > startInBytes && cuts.push(start, nameEnd < 0 ? end : nameEnd, end) > mostPairs * 3) {
        throw requestErrors.limit('parameters', mostPairs);
      }
      start = end + 1;
      startInBytes = at + 1;
      nameEnd = -1;
    } else if (byte === EQUALS) {
      if (nameEnd < 0) nameEnd = written - bytesOverUnits;
    } else if (byte === PLUS) {
      byte = SPACE;
    } else if (byte === PERCENT && at + 2 < length) {
      const escaped = ((HEX[bytes[at + 1] ?? 0] ?? -1) << 4) | (HEX[bytes[at + 2] ?? 0] ?? -1);
      if (escaped >= 0) {
        byte = escaped;
        at += 2;
      }
    }
    // A continuation byte adds no unit, and a sequence of four bytes makes two.
    if (byte >= 0x80 && utf8) bytesOverUnits += byte < 0xc0 ? 1 : byte >= 0xf0 ? -1 : 0;
    plain[written++] = byte;
  }
  return plain.subarray(0, written);
}

function withoutFinalLineBreak(bytes: Uint8Array): number {
  const { length } = bytes;
  if (bytes[length - 1] !== LF) return length;
  return bytes[length - 2] === CR ? length - 2 : length - 1;
}
