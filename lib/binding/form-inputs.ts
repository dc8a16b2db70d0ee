import { placesOf } from './placement.js';
import type { Plan } from './plan.js';
import { fieldUnder } from '../description/descent.js';
import type { Description, Member, Place } from '../description/description.js';
import { childrenOf } from '../description/kinds.js';
import { isBodySource } from '../description/places.js';
import { isUnion } from '../description/walk.js';
import { keysOfName } from '../parsers/form/syntax.js';
import { cachedFor } from '../support/bounded-cache.js';

// The way from the name of a form's input to its field.

/** Undefined for a member that is not typed into the form, such as one from the path. */
export function placeInForm(plan: Plan, member: Member): Place | undefined {
  return placesOf(plan, member, 'POST').find(({ source }) => isBodySource(source));
}

export function keysOf(name: string): string[] {
  return keysOfName(name, false) ?? [name];
}

export function isInputKey(key: string): boolean {
  return key !== '' && !key.includes('[') && !key.includes(']');
}

/** A field as one place in a form has it. An item of a list is a required member with no name. */
export interface Input extends Member {
  /** Whether the form is refused without the containers around it. */
  readonly isAlwaysRead: boolean;
  readonly isSecret: boolean;
}

/** The members that are typed into the form. `key` is undefined for one that is the whole body. */
export const outermostInputs = cachedFor((plan: Plan) =>
  plan.shape.members.flatMap((member) => {
    const place = placeInForm(plan, member);
    if (place === undefined) return [];
    const isAlwaysRead = placesOf(plan, member, 'POST').length === 1;
    const input: Input = { ...member, isAlwaysRead, isSecret: member.field.secret };
    const key = place.source === 'document' ? undefined : (place.name ?? member.name);
    return { key, start: key === undefined ? [] : keysOf(key), input };
  }),
);

/** The fields that may read a name. There are several inside a union, and none for a wrong name. */
export function inputsAt(plan: Plan, keys: readonly string[]): Input[] {
  const found: Input[] = [];
  for (const { start, input } of outermostInputs(plan)) {
    if (!start.every((key, index) => key === keys[index])) continue;
    found.push(...keys.slice(start.length).reduce(inputsUnderAny, [input]));
  }
  return found;
}

/** Each only once, or else a recursive union would multiply them at every key. */
export function inputsUnderAny(outer: readonly Input[], key: string): Input[] {
  const found: Input[] = [];
  for (const one of outer) {
    for (const input of inputsUnder(one, key)) {
      if (!found.some((other) => isSame(other, input))) found.push(input);
    }
  }
  return found;
}

function isSame(a: Input, b: Input): boolean {
  return (
    a.field === b.field &&
    a.name === b.name &&
    a.required === b.required &&
    a.isSecret === b.isSecret
  );
}

function inputsUnder(outer: Input, key: string): Input[] {
  const { shape } = outer.field;
  const inside = ({ name, field, required }: Member, isAlwaysRead = false): Input => ({
    name,
    field,
    required,
    isAlwaysRead,
    isSecret: outer.isSecret || field.secret,
  });
  if (isUnion(outer.field)) {
    return childrenOf(shape).flatMap((field) => inputsUnder(inside({ ...outer, field }), key));
  }
  const member = shape.kind === 'object' && shape.members.find(({ name }) => name === key);
  const isAlwaysRead = outer.isAlwaysRead && outer.required && !outer.field.nullable;
  if (member) return [inside(member, isAlwaysRead)];
  const field = shape.kind === 'anyJson' ? outer.field : fieldUnder(shape, key);
  return field ? [inside({ name: '', field, required: true })] : [];
}

export function labelOf(inputs: readonly Input[]): Description['label'] {
  return inputs.find(({ field }) => field.label !== undefined)?.field.label;
}
