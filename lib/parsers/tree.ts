import { requestErrors } from '../errors/request-errors.js';
import { sealedValues } from '../seal/seal.js';
import { isList, isPlainObject, put, type PlainObject } from '../support/plain.js';
import { PLAIN_FORM, type FormSyntax } from './form/syntax.js';

/**
 * What a tree's values can express. `typed` has numbers, booleans and lists. `json` is typed, and
 * its numbers are known to be the ones that were sent. In `text` every leaf is a string. `markup`
 * is text in the nodes of an XML document.
 */
export type Dialect = (typeof DIALECTS)[number];

export const DIALECTS = ['json', 'text', 'typed', 'markup'] as const;

export function hasOnlyText(dialect: Dialect): boolean {
  return dialect === 'text' || dialect === 'markup';
}

/** Parsed data, with what a validator must know about how it was spelled. */
export interface Tree {
  /** Undefined when nothing was sent. */
  readonly data: unknown;
  readonly dialect: Dialect;
  /** Whether some value in `data` may be Annotated. */
  readonly annotated: boolean;
  /** A top-level name that the format itself uses, which a spec need not declare. */
  readonly formatName: string | undefined;
  /** How a form was read. */
  readonly syntax: FormSyntax;
}

/** The name of the text beside an element's attributes. */
export const TEXT_KEY = '#text';

export const TYPE_KEY = 'xsi:type';

export function tree(data: unknown, dialect: Dialect, annotated = false): Tree {
  return { data, dialect, annotated, formatName: undefined, syntax: PLAIN_FORM };
}

/** What a request has that sends neither a body nor a content type. */
export const NOTHING = /* @__PURE__ */ tree(undefined, 'typed');

/** Copies data that no built-in parser made, and holds it to the rules that they enforce. */
export function adopt(data: unknown, maxDepth: number, depth = 1): unknown {
  if (typeof data !== 'object' || data === null) return data;
  const source = sealedValues(data) ?? data;
  if (!isList(source) && !isPlainObject(source)) return data;
  if (depth > maxDepth) throw requestErrors.limit('depth', maxDepth);
  if (isList(source)) return Array.from(source, (item) => adopt(item, maxDepth, depth + 1));
  const copy: PlainObject = {};
  for (const key of Object.keys(source)) {
    if (key === '__proto__') throw requestErrors.protoKey();
    const value = adopt(source[key], maxDepth, depth + 1);
    if (value !== undefined) put(copy, key, value);
  }
  return copy;
}
