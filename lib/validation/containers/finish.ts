import type { Table } from '../../description/description.js';
import { SEALABLE, seal } from '../../seal/seal.js';
import { emptyObject, zip, type PlainObject } from '../../support/plain.js';
import type { Mode } from '../mode.js';
import { Pending, whenSettled } from '../pending.js';
import { FAILED, type Reading } from '../reading.js';
import { prepareRule, runRules, type Origin, type PreparedRule } from './rules.js';

/** Runs the rules and seals the values, unless something was found since `mark`. */
export type Finish<Whole> = (
  values: PlainObject,
  mark: number,
  reading: Reading,
  whole: Whole,
) => unknown;

/** The prototype that the values must have. */
export function prototypeIn({ open }: Mode): object {
  return open ? Object.prototype : SEALABLE;
}

export function finisher<Whole>(
  table: Table,
  mode: Mode,
  originOf: (name: string, whole: Whole) => Origin,
): Finish<Whole> {
  const { names, sealRules } = table;
  const { open } = mode;
  const rules = table.rules.map((rule) => prepareRule(rule, sealRules, originOf));
  const close = (values: PlainObject): object =>
    open ? Object.freeze(values) : seal(values, sealRules);

  const finishLater = (
    waiting: readonly PreparedRule<Whole>[],
    values: PlainObject,
    reading: Reading,
    whole: Whole,
  ): unknown => {
    const parts = names.map((name) => {
      const part = values[name];
      if (!(part instanceof Pending)) return part;
      const { key, source } = originOf(name, whole);
      return part.under(key, source);
    });
    if (!parts.some((part) => part instanceof Pending)) return close(values);
    return whenSettled(parts, reading, (settled, later) => {
      const found = zip(names, settled, emptyObject(prototypeIn(mode)));
      runRules(waiting, found, later, whole);
      return later.findings.length > 0 ? FAILED : close(found);
    });
  };

  return (values, mark, reading, whole) => {
    const waiting = rules.length === 0 ? rules : runRules(rules, values, reading, whole);
    if (reading.findings.length > mark) return FAILED;
    return reading.deferred ? finishLater(waiting, values, reading, whole) : close(values);
  };
}
