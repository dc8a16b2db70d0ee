import type { Description } from '../description/description.js';
import { isBodySource } from '../description/places.js';
import { fieldsWithin, isForeign } from '../description/walk.js';
import { isJsonType } from '../parsers/files.js';
import { takesJsonText } from '../validation/json-text.js';
import { takesType } from '../validation/scalars/file.js';
import { placesOf, type Outline } from './outline.js';

/** What the fields at one name of a body could do with a file. */
export interface Room {
  /** The size of the largest that any of them takes; -1 if none takes one. */
  readonly maxBytes: number;
  /** Whether one may read it as JSON, and so needs it in memory. */
  readonly readsJson: boolean;
}

/** `keys` lead from the body to the file. If they are not known, any field may be the one. */
export function roomFor(
  plan: Outline,
  keys: readonly string[] | undefined,
  contentType: string,
): Room {
  const fields = plan.table.members.flatMap((member) =>
    placesOf(plan, member, undefined).flatMap(({ source, name = member.name }) => {
      if (!isBodySource(source)) return [];
      if (keys === undefined) return fieldsWithin([member.field]);
      if (source === 'document') return fieldsAt(member.field, keys);
      return name === keys[0] ? fieldsAt(member.field, keys.slice(1)) : [];
    }),
  );
  const sizes = fields.map(({ shape }) => {
    if (shape.kind === 'file') return takesType(shape, contentType) ? shape.maxBytes : -1;
    return isForeign(shape) ? Infinity : -1;
  });
  const readsJson = fields.some(
    (field) => field.shape.kind === 'embeddedJson' || takesJsonText(field),
  );
  return { maxBytes: Math.max(-1, ...sizes), readsJson: readsJson && isJsonType(contentType) };
}

function fieldsAt(field: Description, keys: readonly string[]): Description[] {
  let fields = withInnerOnes([field]);
  for (const key of keys) {
    fields = withInnerOnes(fields.flatMap((outer) => fieldsUnder(outer, key)));
  }
  return fields;
}

/** One value may also be a list of one. */
function withInnerOnes(fields: readonly Description[]): Description[] {
  return fieldsWithin(fields, ({ shape }) =>
    ['lazy', 'anyOf', 'variant', 'list'].includes(shape.kind),
  );
}

function fieldsUnder(field: Description, key: string): Description[] {
  const { shape } = field;
  if (shape.kind === 'list') return /^\d+$/.test(key) ? [shape.item] : [];
  if (shape.kind === 'record') return [shape.value];
  if (shape.kind !== 'object') return isForeign(shape) ? [field] : [];
  return shape.table.members.filter(({ name }) => name === key).map((member) => member.field);
}
