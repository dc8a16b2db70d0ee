import { parseCookie } from 'cookie';
import type { RequestSources } from '../binding/sources.js';
import type { Values } from '../description/description.js';
import { blaming } from '../errors/input-error.js';
import { inField } from '../errors/request-faults.js';
import { parseQuery } from '../parsers/form/parser.js';
import type { Limits } from '../parsers/limits.js';
import type { Parser } from '../parsers/parser.js';
import { percentDecode } from '../parsers/percent.js';
import { adopt } from '../parsers/tree.js';
import { headerText } from '../parsers/utf-8.js';
import { membersOf } from '../seal/members.js';
import { isList, isPlainObject, mapValues, own } from '../support/plain.js';

type HeaderMap = Readonly<Record<string, string | readonly string[] | undefined>>;

/** What a request offers besides its body. */
export interface Sources {
  /** Decides whether fields are sought in the query or the body by default. */
  readonly method?: string | undefined;
  /** A raw query string, or one that is already parsed. */
  readonly query?: string | URLSearchParams | Readonly<Record<string, unknown>> | undefined;
  /** The route's parameters, decoded. */
  readonly path?: Readonly<Record<string, unknown>> | undefined;
  readonly header?: HeaderMap | Headers | undefined;
  /** A Cookie header or a map. By default it is taken from `header`. */
  readonly cookie?: string | Readonly<Record<string, string | undefined>> | undefined;
  readonly ip?: string | undefined;
  readonly user?: unknown;
  /** Values that the server supplies: session, settings, attributes. */
  readonly context?: object | undefined;
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
}

export const SOURCE_NAMES: readonly (keyof Sources)[] = [
  'method',
  'query',
  'path',
  'header',
  'cookie',
  'ip',
  'user',
  'context',
  'env',
];

export function readSources(
  given: Sources,
  parsers: readonly Parser[],
  limits: Limits,
): RequestSources {
  const { query, path, header, ip, user, context, env } = given;
  return {
    method: given.method?.toUpperCase(),
    query: query ? blaming('query', () => readQuery(query, parsers, limits)) : undefined,
    path: path && blaming('path', () => adopted(path, limits)),
    header: (name) => decodedHeader(headerNamed(header, name)),
    cookie: (name) => blaming('cookie', () => cookieNamed(given, name)),
    ip,
    user,
    context,
    env,
  };
}

function readQuery(
  query: NonNullable<Sources['query']>,
  parsers: readonly Parser[],
  limits: Limits,
): Values | undefined {
  if (typeof query === 'string' || query instanceof URLSearchParams) {
    return parseQuery(query.toString(), parsers, limits);
  }
  const values = adopted(query, limits);
  return values && mapValues(values, single);
}

/** Undefined when it is empty. */
function adopted(values: Values, limits: Limits): Values | undefined {
  const copy = adopt(membersOf(values), limits.depth);
  return isPlainObject(copy) && Object.keys(copy).length > 0 ? copy : undefined;
}

/** Some frameworks give every value as a list. */
function single(value: unknown): unknown {
  return isList(value) && value.length <= 1 ? value[0] : value;
}

function headerKey(name: string): string {
  return name.toLowerCase().replaceAll('_', '-');
}

/** Two spellings of one header are two values, so that neither can shadow the other. */
function headerNamed(headers: Sources['header'], name: string): unknown {
  if (headers === undefined) return undefined;
  const wanted = headerKey(name);
  const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  return single(
    entries.flatMap(([key, value]) =>
      key.length === wanted.length && headerKey(key) === wanted ? (value ?? []) : [],
    ),
  );
}

function decodedHeader(value: unknown): unknown {
  return typeof value === 'string' ? headerText(value) : value;
}

function cookieNamed({ cookie, header }: Sources, name: string): unknown {
  if (typeof cookie === 'object') return own(cookie, name);
  const line = cookie ?? [headerNamed(header, 'cookie')].flat().join('; ');
  // Only the wanted cookie is decoded, so that another program's cookie cannot fail the request.
  const value = own(parseCookie(line, { decode: (raw) => raw }), name);
  if (typeof value !== 'string') return undefined;
  return inField(name, () => percentDecode(headerText(value.replace(/^"(.*)"$/, '$1'))));
}
