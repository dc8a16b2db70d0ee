import { requestErrors } from '../../errors/request-errors.js';
import { isPlainObject, own, put, type PlainObject } from '../../support/plain.js';
import type { BracketName } from './bracket-name.js';

/** Builds a tree from pairs. A place holds either values or keys, never both. */
export class Nest {
  readonly root: PlainObject = {};
  // The inputs of one row come together, so the way to it is walked once.
  private lastParents: readonly string[] | undefined = undefined;
  private lastParent = this.root;

  constructor(private readonly maxDepth: number) {}

  add(name: BracketName, value: unknown): void {
    if (name.depth > this.maxDepth) throw requestErrors.limit('depth', this.maxDepth);
    const parent = name.parents.length === 0 ? this.root : this.parentOf(name);
    const earlier = own(parent, name.key);
    if (earlier === undefined) put(parent, name.key, name.appends ? [value] : value);
    else if (Array.isArray(earlier)) earlier.push(value);
    else if (isPlainObject(earlier)) throw conflict(name);
    else parent[name.key] = [earlier, value];
  }

  private parentOf(name: BracketName): PlainObject {
    if (this.lastParents && isSamePath(name.parents, this.lastParents)) return this.lastParent;
    let parent = this.root;
    for (const key of name.parents) {
      let child = own(parent, key);
      if (child === undefined) put(parent, key, (child = {}));
      if (!isPlainObject(child)) throw conflict(name);
      parent = child;
    }
    this.lastParents = name.parents;
    return (this.lastParent = parent);
  }
}

function isSamePath(one: readonly string[], other: readonly string[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

function conflict(name: BracketName): Error {
  return requestErrors.badName(name.spelled, 'uses one place both for a value and for nested keys');
}
