import type { ShapeOf } from '../../description/description.js';
import { own } from '../../support/plain.js';
import { memberReader } from '../member.js';
import type { Mode } from '../mode.js';
import { keyed } from '../pending.js';
import { FAILED, type Prepare, type Reader } from '../reading.js';
import { mismatch } from '../scalars/mismatch.js';
import { asMembers } from './as-members.js';

export function variantReader(shape: ShapeOf<'variant'>, mode: Mode, prepare: Prepare): Reader {
  const { name } = shape.tag;
  const readTag = memberReader(shape.tag, mode, prepare);
  const branches = new Map<unknown, Reader>();
  for (const [tag, branch] of shape.branches) branches.set(tag, prepare(branch, mode));
  const otherwise = shape.otherwise && prepare(shape.otherwise, mode);
  // A known tag with space around it is for its own branch to refuse.
  const branchOf = (tag: unknown): Reader | undefined =>
    typeof tag === 'string'
      ? (branches.get(tag) ?? branches.get(tag.trim()) ?? otherwise)
      : undefined;
  return (value, reading) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, 'an object', mode, reading);
    const mark = reading.findings.length;
    // The branch reads the tag again, so here it does not matter if it is inherited.
    const readBranch = branches.get(data[name]) ?? branchOf(readTag(own(data, name), reading));
    return readBranch ? readBranch(data, reading) : keyed(FAILED, name, mark, reading);
  };
}
