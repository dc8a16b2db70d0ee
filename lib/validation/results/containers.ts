import { branchFor } from '../../description/descent.js';
import {
  isAlwaysGiven,
  whenAbsent,
  type Member,
  type ShapeOf,
  type Values,
} from '../../description/description.js';
import { restOf } from '../../description/object-shape.js';
import { issues } from '../../errors/field-issues.js';
import { membersOf, propertyOf } from '../../seal/members.js';
import { sealedValues } from '../../seal/seal.js';
import { filterKeys, isList, mapValues } from '../../support/plain.js';
import { Collector, type Slot } from '../containers/collector.js';
import {
  FAILED,
  isFailed,
  type Build,
  type Failed,
  type ValidationContext,
  type Validator,
} from '../context.js';
import { TYPED, inDialect } from '../mode.js';
import { keyed } from '../pending.js';
import { prepare } from '../prepare.js';

// Unlike input, a result may be an instance with getters, and its other members are no issue.

function withMembers(present: (data: Values, context: ValidationContext) => unknown): Validator {
  return (value, context) => {
    if (!hasMembers(value)) return failAsNot('an object', value, context);
    const mark = context.issues.length;
    const shown = present(sealedValues(value) ?? value, context);
    return context.issues.length > mark ? FAILED : shown;
  };
}

function failAsNot(expected: string, value: unknown, context: ValidationContext): Failed {
  return context.fail(value === undefined ? issues.required() : issues.type(expected));
}

function hasMembers(value: unknown): value is Values {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function checkCount(
  { min, max }: ShapeOf<'list' | 'record'>,
  count: number,
  context: ValidationContext,
): void {
  if (count < min) context.fail(issues.tooFew(min));
  if (count > max) context.fail(issues.tooMany(max));
}

export const listResult: Build<'list'> = (shape, mode, prepareResult) => {
  const present = prepareResult(shape.item, mode);
  return (value, context) => {
    if (!isList(value)) return failAsNot('a list', value, context);
    const start = context.issues.length;
    if (!mode.lenient) checkCount(shape, value.length, context);
    const items = new Array<unknown>(value.length);
    for (let index = 0, mark = context.issues.length; index < value.length; index++) {
      if (isFailed((items[index] = present(value[index], context)))) {
        mark = context.locate(mark, index);
      }
    }
    return context.issues.length > start ? FAILED : items;
  };
};

export const recordResult: Build<'record'> = (shape, mode, prepareResult) => {
  const validateKey = prepare(shape.key, inDialect(TYPED, 'text'));
  const present = prepareResult(shape.value, mode);
  return withMembers((data, context) => {
    if (!mode.lenient) checkCount(shape, Object.keys(data).length, context);
    return mapValues(data, (entry, key) => {
      const mark = context.issues.length;
      const shown = isFailed(validateKey(key, context)) ? FAILED : present(entry, context);
      return keyed(shown, key, mark, context);
    });
  });
};

export const variantResult: Build<'variant'> = (shape, mode, prepareResult) => {
  const { name, field } = shape.tag;
  const presentTag = prepareResult(field, mode);
  return withMembers((data, context) => {
    const mark = context.issues.length;
    const branch = branchFor(shape, presentTag(propertyOf(data, name), context));
    if (branch) return prepareResult(branch, mode)(data, context);
    if (context.issues.length === mark) context.fail(issues.oneOf([...shape.branches.keys()]));
    return keyed(FAILED, name, mark, context);
  });
};

export const objectResult: Build<'object'> = (shape, mode, prepareResult) => {
  const { members } = shape;
  const presentRest = shape.rest && recordResult(restOf(shape), mode, prepareResult);
  const slots = members.map((member): Slot => {
    const validate = memberResult(member, prepareResult(member.field, mode));
    return { name: member.name, holder: 'object', key: member.name, source: undefined, validate };
  });
  const layout = { prototype: Object.prototype, counted: [], report: () => undefined };
  const collector = new Collector(slots, layout);
  const hasGaps = members.some((member) => !isAlwaysGiven(member));
  return withMembers((data, context) => {
    let shown = collector.collect(context, data);
    if (presentRest) {
      const rest = filterKeys(data, (key) => !shape.allows(key) && data[key] !== undefined);
      shown = { ...shown, ...membersOf(presentRest(rest, context)) };
    }
    return hasGaps ? filterKeys(shown, (key) => shown[key] !== undefined) : shown;
  });
};

function memberResult(member: Member, present: Validator): Validator {
  if (member.required) return present;
  const absent = whenAbsent(member)?.value;
  const { nullable } = member.field;
  return (value, context) => {
    if (value !== undefined && (value !== null || nullable)) return present(value, context);
    return absent === undefined || absent === null ? absent : present(absent, context);
  };
}
