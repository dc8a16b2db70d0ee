import { requestErrors } from '../errors/request-errors.js';
import type { Lifted } from './annotated.js';
import { UTF_8, charsetNamed, decode, markedCharset, withoutMark } from './charset.js';
import { parameterOf, parseContentType, type ContentType } from './content-type.js';
import type { IsIgnored } from './form/nest.js';
import type { Limits } from './limits.js';
import type { Tree } from './tree.js';

/** What a parser is given. */
export interface ParserInput {
  /** Never empty, and within the size limit. */
  readonly bytes: Uint8Array;
  /** The whole Content-Type header. */
  readonly contentType: string | undefined;
  /** The limits in force for this request. */
  readonly limits: Limits;
  /** The bytes decoded by their byte-order mark, the header's charset or UTF-8. */
  text(): string;
}

interface BuiltInResult {
  readonly parsed: Tree;
  readonly lifted: Lifted | undefined;
}

const encoder = /* @__PURE__ */ new TextEncoder();

function statedCharset(bytes: Uint8Array, type: ContentType): string | undefined {
  const marked = markedCharset(bytes);
  if (marked !== undefined) return marked;
  const label = parameterOf(type, 'charset');
  if (label === undefined) return undefined;
  // Every format starts with an ASCII character, which shows the byte order.
  const bigEndian = label.toLowerCase() === 'utf-16' && bytes[0] === 0;
  return bigEndian ? 'utf-16be' : charsetNamed(label);
}

/** The bytes decoded by their byte-order mark, the header's charset or UTF-8. */
export function textOfBytes(bytes: Uint8Array, type: ContentType): string {
  return withoutMark(decode(bytes, statedCharset(bytes, type) ?? UTF_8));
}

export class Body implements ParserInput {
  readonly type: ContentType;
  /** Left here by a built-in parser, since `parse` returns the data alone. */
  result: BuiltInResult | undefined;
  private encoded: Uint8Array | undefined;

  constructor(
    readonly content: Uint8Array | string,
    readonly contentType: string | undefined,
    readonly limits: Limits,
    /** Known only if the body is read for one spec. */
    readonly isIgnored?: IsIgnored,
  ) {
    this.type = parseContentType(contentType ?? '');
  }

  /** A custom parser may hand a built-in one an input of its own making. */
  static of(input: ParserInput): Body {
    return input instanceof Body ? input : new Body(input.bytes, input.contentType, input.limits);
  }

  get bytes(): Uint8Array {
    if (typeof this.content !== 'string') return this.content;
    return (this.encoded ??= encoder.encode(this.content));
  }

  isLargerThan(size: number): boolean {
    const { content } = this;
    if (content.length > size) return true;
    return typeof content === 'string' && content.length * 3 > size && this.bytes.length > size;
  }

  /** The charset from the byte-order mark or the header. A string has none. */
  statedCharset(): string | undefined {
    return typeof this.content === 'string' ? undefined : statedCharset(this.content, this.type);
  }

  text(): string {
    const { content } = this;
    return typeof content === 'string' ? this.textIn(UTF_8) : textOfBytes(content, this.type);
  }

  textIn(charset: string): string {
    if (typeof this.content !== 'string') return withoutMark(decode(this.content, charset));
    if (!this.content.isWellFormed()) throw requestErrors.badBytes('Unicode');
    return withoutMark(this.content);
  }
}
