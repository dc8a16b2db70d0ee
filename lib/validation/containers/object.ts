import type { Member, ObjectShape, Values } from '../../description/description.js';
import { isPlainDate, restOf, secretTestOf } from '../../description/object-shape.js';
import { OBJECT } from '../../errors/expectations.js';
import { membersOf } from '../../seal/members.js';
import { freezer } from '../../seal/secrets.js';
import { filterKeys, isPlainObject, merged, own } from '../../support/plain.js';
import { FAILED, isFailed, type Build, type Prepare, type Validator } from '../context.js';
import { isSent, memberValidator } from '../member.js';
import { modeWith, type Mode } from '../mode.js';
import { unnester } from '../nested-names.js';
import { gather } from '../pending.js';
import { mismatch } from '../scalars/mismatch.js';
import { reportUnknownKeys } from '../unknown-keys.js';
import { asMembers } from './as-members.js';
import { Collector, type Slot } from './collector.js';
import { finisher, prototypeFor } from './finish.js';
import { entriesValidator } from './record.js';
import { ObjectRecording } from './recorded-object.js';

export const objectValidator: Build<'object'> = (shape, outer, prepare) => {
  const mode = modeWith(outer, { unknown: shape.unknown ?? outer.unknown });
  const recording = new ObjectRecording(shape, mode);
  const declared = declaredMembers(shape, mode, prepare, recording);
  const validate = recording.whole(
    shape.rest ? withRest(shape, mode, prepare, declared) : declared,
  );
  const unnest = mode.dialect === 'text' && unnester(shape.names, mode.dots);
  if (!unnest) return validate;
  return (value, context) => validate(isPlainObject(value) ? unnest(value) : value, context);
};

function declaredMembers(
  shape: ObjectShape,
  mode: Mode,
  prepare: Prepare,
  recording: ObjectRecording,
): Validator {
  // Further members may be probed for, so an object that has them is frozen and not sealed.
  const isOpen = mode.open || shape.rest !== undefined;
  const slots = shape.members.map((member): Slot => {
    const validate = recording.member(member.name, (inner) =>
      objectMemberValidator(member, inner, prepare, isOpen),
    );
    return { name: member.name, holder: 'object', key: member.name, source: undefined, validate };
  });
  const collector = new Collector(slots, {
    prototype: prototypeFor(isOpen),
    counted: mode.unknown === 'reject' && !shape.rest ? ['object'] : [],
    report: (context, data) => {
      reportUnknownKeys(shape, data, context);
    },
  });
  const finish = finisher<Values>(shape, isOpen, {
    originOf: (name) => ({ key: name, source: undefined }),
    wasSent: (member, data) => isSent(member, own(data, member.name), mode, prepare),
  });
  return (value, context) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, OBJECT, mode, context);
    const mark = context.issues.length;
    return finish(collector.collect(context, data), mark, context, data);
  };
}

function withRest(
  shape: ObjectShape,
  mode: Mode,
  prepare: Prepare,
  validateDeclared: Validator,
): Validator {
  const validateRest = entriesValidator(restOf(shape), mode, prepare);
  const freeze = freezer(secretTestOf(shape));
  return (value, context) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, OBJECT, mode, context);
    const rest = filterKeys(data, (key) => !shape.allows(key));
    const parts = [validateDeclared(data, context), validateRest(rest, context)];
    if (parts.some(isFailed)) return FAILED;
    return gather(parts, context, ([declared, others]) =>
      freeze(merged(membersOf(declared), membersOf(others))),
    );
  };
}

/** Behind a seal, a date is made only when it is read. */
export function objectMemberValidator(
  member: Member,
  mode: Mode,
  prepare: Prepare,
  isOpen = false,
): Validator {
  const asTime = !isOpen && isPlainDate(member.field);
  return memberValidator(member, modeWith(mode, { asTime }), prepare);
}
