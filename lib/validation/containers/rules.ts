import type { Member, ObjectRule, Values } from '../../description/description.js';
import { atKey, type Source } from '../../errors/issue.js';
import { SEALABLE, seal, type SealRules } from '../../seal/seal.js';
import { emptyObject } from '../../support/plain.js';
import { isFailed, type ValidationContext } from '../context.js';
import { Pending } from '../pending.js';
import { failOnInvalidValue, passes } from '../steps.js';

/** Where a member was found or sought. In a request, that need not be under its own name. */
export interface Origin {
  /** Undefined for the whole body. */
  readonly key: string | undefined;
  readonly source: Source | undefined;
}

/** What a rule may ask of the data that an object was read from. */
export interface Whereabouts<Whole> {
  readonly originOf: (name: string, whole: Whole) => Origin;
  readonly wasSent: (member: Member, whole: Whole) => boolean;
}

export interface PreparedRule<Whole> {
  readonly fields: readonly string[];
  /** The field at which it is reported. */
  readonly last: string;
  readonly holds: (values: Values, context: ValidationContext, whole: Whole) => boolean;
}

const REMEDY = 'A rule sees only the names in its own "fields".';

export function prepareRule<Whole>(
  { fields, test, detail, at, seesOnlySent }: ObjectRule,
  members: readonly Member[],
  ofObject: SealRules,
  { originOf, wasSent }: Whereabouts<Whole>,
): PreparedRule<Whole> {
  const sealRules = { ...ofObject, remedy: REMEDY };
  const last = fields.at(-1) ?? '';
  const onlyIfSent = seesOnlySent ? members.filter(({ name }) => fields.includes(name)) : [];
  const holds: PreparedRule<Whole>['holds'] = (values, context, whole) => {
    const visible = emptyObject(SEALABLE);
    for (const field of fields) visible[field] = values[field];
    for (const member of onlyIfSent) if (!wasSent(member, whole)) visible[member.name] = undefined;
    const mark = context.issues.length;
    try {
      if (passes(context.call(test, seal(visible, sealRules)))) return true;
      context.fail(atKey({ ...detail, params: structuredClone(detail.params) }));
    } catch (error) {
      failOnInvalidValue(error, context);
    }
    for (const issue of context.issues.slice(mark)) issue.label = at?.label;
    const { key, source } = originOf(last, whole);
    context.locate(mark, key, source);
    return false;
  };
  return { fields, last, holds };
}

/** Runs each rule whose fields are valid. Gives back those that must wait for a lookup. */
export function runRules<Whole>(
  rules: readonly PreparedRule<Whole>[],
  values: Values,
  context: ValidationContext,
  whole: Whole,
): PreparedRule<Whole>[] {
  const waiting: PreparedRule<Whole>[] = [];
  const reported: string[] = [];
  for (const rule of rules) {
    const { fields, last } = rule;
    const anyFailed = context.issues.length > 0 && fields.some((name) => isFailed(values[name]));
    if (anyFailed || reported.includes(last)) continue;
    if (context.deferred && fields.some((name) => values[name] instanceof Pending)) {
      waiting.push(rule);
    } else if (!rule.holds(values, context, whole)) reported.push(last);
  }
  return waiting;
}
