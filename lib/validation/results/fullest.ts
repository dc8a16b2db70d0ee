import type { Description, Shape, ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import type { Fault } from '../../errors/issue.js';
import { dotted, shorten } from '../../errors/names.js';
import { propertyOf, sameData } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { isFailed, type Reading } from '../reading.js';

/** Presents a value inside another, and puts its findings under `key`. */
export type Inner = (field: Description, value: unknown, key?: string | number) => unknown;

const newChoices = (): Map<Shape, Map<unknown, { shown: unknown } | Fault>> => new Map();

/** Each value is tried once, or alternatives inside alternatives would take exponential time. */
export function fullest(
  shape: ShapeOf<'anyOf'>,
  value: unknown,
  reading: Reading,
  inner: Inner,
): unknown {
  const choices = reading.note(newChoices);
  const known = choices.get(shape) ?? new Map<unknown, { shown: unknown } | Fault>();
  choices.set(shape, known);
  let choice = known.get(value);
  if (choice === undefined) {
    const mark = reading.findings.length;
    const fitting = shape.branches
      .map((branch) => inner(branch, value))
      .filter((shown) => !isFailed(shown));
    const reasons = reading.findings
      .splice(mark)
      .map(({ path, message }) => shorten(`${dotted(path)} ${message}`.trim()));
    // One with fewer members fits as well, and would drop the others.
    const [best] = fitting.sort((a, b) => shareKept(b, value) - shareKept(a, value));
    choice = fitting.length === 0 ? faults.noMatch(reasons) : { shown: best };
    known.set(value, choice);
  }
  return 'shown' in choice ? choice.shown : reading.refuse(choice);
}

/** How much of a value is in what is shown of it. A default is none of it, and a converted value half. */
function shareKept(shown: unknown, value: unknown): number {
  if (value === undefined) return 0;
  if (typeof value !== 'object' || value === null || (!isList(shown) && !isPlainObject(shown))) {
    return sameData(shown, value) ? 1 : 0.5;
  }
  return Object.entries(shown).reduce(
    (sum, [key, child]) => sum + shareKept(child, propertyOf(value, key)),
    1,
  );
}
