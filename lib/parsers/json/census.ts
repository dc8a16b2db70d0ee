import { requestErrors } from '../../errors/request-errors.js';
import { isList, type PlainObject } from '../../support/plain.js';
import { SAFE_DIGITS, wasRounded } from './number-literal.js';

const QUOTE = 0x22;
const SPACE = 0x20;
const BACKSLASH = 0x5c;
// Written out, since V8 then skips ahead through the text, which it does not for {16}.
const MANY_DIGITS = new RegExp(String.raw`[\d.]`.repeat(SAFE_DIGITS + 1), 'g');
const WHOLE_LITERAL = /[\d.]+(?:[eE][+-]?\d+)?/y;
const TINY_EXPONENT = /\d[eE]-\d{3}/;
const SMALLEST_PRECISE = 1e-300;

/** The least text that can go missing: a member such as `"":0,`, or the "e-999" of a zero. */
const SHORTEST_LOSS = 5;

/**
 * False if JSON.parse surely dropped no repeated key and rounded no number.
 * Throws on nesting past the limit, and on `__proto__`.
 */
export function mayHaveLost(text: string, data: unknown, maxDepth: number): boolean {
  const census = new Census(maxDepth);
  if (text.length - census.leastLength(data, 1) < SHORTEST_LOSS) return false;
  return (
    (census.keys !== mostKeysIn(text, false) && census.keys !== mostKeysIn(text, true)) ||
    (census.numbers && hasRoundedLiteral(text)) ||
    (census.tinyNumbers && TINY_EXPONENT.test(text))
  );
}

/** Every key ends in a quote and a colon. Text inside strings can only add to the count. */
function mostKeysIn(text: string, mindsEscapes: boolean): number {
  let count = 0;
  for (let colon = text.indexOf(':'); colon !== -1; colon = text.indexOf(':', colon + 1)) {
    let before = colon;
    let code: number;
    do code = text.charCodeAt(--before);
    while (code <= SPACE);
    if (code === QUOTE && !(mindsEscapes && isEscaped(text, before))) count++;
  }
  return count;
}

/** Whether one backslash, and no more, stands before the character. */
function isEscaped(text: string, at: number): boolean {
  return text.charCodeAt(at - 1) === BACKSLASH && text.charCodeAt(at - 2) !== BACKSLASH;
}

/** Most long runs of digits are in a string, or are a double that its sender wrote out in full. */
function hasRoundedLiteral(text: string): boolean {
  MANY_DIGITS.lastIndex = 0;
  while (MANY_DIGITS.test(text)) {
    const start = MANY_DIGITS.lastIndex - (SAFE_DIGITS + 1);
    WHOLE_LITERAL.lastIndex = start;
    const [literal = ''] = WHOLE_LITERAL.exec(text) ?? [];
    const inString = text.charCodeAt(start - 1) === QUOTE;
    if (!inString && wasRounded(literal, Number(literal))) return true;
    MANY_DIGITS.lastIndex = start + literal.length;
  }
  return false;
}

class Census {
  keys = 0;
  numbers = false;
  tinyNumbers = false;

  constructor(private readonly maxDepth: number) {}

  /** Counts a value in. No JSON text for it is shorter than the result. */
  leastLength(value: unknown, depth: number): number {
    if (typeof value === 'string') return value.length + 2;
    if (typeof value === 'number') {
      this.numbers = true;
      if (Math.abs(value) < SMALLEST_PRECISE) this.tinyNumbers = true;
      return value < 10 ? 1 : 2;
    }
    if (typeof value !== 'object' || value === null) return value === false ? 5 : 4;
    return this.ofContainer(value, depth);
  }

  /** Each entry is followed by a comma or the closing bracket. */
  private ofContainer(container: object, depth: number): number {
    if (depth > this.maxDepth) throw requestErrors.limit('depth', this.maxDepth);
    let length = 1;
    if (isList(container)) {
      for (let index = 0; index < container.length; index++) {
        length += this.leastLength(container[index], depth + 1) + 1;
      }
      return length;
    }
    // Sound: JSON.parse makes no other kind of object.
    const members = container as PlainObject;
    for (const key in members) {
      if (!Object.prototype.hasOwnProperty.call(members, key)) continue;
      if (key === '__proto__') throw requestErrors.protoKey();
      this.keys++;
      const member = members[key];
      // Text is most common, and is spared the call.
      const size =
        typeof member === 'string' ? member.length + 2 : this.leastLength(member, depth + 1);
      length += key.length + '"":,'.length + size;
    }
    return length;
  }
}
