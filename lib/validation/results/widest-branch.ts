import { issues } from '../../errors/field-issues.js';
import type { Path } from '../../errors/issue.js';
import { propertyOf, sameData } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { remembering } from '../containers/any-of.js';
import {
  FAILED,
  finishIssue,
  isFailed,
  type Build,
  type DraftIssue,
  type ValidationContext,
  type Validator,
} from '../context.js';
import { modeWith } from '../mode.js';
import { newConversions } from './single.js';

interface Attempt {
  readonly shown: unknown;
  readonly issues: readonly DraftIssue[];
  readonly conversions: number;
}

/** Of the alternatives that fit, the one that keeps the most. A narrower one would drop members. */
export const widestBranch: Build<'anyOf'> = ({ branches }, mode, prepareResult) => {
  const presenters = (lenient: boolean): Validator[] =>
    branches.map((branch) => prepareResult(branch, modeWith(mode, { lenient, open: true })));
  const [strict, lenient] = [presenters(false), mode.lenient ? presenters(true) : []];
  const choose: Validator = (value, context) => {
    if (value === undefined) return context.fail(issues.required());
    const attempts = strict.map((present) => attempt(present, value, context));
    const best =
      widest(attempts, value) ??
      widest(
        lenient.map((present) => attempt(present, value, context)),
        value,
      );
    if (best === undefined) {
      return context.fail(issues.noMatch(attempts.flatMap((one) => one.issues).map(finishIssue)));
    }
    // A wider alternative that fails only where this one is silent was meant, and has a bad member.
    const isHidden = ({ path }: DraftIssue): boolean => isDropped(path, value, best.shown);
    const meant = attempts.findIndex((one) => one.issues.length > 0 && one.issues.every(isHidden));
    if (meant === -1) return best.shown;
    if (mode.lenient) return lenient[meant]?.(value, context);
    context.issues.push(...(attempts[meant]?.issues.slice(0, 1) ?? []));
    return FAILED;
  };
  return remembering(choose, mode, false);
};

function attempt(present: Validator, value: unknown, context: ValidationContext): Attempt {
  const mark = context.issues.length;
  const counter = context.state(newConversions);
  const before = counter.count;
  const shown = present(value, context);
  return { shown, issues: context.issues.splice(mark), conversions: counter.count - before };
}

function widest(attempts: readonly Attempt[], value: unknown): Attempt | undefined {
  const fitting = attempts.filter(({ shown }) => !isFailed(shown));
  return fitting.sort(
    (a, b) =>
      shareKept(b.shown, value) - shareKept(a.shown, value) || a.conversions - b.conversions,
  )[0];
}

/** Whether the value has something on this path that is not in what is shown of it. */
function isDropped([key, ...deeper]: Path, value: unknown, shown: unknown): boolean {
  if (key === undefined || typeof value !== 'object' || value === null) return false;
  if (!isList(shown) && !isPlainObject(shown)) return false;
  const child = propertyOf(value, String(key));
  if (child === undefined || child === null) return false;
  return !Object.hasOwn(shown, key) || isDropped(deeper, child, Reflect.get(shown, key));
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
