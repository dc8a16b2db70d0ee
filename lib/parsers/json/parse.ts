import { requestErrors } from '../../errors/request-errors.js';
import { tree, type Tree } from '../tree.js';
import { mayHaveLost } from './census.js';
import { scanJson } from './scanner.js';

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
    throw requestErrors.syntax('JSON', 'it cannot be read');
  }
  if (!mayHaveLost(text, data, maxDepth)) return tree(data, 'json');
  const parsed = { data };
  const annotated = scanJson(text, maxDepth, parsed);
  return tree(parsed.data, 'json', annotated);
}
