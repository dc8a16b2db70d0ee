import { InputError, orInputError } from '../../errors/input-error.js';
import { bodyErrors, requestErrors } from '../../errors/request-errors.js';
import { isPlainObject, own, put, type PlainObject } from '../../support/plain.js';
import { nameReaderFor, type BracketName } from './bracket-name.js';
import type { FormSyntax } from './syntax.js';

/** Whether a spec ignores the pairs of a name. Bytes that could not be decoded are U+FFFD in it. */
export type IsIgnored = (name: string, dots: boolean) => boolean;

/** Builds a tree from pairs. A place holds either values or keys, never both. */
export class Nest {
  readonly root: PlainObject = {};
  // The inputs of one row come together, so the way to it is walked once.
  private lastParents: readonly string[] | undefined = undefined;
  private lastParent = this.root;

  constructor(
    private readonly maxDepth: number,
    private readonly syntax: FormSyntax,
    private readonly isIgnored?: IsIgnored,
  ) {}

  /** Throws the error of a pair that could not be read or added, unless the spec ignores that pair. */
  excuse(error: unknown, name: string): void {
    if (!(error instanceof InputError && this.isIgnored?.(name, this.syntax.dots))) throw error;
    // If its name is sound, its row or group was sent all the same.
    orInputError(() => {
      this.add(nameReaderFor(this.syntax)(name), '');
    });
  }

  /** For a pair that is already decoded. */
  addNamed(name: string, value: unknown): void {
    try {
      this.add(nameReaderFor(this.syntax)(name), value);
    } catch (error) {
      this.excuse(error, name);
    }
  }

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
  return bodyErrors.badName(name.spelled, 'uses one place both for a value and for nested keys');
}

/** What is known of a name, one character for each byte, that is invalid in its charset. */
export function undecoded(bytes: string): string {
  return bytes.replace(/[\x80-\xff]/g, '\ufffd');
}
