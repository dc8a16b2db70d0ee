import { parseRoute, readsQuery } from '../../binding/route.js';
import type { Description } from '../../description/description.js';
import { derive } from '../../description/lazy.js';
import { isBodySource, parsePlace } from '../../description/places.js';
import { assertOption } from '../../errors/options.js';
import { describe } from '../../fields/describe.js';
import { Field } from '../../fields/field.js';
import { objectShapeFrom } from '../../fields/object-spec.js';
import type { Fields } from '../../fields/types.js';
import type { Spec } from '../../pipeline/spec.js';

export interface GroupFields {
  readonly required: Fields;
  readonly optional: Fields;
}

export function namesOf({ required, optional }: GroupFields): string[] {
  return [...Object.keys(required), ...Object.keys(optional)];
}

/** The fields of the outer groups, and then those of an inner group or an endpoint. */
export function joinedFields(outer: GroupFields, inner: Partial<GroupFields>): GroupFields {
  const { required = {}, optional = {} } = inner;
  const { names } = objectShapeFrom({ required, optional });
  const twice = namesOf(outer).find((name) => names.includes(name));
  assertOption(twice === undefined, `"${twice ?? ''}" is already a field of a group around this`);
  return {
    required: { ...outer.required, ...required },
    optional: { ...outer.optional, ...optional },
  };
}

/** A `lazy()` is checked when an endpoint first uses it. */
export function assertNoneFromBody(fields: GroupFields): void {
  for (const { name, field } of objectShapeFrom(fields).members) {
    derive(field, (own) => outsideBody(name, own));
  }
}

function outsideBody(name: string, field: Description): Description {
  assertOption(
    !field.sources?.some(({ source }) => isBodySource(source)),
    `"${name}" is a field of a group, so it cannot come from the body. ` +
      `Put ":${name}" into the prefix, or give it another source, as with .from('query')`,
  );
  return field;
}

/**
 * Gives each field the source that it has for this endpoint. Left open, that would depend on the
 * request, and could become the body on a route that a framework has matched.
 */
export function placedFields(fields: GroupFields, prefix: string, spec: Spec): GroupFields {
  const { method, names } = parseRoute(spec.route ?? `GET ${prefix}/`);
  const usual =
    spec.route === undefined ? ['path', 'query'] : [readsQuery(method) ? 'query' : 'body'];
  const place = (name: string, field: Description): Description => {
    const from = names.includes(name) ? ['path'] : (spec.sources ?? usual);
    return outsideBody(name, { ...field, sources: field.sources ?? from.map(parsePlace) });
  };
  const placed = (map: Fields): Fields =>
    Object.fromEntries(
      Object.entries(map).map(([name, given]) => [
        name,
        new Field(derive(describe(given, `"${name}"`), (field) => place(name, field))),
      ]),
    );
  return { required: placed(fields.required), optional: placed(fields.optional) };
}
