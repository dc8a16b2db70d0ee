import { placesOf } from '../binding/placement.js';
import { planWithout, type Plan } from '../binding/plan.js';
import { NO_SOURCES, type Submission } from '../binding/sources.js';
import type { Description, Setting } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import { tree } from '../parsers/tree.js';
import { put, type PlainObject } from '../support/plain.js';
import { validateAlone } from '../validation/standalone.js';

/** A value that crashes the user's own code counts as accepted, so that a test gets to see it. */
export function accepts(field: Description, value: unknown, outer?: Setting): boolean {
  try {
    return 'value' in validateAlone(field, value, outer);
  } catch {
    return true;
  }
}

export function isServerOnly(plan: Plan, name: string): boolean {
  const member = plan.shape.members.find((candidate) => candidate.name === name);
  return (
    member !== undefined &&
    placesOf(plan, member, undefined).every(({ source }) => isServerSource(source))
  );
}

/** The plan without the fields that the server supplies. */
export function clientPlan(plan: Plan): Plan {
  return planWithout(plan, (name) => isServerOnly(plan, name));
}

/** Data keyed by field name, in which the server's own fields may be given too. */
export function submissionOf(
  plan: Plan,
  data: Readonly<PlainObject>,
  sources = NO_SOURCES,
): Submission {
  const sent: PlainObject = {};
  const supplied: PlainObject = {};
  for (const [name, value] of Object.entries(data)) {
    put(isServerOnly(plan, name) ? supplied : sent, name, value);
  }
  return { body: tree(sent, 'typed'), sources, byName: { supplied } };
}
