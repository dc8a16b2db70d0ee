import { refusals } from '../../errors/request-faults.js';
import { finder, indexOfAny } from './search.js';

const CR = 0x0d;
const LF = 0x0a;
const DASH = 0x2d;

export const LONGEST_BOUNDARY = 200;

export function malformed(reason: string): Error {
  return refusals.syntax('multipart', reason);
}

/** Yields each part, headers included. RFC 2046 says to ignore a preamble and an epilogue. */
export function* splitParts(
  bytes: Uint8Array,
  boundary: string | undefined,
): Generator<Uint8Array> {
  if (boundary === undefined || boundary.length > LONGEST_BOUNDARY || !/^[ -~]+$/.test(boundary)) {
    throw malformed('the Content-Type must give a boundary of printable ASCII');
  }
  const opening = `--${boundary}`;
  const delimiter = `\r\n${opening}`;
  const findDelimiter = finder(delimiter);
  const first = indexOfAny(bytes, opening);
  if (first === -1) throw malformed('the boundary does not occur in the body');
  // Skipping such a boundary as preamble would lose the part after it.
  if (!startsLine(bytes, first)) throw malformed('the first boundary does not start a line');
  let at = first + opening.length;
  while (bytes[at] !== DASH || bytes[at + 1] !== DASH) {
    while (bytes[at] === 0x20 || bytes[at] === 0x09) at++;
    if (at + 1 < bytes.length && (bytes[at] !== CR || bytes[at + 1] !== LF)) {
      throw malformed('a boundary is not followed by CRLF');
    }
    const end = findDelimiter(bytes, at);
    if (end === -1) throw malformed('the body ends before its closing boundary');
    yield bytes.subarray(at + 2, end);
    at = end + delimiter.length;
  }
  if (findDelimiter(bytes, at) !== -1) throw malformed('a part follows the closing boundary');
}

function startsLine(bytes: Uint8Array, at: number): boolean {
  const afterMark = at === 3 && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return at === 0 || afterMark || bytes[at - 1] === LF;
}
