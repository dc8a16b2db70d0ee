import { parseRoute } from '../../binding/route.js';
import {
  assertFunction,
  assertKnownOptions,
  assertOption,
  isStringList,
} from '../../errors/options.js';
import { untyped } from '../../fields/field.js';
import type { Fields } from '../../fields/types.js';
import { adviceFor } from '../../http/published.js';
import type { Advice, ErrorMapper } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import { isList, isPlainObject } from '../../support/plain.js';
import {
  assertNoneFromBody,
  joinedFields,
  namesOf,
  placedFields,
  type GroupFields,
} from './group-fields.js';
import { functions } from './options.js';

export interface GroupOptions<
  Required = Fields,
  Optional = Fields,
  Input = never,
  Given = never,
  Provided = unknown,
> {
  /** Goes before the path of each route, as in `/users` or `/teams/:team`. */
  readonly prefix?: string;
  /** They run around each endpoint's own. */
  readonly advices?: readonly Advice[];
  /** For OpenAPI. They come before each endpoint's own. */
  readonly tags?: readonly string[];
  /** Fields of each endpoint, from anywhere but the body, that must be sent. */
  readonly required?: Required;
  /** Fields of each endpoint, from anywhere but the body, that are null or their default when absent. */
  readonly optional?: Optional;
  /**
   * Runs after the group's advices, with the fields of this group and the outer ones. It throws to
   * refuse the caller. What it returns joins the services for all that is inside the group.
   */
  readonly provide?: (input: Input, context: Given) => Provided;
  /** For the group's endpoints. They are asked before those of the outer groups and the engine. */
  readonly errors?: readonly ErrorMapper[];
}

/** What a group and those around it add to an endpoint, the outermost first. */
export interface Additions extends GroupFields {
  /** With no slash at its end. */
  readonly prefix: string;
  /** The lists as they were given, since an app may add to one before it defines its endpoints. */
  readonly advices: readonly (readonly Advice[])[];
  readonly tags: readonly string[];
}

export const NO_ADDITIONS: Additions = {
  prefix: '',
  advices: [],
  tags: [],
  required: {},
  optional: {},
};

const OPTIONS = ['prefix', 'advices', 'tags', 'required', 'optional', 'provide', 'errors'];

export function withGroup(outer: Additions, options: GroupOptions): Additions {
  assertKnownOptions('group()', options, OPTIONS);
  const { prefix = '', advices = [], tags = [], provide } = options;
  assertOption(/^(?:\/\S*)?$/.test(prefix), 'group(): "prefix" must be a path, such as "/users"');
  assertOption(isList(advices), 'group(): "advices" must be a list of functions');
  assertOption(isStringList(tags), 'group(): "tags" must be a list of names');
  // A guard that is undefined by mistake must not leave the group open.
  if ('provide' in options) assertFunction(provide, 'group(): "provide"');
  const fields = joinedFields(outer, options);
  assertNoneFromBody(fields);
  const role = {
    names: namesOf(fields),
    provide: provide && untyped(provide, 'group()').bind(options),
    errors: functions(options.errors, 'errors'),
  };
  const hasRole = role.provide !== undefined || role.errors.length > 0;
  return {
    prefix: outer.prefix + prefix.replace(/\/$/, ''),
    advices: [...outer.advices, advices, hasRole ? [adviceFor(role)] : []],
    tags: [...outer.tags, ...tags],
    ...fields,
  };
}

/** The definition of an endpoint, with what its groups add. */
export function inGroup(group: Additions, definition: Spec): Spec {
  const given: unknown = definition;
  // endpoint() says what is wrong with it.
  if (!isPlainObject(given)) return definition;
  const { prefix, tags } = group;
  const advices = group.advices.flat();
  const { route, openapi = {}, advices: own = [] } = definition;
  assertOption(isList(own), '"advices" must be a list of functions');
  const routed = { ...definition, ...(route !== undefined && { route: prefixed(prefix, route) }) };
  return {
    ...routed,
    ...(advices.length > 0 && { advices: [...advices, ...own] }),
    ...(namesOf(group).length > 0 && joinedFields(placedFields(group, prefix, routed), routed)),
    ...(tags.length > 0 &&
      openapi && {
        openapi: { ...openapi, tags: [...new Set([...tags, ...(openapi.tags ?? [])])] },
      }),
  };
}

function prefixed(prefix: string, route: string): string {
  const { method, path } = parseRoute(route);
  return `${method} ${path === '/' && prefix !== '' ? prefix : prefix + path}`;
}
