import { refusals } from '../errors/request-faults.js';
import { mayHaveLost } from './json-census.js';
import { scanJson } from './json-scanner.js';
import type { Tree } from './tree.js';

/** Any value that JSON can spell. */
export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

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
  const rounded = mayHaveLost(text, data, maxDepth) ? scanJson(text, maxDepth) : undefined;
  return { data, dialect: 'typed', rounded, formatName: undefined };
}
