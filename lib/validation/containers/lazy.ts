import type { Description } from '../../description/description.js';
import { resolveLazy } from '../../description/lazy.js';
import { issues } from '../../errors/field-issues.js';
import { once } from '../../support/bounded-cache.js';
import type { Prepare, Validator } from '../context.js';
import type { Mode } from '../mode.js';

const NOT_VISITING = Symbol('not visiting');

const newVisits = (): Map<object, { value: unknown }> => new Map();

/** Prepares the field on first use, since it may hold itself. */
export function lazyValidator(field: Description, mode: Mode, prepare: Prepare): Validator {
  const validator = once(() => prepare(resolveLazy(field), mode));
  return (value, context) => {
    const visits = context.state(newVisits);
    let visit = visits.get(field);
    if (visit === undefined) visits.set(field, (visit = { value: NOT_VISITING }));
    const outer = visit.value;
    // Text is also a list of one text, so a recursive list could take the same value for ever.
    if (Object.is(outer, value)) {
      return context.fail(issues.type({ name: 'object', expected: 'a nested value' }));
    }
    visit.value = value;
    const result = validator()(value, context);
    visit.value = outer;
    return result;
  };
}
