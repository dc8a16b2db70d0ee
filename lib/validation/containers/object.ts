import type { Member, Table } from '../../description/description.js';
import { isPlainDate } from '../../description/table.js';
import { TEXT_KEY } from '../../parsers/tree.js';
import { memberReader } from '../member.js';
import { modeWith, type Mode } from '../mode.js';
import type { Prepare, Reader } from '../reading.js';
import { mismatch } from '../scalars/mismatch.js';
import { reportUnknownKeys } from '../unknown-keys.js';
import { asMembers } from './as-members.js';
import { Collector, type Slot } from './collector.js';
import { finisher, prototypeIn } from './finish.js';

export function objectReader(table: Table, outer: Mode, prepare: Prepare): Reader {
  const mode = modeWith(outer, { unknown: table.unknown ?? outer.unknown });
  const slots = table.members.map((member): Slot => {
    const read = sealedMemberReader(member, mode, prepare);
    return { name: member.name, holder: 0, key: member.name, source: undefined, read };
  });
  const collector = new Collector(slots, {
    prototype: prototypeIn(mode),
    counted: mode.unknown === 'reject' ? [0] : [],
    report: (reading, data) => reportUnknownKeys(table, data, mode, reading),
  });
  const finish = finisher(table, mode, (name) => ({ key: name, source: undefined }));
  const takesText = table.allows(TEXT_KEY);
  return (value, reading) => {
    const data = asMembers(value, mode, takesText);
    if (data === undefined) return mismatch(value, 'an object', mode, reading);
    const mark = reading.findings.length;
    return finish(collector.collect(reading, data), mark, reading, undefined);
  };
}

/** Behind a seal, a date is made only when it is read. */
export function sealedMemberReader(member: Member, mode: Mode, prepare: Prepare): Reader {
  const asTime = !mode.open && isPlainDate(member.field);
  return memberReader(member, asTime ? modeWith(mode, { asTime }) : mode, prepare);
}
