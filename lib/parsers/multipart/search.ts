import { bytesOfByteString } from '../../support/bytes.js';

function startsAt(bytes: Uint8Array, at: number, prefix: Uint8Array): boolean {
  for (let index = 0; index < prefix.length; index++) {
    if (bytes[at + index] !== prefix[index]) return false;
  }
  return true;
}

/** Horspool's search. It is linear only for text whose first character does not recur often. */
export function finder(text: string): (bytes: Uint8Array, from: number) => number {
  const needle = bytesOfByteString(text);
  const last = needle.length - 1;
  const shifts = new Uint8Array(256).fill(needle.length);
  for (let index = 0; index < last; index++) shifts[needle[index] ?? 0] = last - index;
  return (bytes, from) => {
    for (let at = from; at + last < bytes.length; at += shifts[bytes[at + last] ?? 0] ?? 1) {
      if (startsAt(bytes, at, needle)) return at;
    }
    return -1;
  };
}

/** Knuth, Morris and Pratt's search: slower than `finder`, but linear for any text. */
export function linearFinder(text: string): (bytes: Uint8Array) => number {
  const needle = bytesOfByteString(text);
  const borders = new Uint8Array(needle.length + 1);
  const advance = (matched: number, byte: number | undefined): number => {
    let length = matched;
    while (length > 0 && needle[length] !== byte) length = borders[length] ?? 0;
    return needle[length] === byte ? length + 1 : 0;
  };
  for (let end = 1; end < needle.length; end++) {
    borders[end + 1] = advance(borders[end] ?? 0, needle[end]);
  }
  return (bytes) => {
    for (let at = 0, matched = 0; at < bytes.length; at++) {
      matched = advance(matched, bytes[at]);
      if (matched === needle.length) return at + 1 - matched;
    }
    return -1;
  };
}

/** Where the bytes end in the first part of `needle`; their length if they do not. */
export function startOfUnfinished(bytes: Uint8Array, needle: Uint8Array): number {
  for (let at = Math.max(bytes.length - needle.length + 1, 0); at < bytes.length; at++) {
    if (bytes[at] === needle[0] && startsAt(needle, 0, bytes.subarray(at))) return at;
  }
  return bytes.length;
}
