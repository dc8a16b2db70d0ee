import type { Description, Shape } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { branchFor } from '../description/walk.js';
import { isList, isPlainObject, mapValues } from '../support/plain.js';
import { accepts } from './acceptance.js';

/** The branch or inner field that will read the value, and whether `.coerce()` is on the way there. */
function readerOf(field: Description, value: unknown): { shape: Shape; coerces: boolean } {
  const { shape, coerce } = field;
  let inner: Description | undefined;
  if (shape.kind === 'lazy') inner = shape.resolve();
  else if (shape.kind === 'anyOf') inner = shape.branches.find((branch) => accepts(branch, value));
  else if (shape.kind === 'variant' && isPlainObject(value)) inner = branchFor(shape, value);
  const found = inner ? readerOf(inner, value) : { shape, coerces: false };
  return { shape: found.shape, coerces: coerce || found.coerces };
}

export function shapeFor(field: Description | undefined, value: unknown): Shape | undefined {
  return field && readerOf(field, value).shape;
}

export function fieldUnder(shape: Shape | undefined, key: string): Description | undefined {
  if (shape?.kind === 'record') return shape.value;
  return shape?.kind === 'object'
    ? shape.table.members.find(({ name }) => name === key)?.field
    : undefined;
}

/** The data for a textual format, with each number as its field's locale writes it. */
export function inLocalSpelling(
  field: Description | undefined,
  value: unknown,
  isCoerced = false,
): unknown {
  if (field === undefined) return value;
  const { shape, coerces } = readerOf(field, value);
  const coerced = isCoerced || coerces;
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
  return isPlain && 'locale' in shape && shape.locale
    ? inLocale(String(value), shape.locale)
    : value;
}
