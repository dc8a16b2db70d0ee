import loadQs from '../packages/qs.js';
import { bodyErrors, requestErrors } from '../../errors/request-errors.js';
import { boundedCache, interned, once } from '../../support/bounded-cache.js';
import { isPlainObject } from '../../support/plain.js';
import { isWellFormedName, type FormSyntax } from './syntax.js';

/** A name such as `a[b][]`, taken apart. */
export interface BracketName {
  readonly spelled: string;
  /** The keys of the objects that lead to the value. */
  readonly parents: readonly string[];
  readonly key: string;
  /** Whether it ends in `[]`. */
  readonly appends: boolean;
  readonly depth: number;
}

const PROTO_KEY = /(?:^|\[)__proto__(?:$|[[\]])/;
const LONGEST_PATH = 257;

const qs = once(loadQs);

function keysOf(path: string): string[] {
  if (!path.includes('[')) return [path];
  const keys: string[] = [];
  // With a prefix, no key is an index to close up or a member of Object.prototype to drop.
  const prefixed = `_${path.replaceAll('[', '[_')}`;
  let node: unknown = qs().parse({ [prefixed]: '' }, { depth: LONGEST_PATH });
  while (isPlainObject(node)) {
    const [key = ''] = Object.keys(node);
    keys.push(interned(key.slice(1)));
    node = node[key];
  }
  return keys;
}

function readName(spelled: string, dots: boolean): BracketName {
  const appends = spelled.endsWith('[]');
  const path = appends ? spelled.slice(0, -2) : spelled;
  if (path.split(dots ? /[[.]/ : '[', LONGEST_PATH).length === LONGEST_PATH) {
    // Past any depth limit, so not worth reading.
    return { spelled, parents: [], key: '', appends, depth: Infinity };
  }
  if (path.includes('[]')) {
    throw bodyErrors.badName(spelled, 'cannot be grouped into rows; number them, as in a[0][x]');
  }
  // qs drops or reshapes whatever strays from this grammar, so it sees nothing else.
  if (!isWellFormedName(path, dots)) {
    throw bodyErrors.badName(spelled, 'must look like a, a[b], a[0] or a[]');
  }
  const bracketed = dots ? path.replace(/\.([^.[]+)/g, '[$1]') : path;
  if (PROTO_KEY.test(bracketed)) throw requestErrors.protoKey();
  const parents = keysOf(bracketed);
  const depth = parents.length + (appends ? 1 : 0);
  const key = parents.pop() ?? '';
  return { spelled, parents, key, appends, depth };
}

const CACHED_NAMES = 4000;

const RECENT_NAMES = 256;
const LONGEST_RECENT = 12;

/** Reads the name that stands in `text`, or in a part of it. */
export type NameReader = (text: string, start?: number, end?: number) => BracketName;

function nameReader(dots: boolean): NameReader {
  const cached = boundedCache(CACHED_NAMES, (spelled) => readName(spelled, dots));
  // A short name is found again by a few of its characters, without being cut out and hashed.
  const recent = new Array<BracketName | undefined>(RECENT_NAMES).fill(undefined);
  return (text, start = 0, end = text.length) => {
    const length = end - start;
    if (length === 0 || length > LONGEST_RECENT) return cached(text.slice(start, end));
    const sketch = text.charCodeAt(start) * 31 + text.charCodeAt(end - 1) * 7 + length * 59;
    const slot = (sketch + text.charCodeAt(start + (length >> 1))) & (RECENT_NAMES - 1);
    const name = recent[slot];
    if (name?.spelled.length === length && isAt(text, start, name.spelled)) return name;
    return (recent[slot] = cached(text.slice(start, end)));
  };
}

function isAt(text: string, start: number, piece: string): boolean {
  for (let index = 0; index < piece.length; index++) {
    if (piece.charCodeAt(index) !== text.charCodeAt(start + index)) return false;
  }
  return true;
}

const readPlainName = nameReader(false);
export const readDottedName = nameReader(true);

export function nameReaderFor({ dots }: FormSyntax): NameReader {
  return dots ? readDottedName : readPlainName;
}
