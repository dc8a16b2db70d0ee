import type { Description, Member } from '../../fields/description.js';
import { isServerSource } from '../../fields/places.js';
import { solidShape } from '../../fields/walk.js';
import { placesOf, type Plan } from '../../validation/plan.js';

/** The members that a caller can give. */
export function optionsOf(plan: Plan): Member[] {
  return plan.table.members.filter((member) =>
    placesOf(plan, member, undefined).some(({ source }) => !isServerSource(source)),
  );
}

/** A checkbox is a flag even when it is required, since it can always be left out. */
export function positionalsOf(plan: Plan): Member[] {
  return optionsOf(plan).filter(
    ({ required, field }) => required && solidShape(field).kind !== 'checkbox',
  );
}

export function isFlag(field: Description): boolean {
  const { kind } = solidShape(field);
  return kind === 'boolean' || kind === 'checkbox';
}

export function kebabCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}

/** The field that nested keys lead to, if the spec says which. */
export function fieldAt(
  field: Description | undefined,
  keys: readonly string[],
): Description | undefined {
  const [key, ...rest] = keys;
  if (field === undefined || key === undefined) return field;
  const shape = solidShape(field);
  if (shape.kind === 'list') return fieldAt(shape.item, rest);
  if (shape.kind === 'record') return fieldAt(shape.value, rest);
  if (shape.kind === 'variant') {
    return [...shape.branches.values()].map((branch) => fieldAt(branch, keys)).find(Boolean);
  }
  const members = shape.kind === 'object' ? shape.table.members : [];
  return fieldAt(members.find((member) => member.name === key)?.field, rest);
}
