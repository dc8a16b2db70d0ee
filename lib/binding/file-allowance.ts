import { fieldUnder } from '../description/descent.js';
import { describing, type Description } from '../description/description.js';
import { isForeign, traitsOf } from '../description/kinds.js';
import { isBodySource } from '../description/places.js';
import { fieldsWithin } from '../description/walk.js';
import { parseContentType } from '../parsers/content-type.js';
import { isJsonType } from '../parsers/files.js';
import { isNestedName } from '../parsers/form/syntax.js';
import { takesJsonText } from '../validation/json-text.js';
import { placesOf } from './placement.js';
import type { Plan } from './plan.js';

/** What the fields at one name of a body could do with a file. */
export interface FileAllowance {
  /** The size of the largest that any of them takes; -1 if none takes one. */
  readonly maxBytes: number;
  /** Whether one may read it as JSON, and so needs it in memory. */
  readonly readsJson: boolean;
}

/** `keys` lead from the body to the file. If they are not known, any field may be the one. */
export function allowanceFor(
  plan: Plan,
  sentKeys: readonly string[] | undefined,
  contentType: string,
): FileAllowance {
  const keys = sentKeys?.length && declaresNestedName(plan) ? undefined : sentKeys;
  const label = parseContentType(contentType).mediaType;
  const hasName = keys?.length !== 0;
  const fields = plan.shape.members.flatMap((member) =>
    placesOf(plan, member, undefined).flatMap(({ source, name = member.name }) => {
      if (!isBodySource(source)) return [];
      if (keys === undefined) return fieldsWithin([member.field]);
      if (source === 'document') return fieldsAt(member.field, keys);
      return name === keys[0] ? fieldsAt(member.field, keys.slice(1)) : [];
    }),
  );
  const sizes = fields.map(({ shape }) => {
    if (shape.kind === 'file') return shape.matcher.mayTake(label, hasName) ? shape.maxBytes : -1;
    return isForeign(shape) ? Infinity : -1;
  });
  const readsJson = fields.some(
    (field) => field.shape.kind === 'embeddedJson' || takesJsonText(field),
  );
  return { maxBytes: Math.max(-1, ...sizes), readsJson: readsJson && isJsonType(contentType) };
}

/** A name such as `files[]` is found under other keys than its own. */
function declaresNestedName({ shape }: Plan): boolean {
  const names = fieldsWithin([describing(shape)]).flatMap((field) => [
    ...(field.shape.kind === 'object' ? field.shape.names : []),
    ...(field.sources ?? []).map(({ name = '' }) => name),
  ]);
  return names.some((name) => isNestedName(name, true) || isNestedName(name, false));
}

function fieldsAt(field: Description, keys: readonly string[]): Description[] {
  let fields = withInnerOnes([field]);
  for (const key of keys) {
    fields = withInnerOnes(
      fields.flatMap((outer) =>
        isForeign(outer.shape) ? outer : (fieldUnder(outer.shape, key) ?? []),
      ),
    );
  }
  return fields;
}

/** One value may also be a list of one. */
function withInnerOnes(fields: readonly Description[]): Description[] {
  return fieldsWithin(fields, ({ shape }) => shape.kind === 'list' || traitsOf(shape).isUnion);
}
