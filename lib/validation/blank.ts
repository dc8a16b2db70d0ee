import type { Description, Shape, Table, UnknownKeys, Values } from '../description/description.js';
import { solidShape } from '../description/walk.js';
import { BARE } from '../parsers/annotated.js';
import { isList, isPlainObject, own } from '../support/plain.js';

// A form sends every input, filled in or not. These tests tell which of them were left alone.

export function isBlank(field: Description, value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (value === '') return true;
  return value.trim() === '' && (field.trim || solidShape(field).kind !== 'text');
}

export function isFlag(field: Description): boolean {
  const { kind } = solidShape(field);
  return kind === 'boolean' || kind === 'checkbox';
}

/** Whether absent and null are two things for the field, so that a blank can only mean null. */
export function isClearable({ nullable, fallback }: Description): boolean {
  return nullable && fallback !== undefined && fallback.value === undefined;
}

/** Whether a form spells the field as several inputs. */
export function isGroup(field: Description): boolean {
  const isObject = ({ kind }: Shape): boolean => kind === 'object' || kind === 'variant';
  const shape = solidShape(field);
  return shape.kind === 'anyOf' ? shape.branches.map(solidShape).some(isObject) : isObject(shape);
}

/** Whether some of the field's inputs were sent, and every one of them blank. */
export function isLeftBlank(field: Description, value: unknown, unknown: UnknownKeys): boolean {
  if (value === BARE) return !isFlag(field);
  if (typeof value !== 'object') return isBlank(field, value);
  const shape = solidShape(field);
  if (shape.kind === 'object') {
    return isPlainObject(value) && hasBlankMembers(shape.table, value, unknown);
  }
  const inner =
    shape.kind === 'list' ? shape.item : shape.kind === 'record' ? shape.value : undefined;
  if (inner === undefined) return isGroup(field) && holdsOnlyEmptyText(value);
  return everyChild(value, (child) => isLeftBlank(inner, child, unknown));
}

function hasBlankMembers(table: Table, data: Values, outer: UnknownKeys): boolean {
  const unknown = table.unknown ?? outer;
  let someSent = false;
  for (const { name, field } of table.members) {
    const value = own(data, name);
    if (value === undefined) continue;
    if (isClearable(field) || !isLeftBlank(field, value, unknown)) return false;
    someSent = true;
  }
  // An unknown name must still be reported.
  return someSent && (unknown === 'ignore' || Object.keys(data).every((key) => table.allows(key)));
}

function holdsOnlyEmptyText(value: unknown): boolean {
  return value === '' || everyChild(value, holdsOnlyEmptyText);
}

function everyChild(value: unknown, test: (child: unknown) => boolean): boolean {
  const children = isList(value) ? value : isPlainObject(value) ? Object.values(value) : [];
  return children.length > 0 && children.every(test);
}
