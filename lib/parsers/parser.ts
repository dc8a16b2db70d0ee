import { InvalidValue } from '../errors/invalid-value.js';
import { assertOption, isStringList } from '../errors/options.js';
import { refusals } from '../errors/request-faults.js';
import { interned } from '../support/bounded-cache.js';
import { isList, isPlainObject, mapValues } from '../support/plain.js';
import { Annotated, liftAnnotations, restoreAnnotations, type Lifted } from './annotated.js';
import { Body, type ParserInput } from './body.js';
import { isMediaRange } from './media-range.js';
import { adopt, tree, type Tree } from './tree.js';

/** Reads one format. */
export interface Parser {
  /** The types it takes, such as `text/csv`, `text/*` or `application/*+json`. */
  readonly mediaTypes: readonly string[];
  /** Whether every value comes out as text, for the fields to convert. */
  readonly textual: boolean;
  /** Gives plain objects, arrays and values. Throws `InvalidValue` if the body is malformed. */
  parse(input: ParserInput): unknown;
}

export interface ParserOptions {
  /** Replaces the media types that the parser takes. */
  readonly mediaTypes?: readonly string[];
}

export const builtInParsers = new WeakSet<Parser>();

export function builtInParser(
  mediaTypes: readonly string[],
  textual: boolean,
  read: (body: Body) => Tree,
): Parser {
  assertOption(
    isStringList(mediaTypes) && mediaTypes.every(isMediaRange),
    'mediaTypes must be a list of types without parameters, such as ["text/plain"]',
  );
  const parse = (input: ParserInput): unknown => {
    const body = Body.of(input);
    const parsed = read(body);
    // The caller may be a custom parser, which expects plain data.
    body.result = { parsed, lifted: parsed.annotated ? liftAnnotations(parsed) : undefined, parse };
    return parsed.data;
  };
  const types = Object.freeze(mediaTypes.map((type) => interned(type.toLowerCase())));
  const parser = Object.freeze({ mediaTypes: types, textual, parse });
  builtInParsers.add(parser);
  return parser;
}

export function assertParser(parser: unknown): void {
  const { mediaTypes, parse }: Partial<Parser> = typeof parser === 'object' ? (parser ?? {}) : {};
  assertOption(
    isStringList(mediaTypes) && typeof parse === 'function',
    'A parser needs mediaTypes and parse(); for a built-in one, call it: jsonParser()',
  );
}

export function runParser(parser: Parser, body: Body): Tree {
  let data: unknown;
  try {
    data = parser.parse(body);
  } catch (error) {
    throw error instanceof InvalidValue ? refusals.custom(error.code, error.message) : error;
  }
  const { result } = body;
  const lifted = result?.lifted;
  const isAsParsed = result !== undefined && result.parsed.data === data;
  if (lifted) restoreAnnotations(lifted);
  if (isAsParsed) {
    const { parsed } = result;
    // A parser that wraps ours may have changed the values in place.
    const isOurs = result.parse === parser.parse;
    return isOurs || parsed.dialect !== 'json' ? parsed : { ...parsed, dialect: 'typed' };
  }
  const adopted = adopt(data, body.limits.depth);
  const dialect = parser.textual ? 'text' : 'typed';
  return lifted ? tree(withMovedNumbers(adopted, lifted), dialect, true) : tree(adopted, dialect);
}

/** A rounded number that a custom parser has moved can be known only by its value. */
function withMovedNumbers(data: unknown, lifted: Lifted): unknown {
  const rounded = new Set(lifted.map(([, , { value }]) => value));
  const visit = (value: unknown): unknown => {
    if (isList(value)) return value.map(visit);
    if (isPlainObject(value)) return mapValues(value, visit);
    const isSuspect = typeof value === 'number' && rounded.has(value);
    return isSuspect ? new Annotated(value, { kind: 'rounded', literal: undefined }) : value;
  };
  return visit(data);
}
