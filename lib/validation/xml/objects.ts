import { branchFor } from '../../description/descent.js';
import { describing, type Description, type ShapeOf } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { objectShape } from '../../description/object-shape.js';
import { OBJECT } from '../../errors/expectations.js';
import { TEXT_KEY } from '../../parsers/tree.js';
import { filterKeys, mapValues, type PlainObject } from '../../support/plain.js';
import { objectValidator } from '../containers/object.js';
import { recordValidator } from '../containers/record.js';
import { unknownTag } from '../containers/variant.js';
import {
  FAILED,
  isFailed,
  type Build,
  type DraftIssue,
  type Failed,
  type ValidationContext,
} from '../context.js';
import { memberValidator } from '../member.js';
import { observed } from '../messages.js';
import type { Mode } from '../mode.js';
import { isPending, keyed } from '../pending.js';
import { mismatch } from '../scalars/mismatch.js';
import { contentReader } from './content.js';
import { Matcher, matcherOf } from './matcher.js';
import { refuseMixed, refuseMixedWithin } from './mixed-text.js';

// The fields whose element holds members. Each hands the usual validator plain members.

export const xmlObjectValidator: Build<'object'> = (shape, mode, prepare) => {
  const { names, rest } = shape;
  const unknown = shape.unknown ?? mode.unknown;
  const validate = objectValidator(shape, mode, prepare);
  const matcher = matcherOf(shape);
  const readers = shape.members.map(({ name, field }, index) => ({
    index,
    name,
    read: contentReader(field, unknown),
  }));
  const readRest = rest && contentReader(rest, unknown);
  const ignoresText = !matcher.names.includes(TEXT_KEY) && matcher.ignored.covers(TEXT_KEY);
  // The name of a member that is called otherwise in XML is not free for one of the rest.
  const isDeclared = (key: string): boolean => names.includes(key);
  const isFurther = (key: string): boolean => !isDeclared(key);

  return (sent, context) => {
    const match = matcher.match(sent);
    if (match === undefined) return notAnObject(sent, mode, context);
    if (!ignoresText && refuseMixed(sent, context)) return FAILED;
    const { values, keys, others } = match;
    const members: PlainObject = readRest ? mapValues(filterKeys(others, isFurther), readRest) : {};
    for (const { index, name, read } of readers) {
      if (values[index] !== undefined) members[name] = read(values[index]);
    }
    const mark = context.issues.length;
    let value = validate(members, context);
    if (isFailed(value)) rename(context.issues.slice(mark), names, keys);
    else if (isPending(value, context)) {
      value = observed(value, (later) => {
        rename(later, names, keys);
      });
    }
    if (rest) matcher.report(filterKeys(others, isDeclared), context);
    else if (unknown === 'reject') matcher.report(others, context);
    return context.issues.length > mark ? FAILED : value;
  };
};

/** Puts the issues of members under the names that the sender used. */
function rename(
  found: readonly DraftIssue[],
  names: readonly string[],
  keys: readonly string[],
): void {
  for (const issue of found) {
    const key = keys[names.findIndex((name) => name === issue.path[0])];
    if (key !== undefined) issue.path = issue.path.with(0, key);
  }
}

export const xmlRecordValidator: Build<'record'> = (shape, mode, prepare) => {
  const validate = recordValidator(shape, mode, prepare);
  const matcher = matcherOf(shape);
  const read = contentReader(shape.value, mode.unknown);
  return (sent, context) => {
    const match = matcher.match(sent);
    if (match === undefined) return notAnObject(sent, mode, context);
    return refuseMixed(sent, context) ?? validate(mapValues(match.others, read), context);
  };
};

export const xmlVariantValidator: Build<'variant'> = (shape, mode, prepare) => {
  const options = [...shape.branches.keys()];
  // With the branches as its options, so that `{urn:pay}Card` is known beside `otherwise` too.
  const known = { ...describing({ kind: 'oneOf', options }), xml: shape.tag.field.xml };
  const matcher = new Matcher([{ ...shape.tag, field: known }]);
  const readTag = contentReader(shape.tag.field, 'ignore');
  const validateTag = memberValidator(shape.tag, mode, prepare);
  const validators = new Map(
    childrenOf(shape).map((branch) => [branch, prepare(withAnyTag(branch, shape), mode)]),
  );
  return (sent, context) => {
    const match = matcher.match(sent);
    if (match === undefined) return notAnObject(sent, mode, context);
    const [key = ''] = match.keys;
    const mark = context.issues.length;
    const tag = validateTag(readTag(match.values[0]), context);
    const branch = branchFor(shape, tag);
    const validate = branch && validators.get(branch);
    if (validate) return validate(sent, context);
    if (!isFailed(tag)) context.fail(unknownTag(shape));
    keyed(FAILED, key, mark, context);
    return refuseMixed(sent, context) ?? FAILED;
  };
};

/** A branch knows only one spelling of its number, so it reads the tag as the variant does. */
function withAnyTag(branch: Description, { tag }: ShapeOf<'variant'>): Description {
  const { shape } = branch;
  if (shape.kind !== 'object' || tag.field.shape.kind !== 'integer') return branch;
  const members = shape.members.map((member) => (member.name === tag.name ? tag : member));
  return { ...branch, shape: objectShape(members, shape) };
}

function notAnObject(sent: unknown, mode: Mode, context: ValidationContext): Failed {
  return refuseMixedWithin(sent, context) ?? mismatch(sent, OBJECT, mode, context);
}
