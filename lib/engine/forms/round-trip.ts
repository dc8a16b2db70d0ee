import { OUTERMOST, type Member, type Setting } from '../../description/description.js';
import { holdsKind } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { DEFAULT_LIMITS } from '../../parsers/limits.js';
import { FAILED, ValidationContext, isFailed } from '../../validation/context.js';
import { memberValidator } from '../../validation/member.js';
import { TYPED, inDialect, modeWith, type Mode } from '../../validation/mode.js';
import { prepare } from '../../validation/prepare.js';
import { render } from '../../validation/snapshot.js';

// What the validators make of a value, asked ahead of the request that would send it.

const AS_DATA = modeWith(TYPED, { records: true });
const AS_FORM = inDialect(AS_DATA, 'text');

/** The value from before any `map` or `lookup`, or FAILED. */
function read(member: Member, sent: unknown, base: Mode, setting: Setting): unknown {
  const context = new ValidationContext(DEFAULT_LIMITS);
  // The clock and the user's own code count only where they may decide between alternatives.
  // Elsewhere each check passes, and each map gives a value of its own, which `unique` accepts.
  const hasAlternatives = holdsKind(member.field, 'anyOf');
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
