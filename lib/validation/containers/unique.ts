import type { ShapeOf } from '../../description/description.js';
import { isForeign } from '../../description/kinds.js';
import { fieldsWithin, transforms } from '../../description/walk.js';
import { issues } from '../../errors/field-issues.js';
import { fingerprint } from '../../seal/members.js';
import { isFailed, type ValidationContext, type Validator } from '../context.js';
import { isAbsent } from '../member.js';
import { modeWith, type Mode } from '../mode.js';
import { isPending } from '../pending.js';
import { render } from '../snapshot.js';

/** Validates one item of a list, and refuses it if `seen` has an equal one. */
export type ItemValidator = (
  sent: unknown,
  context: ValidationContext,
  seen: Set<unknown> | undefined,
) => unknown;

/** What other code makes of an item may not be comparable, so it is also recorded before that. */
function needsRecord({ unique, item }: ShapeOf<'list'>): boolean {
  return (
    unique && fieldsWithin([item]).some((field) => transforms(field) || isForeign(field.shape))
  );
}

export function modeOfItems(shape: ShapeOf<'list'>, mode: Mode): Mode {
  return needsRecord(shape) ? modeWith(mode, { records: true }) : mode;
}

export function refusingRepeats(shape: ShapeOf<'list'>, validate: Validator): ItemValidator {
  if (!shape.unique) return validate;
  const isRecorded = needsRecord(shape);
  return (sent, context, seen) => {
    const value = validate(sent, context);
    if (isFailed(value) || isAbsent(value) || seen === undefined) return value;
    const before = isRecorded
      ? fingerprint(render(context.recorder.last, { as: 'compared' }))
      : undefined;
    const keys = [
      fingerprint(isPending(value, context) ? (value.subject ?? value) : value),
      before && `before ${before}`,
    ];
    if (keys.some((key) => key !== undefined && seen.has(key))) {
      return context.fail(issues.duplicate());
    }
    for (const key of keys) seen.add(key);
    return value;
  };
}
