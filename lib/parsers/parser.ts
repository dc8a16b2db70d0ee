import { synchronous } from '../errors/callbacks.js';
import { InvalidValue } from '../errors/invalid-value.js';
import { assertOption, isStringList } from '../errors/options.js';
import { bodyErrors } from '../errors/request-errors.js';
import { interned } from '../support/bounded-cache.js';
import { isList, isPlainObject, mapValues } from '../support/plain.js';
import { Annotated, liftAnnotations, restoreAnnotations, type Lifted } from './annotated.js';
import { Body, type ParserInput } from './body.js';
import { PLAIN_FORM, syntaxFrom, type FormSyntax } from './form/syntax.js';
import { isMediaRange } from './media-range.js';
import type { MultipartSettings } from './multipart/reader.js';
import { adopt, tree, type Tree } from './tree.js';

/** Reads one format. */
export interface Parser {
  /** The types it takes, such as `text/csv`, `text/*` or `application/*+json`. */
  readonly mediaTypes: readonly string[];
  /** Whether every value comes out as text, for the fields to convert. */
  readonly textual: boolean;
  /**
   * For a textual format. With `'keep'`, a row or a group is read as it was sent, even if all of it is
   * blank. Default `'absent'`, which suits browsers.
   */
  readonly blanks?: 'absent' | 'keep';
  /** Gives plain objects, arrays and values. Throws `InvalidValue` if the body is malformed. */
  parse(input: ParserInput): unknown;
}

export interface ParserOptions {
  /** Replaces the media types that the parser takes. */
  readonly mediaTypes?: readonly string[];
}

/** What the rest of the library may ask about a built-in parser. */
interface Abilities {
  /** How it reads the names of a form. An endpoint's query is read as its `form` parser says. */
  readonly form?: FormSyntax;
  /** Present if it can also be given a multipart body as that streams. */
  readonly multipart?: MultipartSettings;
  /** Whether it gives the whole body as one File. */
  readonly givesFile?: true;
  /** Whether it also takes a media type that it does not list. */
  readonly alsoTakes?: ((mediaType: string) => boolean) | undefined;
  /** The names that an XML document's root may have. */
  readonly roots?: readonly string[] | undefined;
}

/** An enumerable key, so that a copy such as `{ ...formParser(), mediaTypes }` keeps them. */
const ABILITIES = Symbol('abilities');

interface MaybeBuiltIn extends Parser {
  readonly [ABILITIES]?: Abilities &
    Pick<Parser, 'parse'> & { readonly read: (body: Body) => Tree };
}

export function abilitiesOf(parser: MaybeBuiltIn): Abilities {
  return parser[ABILITIES] ?? {};
}

/** False also for a copy with another `parse`, which nothing may go around. */
export function isBuiltIn(parser: MaybeBuiltIn): boolean {
  return parser[ABILITIES]?.parse === parser.parse;
}

export function formSyntaxOf(parser: Parser | undefined): FormSyntax {
  const { form, multipart } = parser ? abilitiesOf(parser) : {};
  return withBlanksOf(parser, form ?? multipart ?? PLAIN_FORM);
}

export function withBlanksOf<Syntax extends FormSyntax>(
  parser: Parser | undefined,
  syntax: Syntax,
): Syntax {
  return parser?.blanks === 'keep' ? { ...syntax, keepsBlanks: true } : syntax;
}

/** An endpoint's query is read as its forms are. */
export function querySyntaxOf(parsers: readonly Parser[] | undefined): FormSyntax {
  const forms = parsers?.flatMap((parser) => abilitiesOf(parser).form ?? []) ?? [];
  return {
    dots: forms.some(({ dots }) => dots),
    keepsBlanks: forms.some(({ keepsBlanks }) => keepsBlanks),
  };
}

export function builtInParser(
  mediaTypes: readonly string[],
  textual: boolean,
  abilities: Abilities,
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
    body.result = { parsed, lifted: parsed.annotated ? liftAnnotations(parsed) : undefined };
    return parsed.data;
  };
  const types = Object.freeze(mediaTypes.map((type) => interned(type.toLowerCase())));
  return Object.freeze({
    mediaTypes: types,
    textual,
    parse,
    [ABILITIES]: { ...abilities, parse, read },
  });
}

export function assertParser(parser: unknown): void {
  const { mediaTypes, parse, blanks }: Partial<Parser> =
    typeof parser === 'object' ? (parser ?? {}) : {};
  assertOption(
    isStringList(mediaTypes) && typeof parse === 'function',
    'A parser needs mediaTypes and parse(); for a built-in one, call it: jsonParser()',
  );
  // A class may have a member of its own under that name.
  if (typeof blanks === 'string') syntaxFrom({ blanks });
}

export function runParser(parser: MaybeBuiltIn, body: Body): Tree {
  const builtIn = parser[ABILITIES];
  const parsed =
    builtIn?.parse === parser.parse ? builtIn.read(body) : runCustomParser(parser, body);
  const syntax = withBlanksOf(parser, parsed.syntax);
  return syntax === parsed.syntax ? parsed : { ...parsed, syntax };
}

function runCustomParser(parser: Parser, body: Body): Tree {
  let data: unknown;
  try {
    data = parser.parse(body);
  } catch (error) {
    throw error instanceof InvalidValue ? bodyErrors.custom(error) : error;
  }
  const { result } = body;
  const lifted = result?.lifted;
  const isAsParsed = result !== undefined && result.parsed.data === data;
  if (lifted) restoreAnnotations(lifted, !isAsParsed);
  if (isAsParsed) {
    const { parsed } = result;
    // A parser that wraps ours may have changed the values in place.
    return parsed.dialect === 'json' ? { ...parsed, dialect: 'typed' } : parsed;
  }
  const adopted = adopt(synchronous(data, 'A parser'), body.limits.depth);
  const dialect = parser.textual ? 'text' : 'typed';
  const own = lifted
    ? tree(withMovedNumbers(adopted, lifted), dialect, true)
    : tree(adopted, dialect);
  return { ...own, syntax: result?.parsed.syntax ?? own.syntax };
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
