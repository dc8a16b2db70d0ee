import type { TableRule, Values } from '../../description/description.js';
import { fault, type Source } from '../../errors/issue.js';
import { SEALABLE, seal, type SealRules } from '../../seal/seal.js';
import { emptyObject } from '../../support/plain.js';
import { Pending } from '../pending.js';
import { isFailed, type Reading } from '../reading.js';
import { refuseThrown, verdict } from '../steps.js';

/** Where a member was found or sought. In a request, that need not be under its own name. */
export interface Origin {
  /** Undefined for the whole body. */
  readonly key: string | undefined;
  readonly source: Source | undefined;
}

export interface PreparedRule<Whole> {
  readonly fields: readonly string[];
  /** The field at which it is reported. */
  readonly last: string;
  readonly holds: (values: Values, reading: Reading, whole: Whole) => boolean;
}

const REMEDY = 'A rule sees only the names in its own "fields".';

export function prepareRule<Whole>(
  { fields, test, code, message }: TableRule,
  ofTable: SealRules,
  originOf: (name: string, whole: Whole) => Origin,
): PreparedRule<Whole> {
  const sealRules = { ...ofTable, remedy: REMEDY };
  const last = fields.at(-1) ?? '';
  const holds: PreparedRule<Whole>['holds'] = (values, reading, whole) => {
    const visible = emptyObject(SEALABLE);
    for (const field of fields) visible[field] = values[field];
    const mark = reading.findings.length;
    try {
      if (verdict(test(seal(visible, sealRules)))) return true;
      reading.refuse(fault(code, message));
    } catch (error) {
      refuseThrown(error, reading);
    }
    const { key, source } = originOf(last, whole);
    reading.locate(mark, key, source);
    return false;
  };
  return { fields, last, holds };
}

/** Runs each rule whose fields are valid. Gives back those that must wait for a lookup. */
export function runRules<Whole>(
  rules: readonly PreparedRule<Whole>[],
  values: Values,
  reading: Reading,
  whole: Whole,
): PreparedRule<Whole>[] {
  const waiting: PreparedRule<Whole>[] = [];
  const blamed: string[] = [];
  for (const rule of rules) {
    const { fields, last } = rule;
    const anyFailed = reading.findings.length > 0 && fields.some((name) => isFailed(values[name]));
    if (anyFailed || blamed.includes(last)) continue;
    if (reading.deferred && fields.some((name) => values[name] instanceof Pending)) {
      waiting.push(rule);
    } else if (!rule.holds(values, reading, whole)) blamed.push(last);
  }
  return waiting;
}
