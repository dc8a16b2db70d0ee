import { refusals } from '../../errors/request-faults.js';
import { isPlainObject, own, put, type PlainObject } from '../../support/plain.js';
import { nameReader, type BracketName } from './bracket-name.js';

export const readPlainName = nameReader(false);
export const readDottedName = nameReader(true);

/** Adds one pair to a tree. A place holds either values or keys, never both. */
export function nest(root: PlainObject, name: BracketName, value: unknown, maxDepth: number): void {
  if (name.depth > maxDepth) throw refusals.limit('depth', maxDepth);
  let parent = root;
  for (const key of name.parents) {
    let child = own(parent, key);
    if (child === undefined) put(parent, key, (child = {}));
    if (!isPlainObject(child)) throw conflict(name);
    parent = child;
  }
  const earlier = own(parent, name.key);
  if (earlier === undefined) put(parent, name.key, name.appends ? [value] : value);
  else if (Array.isArray(earlier)) earlier.push(value);
  else if (isPlainObject(earlier)) throw conflict(name);
  else parent[name.key] = [earlier, value];
}

function conflict(name: BracketName): Error {
  return refusals.badName(name.spelled, 'uses one place both for a value and for nested keys');
}
