import type { Description, ObjectShape, UnknownKeys, Values } from '../description/description.js';
import { isFlag } from '../description/kinds.js';
import { alternativesOf } from '../description/walk.js';
import { BARE } from '../parsers/annotated.js';
import { isPlainObject, own, valuesIn } from '../support/plain.js';

// A form sends every input, filled in or not. These tests tell which of them were left alone.

export function isBlank(field: Description, value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (value === '') return true;
  return value.trim() === '' && (field.trim || field.shape.kind !== 'text');
}

/** Whether absent and null are two things for the field, so that a blank can only mean null. */
export function isClearable({ nullable, defaultValue }: Description): boolean {
  return nullable && defaultValue !== undefined && defaultValue.value === undefined;
}

/** Whether a form spells the field as several inputs. */
export function isGroup(field: Description): boolean {
  return alternativesOf(field).some(({ kind }) => kind === 'object');
}

/** Whether some of the field's inputs were sent, and every one of them blank. */
export function isLeftBlank(field: Description, value: unknown, unknown: UnknownKeys): boolean {
  if (value === BARE) return !isFlag(field);
  if (typeof value !== 'object') return isBlank(field, value);
  const { shape } = field;
  if (shape.kind === 'object') {
    return isPlainObject(value) && hasBlankMembers(shape, value, unknown);
  }
  const inner =
    shape.kind === 'list' ? shape.item : shape.kind === 'record' ? shape.value : undefined;
  if (inner === undefined) return isGroup(field) && holdsOnlyEmptyText(value);
  return everyChild(value, (child) => isLeftBlank(inner, child, unknown));
}

function hasBlankMembers(shape: ObjectShape, data: Values, outer: UnknownKeys): boolean {
  const unknown = shape.unknown ?? outer;
  let someSent = false;
  for (const { name, field } of shape.members) {
    const value = own(data, name);
    if (value === undefined) continue;
    if (isClearable(field) || !isLeftBlank(field, value, unknown)) return false;
    someSent = true;
  }
  // An unknown name must still be reported.
  return someSent && (unknown === 'ignore' || Object.keys(data).every((key) => shape.allows(key)));
}

function holdsOnlyEmptyText(value: unknown): boolean {
  return value === '' || everyChild(value, holdsOnlyEmptyText);
}

function everyChild(value: unknown, test: (child: unknown) => boolean): boolean {
  const children = valuesIn(value);
  return children.length > 0 && children.every(test);
}
