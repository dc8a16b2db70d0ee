import { fieldFor, fieldUnder } from '../../description/descent.js';
import type { Description, Shape } from '../../description/description.js';
import { inLocale } from '../../description/formats/number-locale.js';
import { localeOf } from '../../description/walk.js';
import { isList, isPlainObject, mapValues } from '../../support/plain.js';
import { accepts } from '../acceptance.js';

/** The branch or inner field that will read the value, and whether `.coerce()` is on the way there. */
function chosenField(field: Description, value: unknown): { shape: Shape; coerces: boolean } {
  const { shape, coerce } = field;
  const inner =
    shape.kind === 'anyOf'
      ? shape.branches.find((branch) => accepts(branch, value))
      : fieldFor(field, value);
  const found = inner && inner !== field ? chosenField(inner, value) : { shape, coerces: false };
  return { shape: found.shape, coerces: coerce || found.coerces };
}

export function shapeFor(field: Description | undefined, value: unknown): Shape | undefined {
  return field && chosenField(field, value).shape;
}

/** The data for a textual format, with each number as its field's locale writes it. */
export function inLocalSpelling(
  field: Description | undefined,
  value: unknown,
  isCoerced = false,
): unknown {
  if (field === undefined) return value;
  const { shape, coerces } = chosenField(field, value);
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
  return isPlain && localeOf(shape) ? inLocale(String(value), localeOf(shape)) : value;
}
