import { single } from '../binding/headers.js';
import { ignoredInQuery } from '../binding/ignored-pairs.js';
import type { Plan } from '../binding/plan.js';
import { usualMethod } from '../binding/route.js';
import type { HeaderMap, RequestSources } from '../binding/sources.js';
import type { Values } from '../description/description.js';
import { withSource } from '../errors/input-error.js';
import type { Source } from '../errors/issue.js';
import { parseQuery } from '../parsers/form/query.js';
import type { Limits } from '../parsers/limits.js';
import { adopt } from '../parsers/tree.js';
import { membersOf } from '../seal/members.js';
import { sealedValues } from '../seal/seal.js';
import { isSearchParams } from '../support/built-ins.js';
import { isPlainObject, mapValues } from '../support/plain.js';

/** What a request offers besides its body. */
export interface Sources {
  /** Decides whether fields are sought in the query or the body by default. */
  readonly method?: string | undefined;
  /** A raw query string, or one that is already parsed. */
  readonly query?: string | URLSearchParams | Readonly<Record<string, unknown>> | undefined;
  /** The route's parameters, decoded. */
  readonly path?: Readonly<Record<string, unknown>> | undefined;
  /** The request's headers, with names in any case. */
  readonly header?: HeaderMap | Headers | undefined;
  /** A Cookie header or a map. By default it is taken from `header`. */
  readonly cookie?: string | Readonly<Record<string, string | undefined>> | undefined;
  /** The peer's address. */
  readonly ip?: string | undefined;
  /** Whoever is calling. */
  readonly user?: unknown;
  /** Values that the server supplies: session, settings, attributes. */
  readonly context?: object | undefined;
  /** Settings as text, such as `process.env`. */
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

export function readSources(given: Sources, plan: Plan, limits = plan.limits): RequestSources {
  const { method, header, cookie, ip, user, context, env } = given;
  let source: Source = 'query';
  try {
    const query = given.query ? readQuery(given.query, plan, limits) : undefined;
    source = 'path';
    const path = given.path && readPath(given.path, limits);
    return {
      method: method && (usualMethod(method) ?? method.toUpperCase()),
      query,
      path,
      env,
      context,
      ip,
      user,
      header,
      cookie,
      jar: undefined,
    };
  } catch (error) {
    throw withSource(source, error);
  }
}

function readQuery(
  query: NonNullable<Sources['query']>,
  plan: Plan,
  limits: Limits,
): Values | undefined {
  if (typeof query === 'string') {
    return parseQuery(query, plan.querySyntax, limits, ignoredInQuery(plan));
  }
  if (isSearchParams(query)) return readQuery(String(query), plan, limits);
  const values = adopted(query, limits);
  return values && mapValues(values, single);
}

/** Copies the parameters only if some value is not a string. */
function readPath(path: Values, limits: Limits): Values | undefined {
  const members = isPlainObject(path) && !sealedValues(path) ? path : membersOf(path);
  for (const name in members) {
    if (typeof members[name] !== 'string' || name === '__proto__') return adopted(members, limits);
  }
  return members;
}

/** Undefined when it is empty. */
function adopted(values: Values, limits: Limits): Values | undefined {
  const copy = adopt(membersOf(values), limits.depth);
  return isPlainObject(copy) && Object.keys(copy).length > 0 ? copy : undefined;
}
