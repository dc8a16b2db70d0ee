import { placesOf } from '../../binding/placement.js';
import type { Plan } from '../../binding/plan.js';
import { fieldUnder } from '../../description/descent.js';
import type { Description, Member, Place } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { isBodySource } from '../../description/places.js';
import { isUnion } from '../../description/walk.js';
import { keysOfName } from '../../parsers/form/syntax.js';

// The way from the name of a form's input to its field.

/** Undefined for a member that is not typed into the form, such as one from the path. */
export function placeInForm(plan: Plan, member: Member): Place | undefined {
  return placesOf(plan, member, 'POST').find(({ source }) => isBodySource(source));
}

/** The keys that lead to a member in a form: none, if it is the whole document. */
export function keysInForm({ source, name }: Place, member: Member): string[] {
  return source === 'document' ? [] : keysOf(name ?? member.name);
}

export function keysOf(name: string): string[] {
  return keysOfName(name, false) ?? [name];
}

/** A field as one place in a form has it. An item of a list is a required member with no name. */
export interface Input extends Member {
  /** Whether the form is refused without the containers around it. */
  readonly isAlwaysRead: boolean;
  readonly isSecret: boolean;
}

/** The fields that may read a name. There are several inside a union, and none for a wrong name. */
export function inputsAt(plan: Plan, keys: readonly string[]): Input[] {
  return plan.shape.members.flatMap((member) => {
    const place = placeInForm(plan, member);
    const start = place && keysInForm(place, member);
    if (!start?.every((key, index) => key === keys[index])) return [];
    const isAlwaysRead = placesOf(plan, member, 'POST').length === 1;
    const root = { ...member, isAlwaysRead, isSecret: member.field.secret };
    return keys
      .slice(start.length)
      .reduce((found, key) => found.flatMap((input) => inputsUnder(input, key)), [root]);
  });
}

function inputsUnder(outer: Input, key: string): Input[] {
  const { shape } = outer.field;
  const inside = (member: Member, isAlwaysRead = false): Input => ({
    ...member,
    isAlwaysRead,
    isSecret: outer.isSecret || member.field.secret,
  });
  if (isUnion(outer.field)) {
    return childrenOf(shape).flatMap((field) => inputsUnder(inside({ ...outer, field }), key));
  }
  const member = shape.kind === 'object' && shape.members.find(({ name }) => name === key);
  if (member) return [inside(member, outer.isAlwaysRead && outer.required)];
  const field = shape.kind === 'anyJson' ? outer.field : fieldUnder(shape, key);
  return field ? [inside({ name: '', field, required: true })] : [];
}

export function labelAt(plan: Plan, keys: readonly string[]): Description['label'] {
  return inputsAt(plan, keys).find(({ field }) => field.label !== undefined)?.field.label;
}
