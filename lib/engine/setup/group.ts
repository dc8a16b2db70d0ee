import { parseRoute } from '../../binding/route.js';
import { assertKnownOptions, assertOption, isStringList } from '../../errors/options.js';
import type { Advice } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import { isList, isPlainObject } from '../../support/plain.js';

/** As a tuple, so that the compiler keeps the type of each. */
export type Advices<Own> = readonly [] | readonly Own[];

export interface GroupOptions<OwnAdvice = Advice> {
  /** Goes before the path of each route, as in `/users` or `/teams/:team`. */
  readonly prefix?: string;
  /** They run around each endpoint's own. */
  readonly advices?: Advices<OwnAdvice>;
  /** For OpenAPI. They come before each endpoint's own. */
  readonly tags?: readonly string[];
}

export function assertGroup(options: GroupOptions): void {
  assertKnownOptions('group()', options, ['prefix', 'advices', 'tags']);
  const { prefix = '', advices = [], tags = [] } = options;
  assertOption(/^(?:\/\S*)?$/.test(prefix), 'group(): "prefix" must be a path, such as "/users"');
  assertOption(isList(advices), 'group(): "advices" must be a list of functions');
  assertOption(isStringList(tags), 'group(): "tags" must be a list of names');
}

/** The definition of an endpoint, with what its group adds. */
export function inGroup({ prefix = '', advices, tags }: GroupOptions, definition: Spec): Spec {
  const given: unknown = definition;
  // endpoint() says what is wrong with it.
  if (!isPlainObject(given)) return definition;
  const { route, openapi = {}, advices: own = [] } = definition;
  assertOption(isList(own), '"advices" must be a list of functions');
  return {
    ...definition,
    ...(route !== undefined && { route: prefixed(prefix, route) }),
    ...(advices && { advices: [...advices, ...own] }),
    ...(tags &&
      openapi && {
        openapi: { ...openapi, tags: [...new Set([...tags, ...(openapi.tags ?? [])])] },
      }),
  };
}

function prefixed(prefix: string, route: string): string {
  const { method, path } = parseRoute(route);
  const start = prefix.replace(/\/$/, '');
  return `${method} ${path === '/' && start !== '' ? start : start + path}`;
}
