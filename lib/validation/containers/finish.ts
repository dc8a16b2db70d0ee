import type { ObjectShape } from '../../description/description.js';
import { sealRulesOf, secretTestOf } from '../../description/object-shape.js';
import { SEALABLE, seal } from '../../seal/seal.js';
import { freezer } from '../../seal/secrets.js';
import { emptyObject, zip, type PlainObject } from '../../support/plain.js';
import { FAILED, type ValidationContext } from '../context.js';
import { Pending, whenSettled } from '../pending.js';
import { prepareRule, runRules, type PreparedRule, type Whereabouts } from './rules.js';

/** Runs the rules and seals the values, unless something was found since `mark`. */
export type Finish<Whole> = (
  values: PlainObject,
  mark: number,
  context: ValidationContext,
  whole: Whole,
) => unknown;

/** The prototype that the values must have. */
export function prototypeFor(open: boolean): object {
  return open ? Object.prototype : SEALABLE;
}

export function finisher<Whole>(
  shape: ObjectShape,
  open: boolean,
  whereabouts: Whereabouts<Whole>,
): Finish<Whole> {
  const { names } = shape;
  const sealRules = sealRulesOf(shape);

  const rules = shape.rules.map((rule) => prepareRule(rule, shape.members, sealRules, whereabouts));
  const close = open
    ? freezer(secretTestOf(shape))
    : (values: PlainObject): object => seal(values, sealRules);

  const finishLater = (
    waiting: readonly PreparedRule<Whole>[],
    values: PlainObject,
    context: ValidationContext,
    whole: Whole,
  ): unknown => {
    const parts = names.map((name) => {
      const part = values[name];
      if (!(part instanceof Pending)) return part;
      const { key, source } = whereabouts.originOf(name, whole);
      return part.under(key, source);
    });
    if (!parts.some((part) => part instanceof Pending)) return close(values);
    return whenSettled(parts, context, (settled, later) => {
      const found = zip(names, settled, emptyObject(prototypeFor(open)));
      runRules(waiting, found, later, whole);
      return later.issues.length > 0 ? FAILED : close(found);
    });
  };

  return (values, mark, context, whole) => {
    const waiting = rules.length === 0 ? rules : runRules(rules, values, context, whole);
    if (context.issues.length > mark) return FAILED;
    return context.deferred ? finishLater(waiting, values, context, whole) : close(values);
  };
}
