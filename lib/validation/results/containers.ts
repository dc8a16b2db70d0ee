import { branchFor } from '../../description/descent.js';
import {
  isAlwaysGiven,
  whenAbsent,
  type Member,
  type ShapeOf,
  type Values,
} from '../../description/description.js';
import { resolveLazy } from '../../description/lazy.js';
import { restOf } from '../../description/object-shape.js';
import { LIST, OBJECT, type Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import { membersOf, propertyOf } from '../../seal/members.js';
import { sealedValues } from '../../seal/seal.js';
import { filterKeys, isList, mapValues, merged } from '../../support/plain.js';
import { Collector, type Slot } from '../containers/collector.js';
import {
  FAILED,
  isFailed,
  type Build,
  type Failed,
  type Prepare,
  type ValidationContext,
  type Validator,
} from '../context.js';
import { TYPED, inDialect, modeWith, type Mode } from '../mode.js';
import { keyed } from '../pending.js';
import { prepare } from '../prepare.js';
import { pieceFor, type Piece } from './json-text.js';
import { TextCollector } from './text-collector.js';

// Unlike input, a result may be an instance with getters, and its other members are no issue.

function withMembers(present: (data: Values, context: ValidationContext) => unknown): Validator {
  return (value, context) => {
    if (!hasMembers(value)) return failAsNot(OBJECT, value, context);
    const mark = context.issues.length;
    const shown = present(sealedValues(value) ?? value, context);
    return context.issues.length > mark ? FAILED : shown;
  };
}

function failAsNot(expected: Expectation, value: unknown, context: ValidationContext): Failed {
  return context.fail(value === undefined ? issues.required() : issues.type(expected));
}

function hasMembers(value: unknown): value is Values {
  if (typeof value !== 'object' || value === null) return false;
  return (
    value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]'
  );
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
  const { present, quote } = pieceFor(shape.item, mode, prepareResult);
  const [opening, between, closing] = [`[${quote}`, `${quote},${quote}`, `${quote}]`];
  const { asJson } = mode;
  return (value, context) => {
    if (!isList(value)) return failAsNot(LIST, value, context);
    const start = context.issues.length;
    if (!mode.lenient) checkCount(shape, value.length, context);
    const items = asJson ? undefined : new Array<unknown>(value.length);
    let text = opening;
    for (let index = 0, mark = context.issues.length; index < value.length; index++) {
      const item = present(value[index], context);
      if (isFailed(item)) mark = context.locate(mark, index);
      else if (items) items[index] = item;
      else if (typeof item === 'string') text = index === 0 ? text + item : text + between + item;
    }
    if (context.issues.length > start) return FAILED;
    return items ?? (value.length === 0 ? '[]' : text + closing);
  };
};

export const recordResult: Build<'record'> = (shape, mode, prepareResult) => {
  const keyField = { ...resolveLazy(shape.key), steps: [] };
  const validateKey = prepare(keyField, modeWith(inDialect(TYPED, 'text'), { timeless: true }));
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
  const presentTag = prepareResult(field, modeWith(mode, { asJson: false }));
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
  const slots = members.map((member): Slot & Pick<Piece, 'quote'> => {
    const { name } = member;
    const { present, quote } = memberResult(member, mode, prepareResult);
    return { name, holder: 'object', key: name, source: undefined, validate: present, quote };
  });
  if (mode.asJson) {
    const writer = new TextCollector(slots);
    return withMembers((data, context) => writer.collect(context, data));
  }
  const layout = { prototype: Object.prototype, counted: [], report: () => undefined };
  const collector = new Collector(slots, layout);
  const hasGaps = members.some((member) => !isAlwaysGiven(member));
  return withMembers((data, context) => {
    let shown = collector.collect(context, data);
    if (presentRest) {
      const rest = filterKeys(data, (key) => !shape.allows(key) && data[key] !== undefined);
      shown = merged(shown, membersOf(presentRest(rest, context)));
    }
    return hasGaps ? filterKeys(shown, (key) => shown[key] !== undefined) : shown;
  });
};

function memberResult(member: Member, mode: Mode, prepareResult: Prepare): Piece {
  const { field, required } = member;
  if (required) return pieceFor(field, mode, prepareResult);
  const presentGiven = prepareResult(field, mode);
  const absent = whenAbsent(member)?.value;
  const asNull = mode.asJson ? 'null' : null;
  const present: Validator = (value, context) => {
    if (value !== undefined && (value !== null || field.nullable)) {
      return presentGiven(value, context);
    }
    if (absent === null) return asNull;
    return absent === undefined ? absent : presentGiven(absent, context);
  };
  return { present, quote: '' };
}
