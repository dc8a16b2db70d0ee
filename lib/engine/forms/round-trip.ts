import {
  OUTERMOST,
  type Description,
  type Member,
  type Setting,
} from '../../description/description.js';
import { holdsKind } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { notesOf, type Issue } from '../../errors/issue.js';
import { DEFAULT_LIMITS } from '../../parsers/limits.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { FAILED, ValidationContext, finishIssue, isFailed } from '../../validation/context.js';
import { memberValidator } from '../../validation/member.js';
import { TYPED, inDialect, modeWith, type Mode } from '../../validation/mode.js';
import { prepare } from '../../validation/prepare.js';
import { render } from '../../validation/snapshot.js';

// What the validators make of a value, asked ahead of the request that would send it.

const AS_DATA = modeWith(TYPED, { records: true });
const AS_FORM = inDialect(AS_DATA, 'text');

const holdsAnyOf = cachedFor((field: Description) => holdsKind(field, 'anyOf'));

/** The issues of a value that is not of its field's kind at all. */
const MISMATCHES = [
  'type',
  'format',
  'one_of',
  'required',
  'unexpected',
  'bad_key',
  'schema',
  'embedded_json',
];

/** The value from before any `map` or `lookup`, or FAILED. */
function read(
  member: Member,
  sent: unknown,
  base: Mode,
  setting: Setting,
  context = new ValidationContext(DEFAULT_LIMITS),
): unknown {
  // The clock and the user's own code count only where they may decide between alternatives.
  // Elsewhere each check passes, and each map gives a value of its own, which `unique` accepts.
  const hasAlternatives = holdsAnyOf(member.field);
  let calls = 0;
  if (!hasAlternatives) context.intercept = () => ++calls;
  const mode = modeWith(base, {
    unknown: setting.unknown,
    converts: base.converts || setting.converts,
    coerced: setting.converts,
    timeless: !hasAlternatives,
  });
  const value = orInputError(() => memberValidator(member, mode, prepare)(sent, context));
  if (isFailed(value) || value instanceof InputError) return FAILED;
  return render(context.recorder.last, { as: 'compared' });
}

/** `setting` is what the member inherits from the fields around it. */
export function readAsData(member: Member, data: unknown, setting = OUTERMOST): unknown {
  return read(member, data, AS_DATA, setting);
}

export function readAsForm(member: Member, sent: unknown, setting = OUTERMOST): unknown {
  return read(member, sent, AS_FORM, setting);
}

/** Whether data that is refused is still of the field's kind, and only breaks a bound or a check. */
export function isOnlyOutOfBounds(member: Member, data: unknown, setting: Setting): boolean {
  const context = new ValidationContext(DEFAULT_LIMITS);
  read(member, data, AS_DATA, setting, context);
  const isSlight = (issue: Issue): boolean =>
    issue.code === 'no_match'
      ? (notesOf(issue).causes ?? []).some(isSlight)
      : !MISMATCHES.includes(issue.code);
  return context.issues.map(finishIssue).every(isSlight);
}
