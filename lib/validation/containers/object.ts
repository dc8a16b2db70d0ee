import type { Member } from '../../description/description.js';
import { isPlainDate } from '../../description/object-shape.js';
import { TEXT_KEY } from '../../parsers/tree.js';
import type { Build, Prepare, Validator } from '../context.js';
import { memberValidator } from '../member.js';
import { modeWith, type Mode } from '../mode.js';
import { keptAs } from '../recording.js';
import { mismatch } from '../scalars/mismatch.js';
import { reportUnknownKeys } from '../unknown-keys.js';
import { asMembers } from './as-members.js';
import { Collector, type Slot } from './collector.js';
import { finisher, prototypeIn } from './finish.js';

export const objectValidator: Build<'object'> = (shape, outer, prepare) => {
  const mode = modeWith(outer, { unknown: shape.unknown ?? outer.unknown });
  const slots = shape.members.map((member): Slot => {
    const validate = sealedMemberValidator(member, mode, prepare);
    return { name: member.name, holder: 'object', key: member.name, source: undefined, validate };
  });
  const collector = new Collector(slots, {
    prototype: prototypeIn(mode),
    counted: mode.unknown === 'reject' ? ['object'] : [],
    report: (context, data) => reportUnknownKeys(shape, data, mode, context),
  });
  const finish = finisher(shape, mode, (name) => ({ key: name, source: undefined }));
  const takesText = shape.allows(TEXT_KEY);
  return (value, context) => {
    const data = asMembers(value, mode, takesText);
    if (data === undefined) return mismatch(value, 'an object', mode, context);
    const mark = context.issues.length;
    return finish(collector.collect(context, data), mark, context, undefined);
  };
};

/** Behind a seal, a date is made only when it is read. */
export function sealedMemberValidator(member: Member, mode: Mode, prepare: Prepare): Validator {
  const asTime = !mode.open && isPlainDate(member.field);
  return keptAs(member.name, mode, memberValidator(member, modeWith(mode, { asTime }), prepare));
}
