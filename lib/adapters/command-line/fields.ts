import { placesOf } from '../../binding/placement.js';
import type { Plan } from '../../binding/plan.js';
import { fieldUnder } from '../../description/descent.js';
import { mustBeSent, type Description, type Member } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { isServerSource } from '../../description/places.js';

/** The members that a caller can give. */
export function optionsOf(plan: Plan): Member[] {
  return plan.shape.members.filter((member) =>
    placesOf(plan, member, undefined).some(({ source }) => !isServerSource(source)),
  );
}

/** A checkbox is a flag even when it is required, since it can always be left out. */
export function positionalsOf(plan: Plan): Member[] {
  return optionsOf(plan).filter(mustBeSent);
}

export function kebabCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}

export function memberNamed(members: readonly Member[], spelled: string): Member | undefined {
  return (
    members.find(({ name }) => name === spelled) ??
    members.find(({ name }) => kebabCase(name) === spelled)
  );
}

/** The field that nested keys lead to, if the spec says which, and the keys as it spells them. */
export function follow(
  members: readonly Member[],
  spelled: readonly string[],
): { keys: string[]; field: Description | undefined } {
  const keys: string[] = [];
  let field: Description | undefined;
  for (const key of spelled) {
    const member = memberNamed(keys.length === 0 ? members : membersIn(field), key);
    keys.push(member?.name ?? key);
    field = member?.field ?? fieldUnder(field?.shape, key);
  }
  return { keys, field };
}

function membersIn(field: Description | undefined): readonly Member[] {
  const shape = field?.shape;
  if (shape?.kind === 'variant') return childrenOf(shape).flatMap(membersIn);
  return shape?.kind === 'object' ? shape.members : [];
}
