import { branchFor } from '../../description/descent.js';
import { own } from '../../support/plain.js';
import { FAILED, type Build, type Validator } from '../context.js';
import { memberValidator } from '../member.js';
import { keyed } from '../pending.js';
import { mismatch } from '../scalars/mismatch.js';
import { asMembers } from './as-members.js';

export const variantValidator: Build<'variant'> = (shape, mode, prepare) => {
  const { name } = shape.tag;
  const validateTag = memberValidator(shape.tag, mode, prepare);
  const branches = new Map<unknown, Validator>();
  for (const [tag, branch] of shape.branches) branches.set(tag, prepare(branch, mode));
  const branchOf = (tag: unknown): Validator | undefined => {
    const branch = branchFor(shape, tag);
    return branch && prepare(branch, mode);
  };
  return (value, context) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, 'an object', mode, context);
    const mark = context.issues.length;
    // The branch reads the tag again, so here it does not matter if it is inherited.
    const validateBranch =
      branches.get(data[name]) ?? branchOf(validateTag(own(data, name), context));
    return validateBranch ? validateBranch(data, context) : keyed(FAILED, name, mark, context);
  };
};
