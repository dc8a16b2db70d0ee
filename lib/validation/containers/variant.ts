import { branchFor } from '../../description/descent.js';
import type { Description, Member, Shape, ShapeOf } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { OBJECT } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { Detail } from '../../errors/issue.js';
import { filterKeys, isPlainObject, merged, own } from '../../support/plain.js';
import { isLeftBlank } from '../blank.js';
import { FAILED, isFailed, type Build, type Prepare, type Validator } from '../context.js';
import { memberValidator } from '../member.js';
import type { Mode } from '../mode.js';
import { keyed } from '../pending.js';
import { mismatch } from '../scalars/mismatch.js';
import { asMembers } from './as-members.js';

export const variantValidator: Build<'variant'> = (shape, mode, prepare) => {
  const { name } = shape.tag;
  const validateTag = memberValidator(shape.tag, mode, prepare);
  const validators = new Map(
    childrenOf(shape).map((branch) => [branch, branchValidator(shape, branch, mode, prepare)]),
  );
  const byTag = new Map<unknown, Validator | undefined>();
  for (const [tag, branch] of shape.branches) byTag.set(tag, validators.get(branch));
  return (value, context) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, OBJECT, mode, context);
    // The branch reads the tag again, so here it does not matter if it is inherited.
    const known = byTag.get(data[name]);
    if (known) return known(data, context);
    const mark = context.issues.length;
    const tag = validateTag(own(data, name), context);
    const branch = branchFor(shape, tag);
    const validate = branch && validators.get(branch);
    if (validate) {
      return validate(typeof tag === 'string' ? data : merged(data, { [name]: tag }), context);
    }
    if (!isFailed(tag)) context.fail(unknownTag(shape));
    return keyed(FAILED, name, mark, context);
  };
};

export function unknownTag(shape: ShapeOf<'variant'>): Detail {
  const notes = { shape, label: shape.tag.field.label };
  return { ...issues.oneOf([...shape.branches.keys()]), notes };
}

/** With a radio button, a browser also sends the inputs of the branches that were not chosen. */
function branchValidator(
  variant: Shape,
  branch: Description,
  mode: Mode,
  prepare: Prepare,
): Validator {
  const validate = prepare(branch, mode);
  if (!mode.formBlanks || mode.keepsBlanks) return validate;
  const membersOf = ({ shape }: Description): readonly Member[] =>
    shape.kind === 'object' ? shape.members : [];
  const others = childrenOf(variant)
    .flatMap(membersOf)
    .filter(({ name }) => !membersOf(branch).some((member) => member.name === name));
  return (data, context) => {
    if (!isPlainObject(data)) return validate(data, context);
    const blanks = others.filter(({ name, field }) => isLeftBlank(field, own(data, name), mode));
    const isKept = (key: string): boolean => !blanks.some(({ name }) => name === key);
    return validate(blanks.length === 0 ? data : filterKeys(data, isKept), context);
  };
}
