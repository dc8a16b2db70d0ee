import { fieldFor, fieldUnder } from '../../description/descent.js';
import type { Description } from '../../description/description.js';
import { inLocale } from '../../description/formats/number-locale.js';
import { localeOf } from '../../description/walk.js';
import { isList, isPlainObject, mapValues } from '../../support/plain.js';
import { accepts } from '../acceptance.js';

/** A field, and then each branch inside it that will read the value. */
export function fieldsFor(field: Description | undefined, value: unknown): Description[] {
  if (field === undefined) return [];
  const { shape } = field;
  const inner =
    shape.kind === 'anyOf'
      ? shape.branches.find((branch) => accepts(branch, value))
      : fieldFor(field, value);
  return inner === field ? [field] : [field, ...fieldsFor(inner, value)];
}

/** The data for a textual format, with each number as its field's locale writes it. */
export function inLocalSpelling(
  field: Description | undefined,
  value: unknown,
  isCoerced = false,
): unknown {
  if (field === undefined) return value;
  const fields = fieldsFor(field, value);
  const { shape } = fields.at(-1) ?? field;
  const coerced = isCoerced || fields.some(({ coerce }) => coerce);
  if (isList(value)) {
    return shape.kind === 'list'
      ? value.map((item) => inLocalSpelling(shape.item, item, coerced))
      : value;
  }
  if (isPlainObject(value)) {
    return mapValues(value, (member, key) =>
      inLocalSpelling(fieldUnder(shape, key), member, coerced),
    );
  }
  // Under .coerce(), a string is in the local spelling already.
  const isPlain = typeof value === 'number' || (typeof value === 'string' && !coerced);
  return isPlain && localeOf(shape) ? inLocale(String(value), localeOf(shape)) : value;
}
