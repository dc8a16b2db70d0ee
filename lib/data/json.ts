import { refusals } from '../errors/request-faults.js';
import { isList, type PlainObject } from '../seal/plain.js';
import { scanJson } from './json-scanner.js';
import { SAFE_DIGITS } from './number-literal.js';
import type { Tree } from './tree.js';

/** Any value that JSON can spell. */
export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

const QUOTE = 0x22;
const SPACE = 0x20;

const TINY_EXPONENT = /\d[eE]-\d{3}/;
const SMALLEST_PRECISE = 1e-300;

/**
 * JSON.parse, without what it lets pass in silence: repeated keys, `__proto__`, endless nesting
 * and rounding. Cheap counts clear most texts, and the exact scanner sees only the others.
 */
export function parseJson(text: string, maxDepth: number): Tree {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    // The engine's own message quotes the input, and often lacks the position.
    scanJson(text, maxDepth);
    throw refusals.syntax('JSON', 'it cannot be read');
  }
  const census = new Census(maxDepth);
  census.visit(data, 1);
  const suspect =
    census.keys !== mostKeysIn(text) ||
    (census.numbers && hasLongNumber(text)) ||
    (census.tinyNumbers && TINY_EXPONENT.test(text));
  const rounded = suspect ? scanJson(text, maxDepth) : undefined;
  return { data, dialect: 'typed', rounded, formatName: undefined };
}

/** Every key ends in a quote and a colon. Text inside strings can only add to the count. */
function mostKeysIn(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(':'); colon !== -1; colon = text.indexOf(':', colon + 1)) {
    let before = colon - 1;
    while (text.charCodeAt(before) <= SPACE) before--;
    if (text.charCodeAt(before) === QUOTE) count++;
  }
  return count;
}

/** Such a run of digits cannot fit between two of the places that are looked at. */
function hasLongNumber(text: string): boolean {
  for (let at = SAFE_DIGITS; at < text.length; at += SAFE_DIGITS + 1) {
    if (!isDigitOrPoint(text, at)) continue;
    let start = at;
    while (start > 0 && isDigitOrPoint(text, start - 1)) start--;
    while (at < text.length && isDigitOrPoint(text, at)) at++;
    if (at - start > SAFE_DIGITS) return true;
  }
  return false;
}

function isDigitOrPoint(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code <= 0x39 && (code >= 0x30 || code === 0x2e);
}

class Census {
  keys = 0;
  numbers = false;
  tinyNumbers = false;

  constructor(private readonly maxDepth: number) {}

  visit(value: unknown, depth: number): void {
    if (typeof value === 'number') {
      this.numbers = true;
      if (Math.abs(value) < SMALLEST_PRECISE) this.tinyNumbers = true;
    } else if (typeof value === 'object' && value !== null) {
      this.enter(value, depth);
    }
  }

  private enter(container: object, depth: number): void {
    if (depth > this.maxDepth) throw refusals.limit('depth', this.maxDepth);
    if (isList(container)) {
      for (const item of container) this.visit(item, depth + 1);
      return;
    }
    // Sound: JSON.parse makes no other kind of object.
    const members = container as PlainObject;
    for (const key in members) {
      if (!Object.prototype.hasOwnProperty.call(members, key)) continue;
      if (key === '__proto__') throw refusals.protoKey();
      this.keys++;
      this.visit(members[key], depth + 1);
    }
  }
}
