import { issues } from '../../errors/field-issues.js';
import { shorten } from '../../errors/names.js';
import { propertyOf, sameData } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { remembering } from '../containers/any-of.js';
import { isFailed, reasonOf, type Build, type Validator } from '../context.js';

/** An alternative with fewer members fits as well, and would drop the others. */
export const widestBranch: Build<'anyOf'> = ({ branches }, mode, prepareResult) => {
  const presenters = branches.map((branch) => prepareResult(branch, mode));
  const choose: Validator = (value, context) => {
    const mark = context.issues.length;
    const fitting = presenters
      .map((present) => present(value, context))
      .filter((one) => !isFailed(one));
    const reasons = context.issues.splice(mark).map((issue) => shorten(reasonOf(issue)));
    if (fitting.length === 0) return context.fail(issues.noMatch(reasons));
    return fitting.sort((a, b) => shareKept(b, value) - shareKept(a, value))[0];
  };
  return remembering(choose, mode, false);
};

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
