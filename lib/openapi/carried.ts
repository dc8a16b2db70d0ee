import { placesOf } from '../binding/placement.js';
import type { Plan } from '../binding/plan.js';
import type { Description, Member, Place, Shape } from '../description/description.js';
import { isForeign } from '../description/kinds.js';
import { fieldsWithin, nestingOf } from '../description/walk.js';
import { foreignSchema } from '../json-schema/foreign.js';

/** A member under one place's name for it, and required only if that is its sole place. */
export interface Carried extends Member {
  readonly source: Place['source'];
  /** Whether this is the only place of the member, and it has its own name there. */
  readonly isSole: boolean;
}

export function carriedBy(plan: Plan, sources: readonly Place['source'][]): Carried[] {
  const all = plan.shape.members.flatMap((member) => {
    const places = placesOf(plan, member, plan.route?.method);
    const required = member.required && places.length === 1;
    return places
      .filter(({ source }) => sources.includes(source))
      .map(({ source, name = member.name }) => ({
        field: member.field,
        name,
        required,
        source,
        isSole: places.length === 1 && name === member.name,
      }));
  });
  return [...new Map(all.map((member) => [`${member.source} ${member.name}`, member])).values()];
}

/** The `type` that another library's validator publishes. It is given text unconverted. */
export function foreignType(shape: Shape): unknown {
  if (shape.kind === 'codec') return shape.codec.name;
  return shape.kind === 'schema'
    ? foreignSchema(shape.schema, 'input', 'draft-2020-12')?.type
    : undefined;
}

/** Whether every value that the field takes keeps its meaning as text. */
export function survivesAsText(field: Description): boolean {
  return fieldsWithin([field], ({ shape }) => shape.kind !== 'embeddedJson').every(({ shape }) =>
    isForeign(shape) ? foreignType(shape) === 'string' : shape.kind !== 'anyJson',
  );
}

/** All members inside the fields, but for those of embedded JSON. */
export function membersWithin(fields: readonly Description[]): Member[] {
  return fieldsWithin(fields, ({ shape }) => shape.kind !== 'embeddedJson').flatMap(({ shape }) =>
    shape.kind === 'object' ? shape.members : [],
  );
}

/** Whether OpenAPI's styles can spell it in a form or a query. */
export function hasStyle(field: Description, dots: boolean): boolean {
  const isSpellable = ({ name }: Member): boolean => isPlainName(name, dots);
  return nestingOf(field) !== 'nested' && membersWithin([field]).every(isSpellable);
}

export function isPlainName(name: string, dots: boolean): boolean {
  return /^[^[\]]+$/.test(name) && !(dots && name.includes('.'));
}
