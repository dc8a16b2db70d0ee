import { requestErrors } from '../../errors/request-errors.js';
import { byteString, bytesOfByteString, concatenated } from '../../support/bytes.js';
import { finder, linearFinder, startOfUnfinished } from './search.js';

const [TAB, LF, CR, SPACE, DASH] = [0x09, 0x0a, 0x0d, 0x20, 0x2d];
const MARK = '\u00ef\u00bb\u00bf';
const NOTHING: Uint8Array = new Uint8Array();
export const LONGEST_BOUNDARY = 200;

export function malformed(reason: string): Error {
  return requestErrors.syntax('multipart', reason);
}

/** Is given each part, headers included, in pieces. */
export interface PartListener {
  write(bytes: Uint8Array): void;
  endPart(): void;
}

type State = 'preamble' | 'boundary' | 'padding' | 'part' | 'epilogue';

/**
 * Finds the parts of a body that comes whole or in chunks, and refuses the same bodies either way.
 * RFC 2046 says to ignore a preamble and an epilogue.
 */
export class Splitter {
  private state: State = 'preamble';
  /** The end of the last chunk, which cannot be judged without the next. */
  private held = NOTHING;
  private isAtStart = true;
  /** The line break after a boundary is no content, but it may start the next delimiter. */
  private toSkip = 0;
  private readonly delimiter: Uint8Array;
  private readonly findOpening: (bytes: Uint8Array) => number;
  private readonly findDelimiter: (bytes: Uint8Array, from: number) => number;

  constructor(
    boundary: string | undefined,
    private readonly listener: PartListener,
  ) {
    if (
      boundary === undefined ||
      boundary.length > LONGEST_BOUNDARY ||
      !/^[ -~]+$/.test(boundary)
    ) {
      throw malformed('the Content-Type must give a boundary of printable ASCII');
    }
    this.delimiter = bytesOfByteString(`\r\n--${boundary}`);
    this.findOpening = linearFinder(`--${boundary}`);
    this.findDelimiter = finder(`\r\n--${boundary}`);
  }

  write(chunk: Uint8Array): void {
    let rest: Uint8Array | undefined =
      this.held.length === 0 ? chunk : concatenated([this.held, chunk]);
    while (rest) rest = this[this.state](rest);
  }

  end(): void {
    if (this.state === 'preamble') throw malformed('the boundary does not occur in the body');
    if (this.state !== 'epilogue') throw malformed('the body ends before its closing boundary');
  }

  // Each state's method gives the bytes for the next state, or undefined when it needs more.

  private preamble(bytes: Uint8Array): Uint8Array | undefined {
    const at = this.findOpening(bytes);
    if (at === -1) {
      const kept = Math.max(bytes.length - this.delimiter.length - MARK.length, 0);
      this.isAtStart &&= kept === 0;
      return this.hold(bytes, kept);
    }
    const isFirst =
      this.isAtStart &&
      (at === 0 || (at === MARK.length && byteString(bytes.subarray(0, at)) === MARK));
    // Skipping such a boundary as preamble would lose the part after it.
    if (!isFirst && bytes[at - 1] !== LF) {
      throw malformed('the first boundary does not start a line');
    }
    return this.enter('boundary', bytes, at + this.delimiter.length - 2);
  }

  private boundary(bytes: Uint8Array): Uint8Array | undefined {
    if (bytes.length < 2) return this.hold(bytes, 0);
    return this.enter(bytes[0] === DASH && bytes[1] === DASH ? 'epilogue' : 'padding', bytes, 0);
  }

  private padding(bytes: Uint8Array): Uint8Array | undefined {
    let at = 0;
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    if (at + 2 > bytes.length) return this.hold(bytes, at);
    if (bytes[at] !== CR || bytes[at + 1] !== LF) {
      throw malformed('a boundary is not followed by CRLF');
    }
    this.toSkip = 2;
    return this.enter('part', bytes, at);
  }

  private part(bytes: Uint8Array): Uint8Array | undefined {
    const found = this.findDelimiter(bytes, 0);
    const end = found === -1 ? startOfUnfinished(bytes, this.delimiter) : found;
    if (end > this.toSkip) this.listener.write(bytes.subarray(this.toSkip, end));
    this.toSkip = Math.max(this.toSkip - end, 0);
    if (found === -1) return this.hold(bytes, end);
    this.listener.endPart();
    return this.enter('boundary', bytes, found + this.delimiter.length);
  }

  private epilogue(bytes: Uint8Array): Uint8Array | undefined {
    if (this.findDelimiter(bytes, 0) !== -1) throw malformed('a part follows the closing boundary');
    return this.hold(bytes, startOfUnfinished(bytes, this.delimiter));
  }

  private enter(state: State, bytes: Uint8Array, from: number): Uint8Array {
    this.state = state;
    return bytes.subarray(from);
  }

  private hold(bytes: Uint8Array, from: number): Uint8Array | undefined {
    this.held = from === bytes.length ? NOTHING : Uint8Array.from(bytes.subarray(from));
    return undefined;
  }
}
