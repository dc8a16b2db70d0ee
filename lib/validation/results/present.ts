import {
  describing,
  type Description,
  type Shape,
  type ShapeOf,
  type Values,
} from '../../description/description.js';
import { fieldsWithin, transforms } from '../../description/walk.js';
import { faults } from '../../errors/field-faults.js';
import { dotted } from '../../errors/names.js';
import { assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { DEFAULT_LIMITS } from '../../parsers/limits.js';
import { propertyOf } from '../../seal/members.js';
import { sealedValues } from '../../seal/seal.js';
import { isList, mapValues, type PlainObject } from '../../support/plain.js';
import { TYPED, inDialect, modeWith } from '../mode.js';
import { keyed } from '../pending.js';
import { prepare } from '../prepare.js';
import { FAILED, Reading, isFailed, type Reader } from '../reading.js';
import { fullest, type Inner } from './fullest.js';

/** Gives the part of a result that a field declares, or throws a SpecError if it does not fit. */
export type Presenter = (result: unknown) => unknown;

const DEEPEST = 256;
const NOT_IN_RESULTS = ['file', 'embeddedJson', 'codec', 'schema'];

export function presenterFor(field: Description): Presenter {
  for (const inner of fieldsWithin([field])) {
    // We cannot see which members another library declares, and so could not keep the others back.
    assertOption(
      !NOT_IN_RESULTS.includes(inner.shape.kind),
      `"returns" cannot hold a file, embeddedJson() or another library's validator`,
    );
    assertOption(
      !transforms(inner) || inner.shape.kind === 'object',
      '"returns" describes what is written, so it cannot hold .map() or .lookup() on a single value or a list',
    );
  }
  return (result) => {
    const reading = new Reading(DEFAULT_LIMITS);
    const shown = present(field, result, reading, 0);
    if (!isFailed(shown)) return shown;
    const reasons = reading.findings
      .slice(0, 5)
      .map(({ path, message }) => `${dotted(['result', ...path])} ${message}`);
    throw new SpecError(`The result does not fit "returns": ${reasons.join('; ')}`);
  };
}

function present(field: Description, value: unknown, reading: Reading, depth: number): unknown {
  if (field.nullable && value === null) return null;
  if (value === undefined) return reading.refuse(faults.required());
  if (depth > DEEPEST) throw new SpecError('The result is cyclic, or nested too deeply');
  const inner = (child: Description, item: unknown, key?: string | number): unknown => {
    const mark = reading.findings.length;
    const shown = present(child, item, reading, depth + 1);
    if (isFailed(shown)) reading.locate(mark, key);
    return shown;
  };
  const start = reading.findings.length;
  const shown = presentShape(field.shape, value, reading, inner);
  return reading.findings.length > start ? FAILED : shown;
}

function presentShape(shape: Shape, value: unknown, reading: Reading, inner: Inner): unknown {
  switch (shape.kind) {
    case 'lazy':
      return inner(shape.resolve(), value);
    case 'anyOf':
      return fullest(shape, value, reading, inner);
    case 'list':
      if (!isList(value)) return reading.refuse(faults.type('a list'));
      checkCount(shape, value.length, reading);
      return Array.from(value, (item, index) => inner(shape.item, item, index));
    case 'object':
    case 'variant':
    case 'record':
      return hasMembers(value)
        ? presentMembers(shape, sealedValues(value) ?? value, reading, inner)
        : reading.refuse(faults.type('an object'));
    default:
      return leafReader(shape)(value, reading);
  }
}

function hasMembers(value: unknown): value is Values {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function presentMembers(
  shape: ShapeOf<'object' | 'variant' | 'record'>,
  data: Values,
  reading: Reading,
  inner: Inner,
): unknown {
  if (shape.kind === 'variant') {
    const tag = inner(shape.tag.field, propertyOf(data, shape.tag.name), shape.tag.name);
    const branch =
      typeof tag === 'string' ? (shape.branches.get(tag) ?? shape.otherwise) : undefined;
    return branch && inner(branch, data);
  }
  if (shape.kind === 'record') {
    checkCount(shape, Object.keys(data).length, reading);
    const readKey = prepare(shape.key, inDialect(TYPED, 'text'));
    for (const key of Object.keys(data)) {
      const mark = reading.findings.length;
      keyed(readKey(key, reading), key, mark, reading);
    }
    return mapValues(data, (entry, key) => inner(shape.value, entry, key));
  }
  const shown: PlainObject = {};
  for (const member of shape.table.members) {
    const { name, field, required } = member;
    const given = propertyOf(data, name);
    const isAbsent = !required && (given === undefined || (given === null && !field.nullable));
    const value = isAbsent ? absentValue(field) : given;
    if (isAbsent && value === undefined) continue;
    shown[name] = isAbsent && value === null ? null : inner(field, value, name);
  }
  return shown;
}

function absentValue(field: Description): unknown {
  if (field.fallback) return field.fallback.value;
  return field.shape.kind === 'checkbox' ? false : null;
}

function checkCount(
  { min, max }: ShapeOf<'list' | 'record'>,
  count: number,
  reading: Reading,
): void {
  if (count < min) reading.refuse(faults.tooFew(min));
  if (count > max) reading.refuse(faults.tooMany(max));
}

const leafReaders = new WeakMap<Shape, Reader>();

/** By the shape alone, so that none of the user's code runs and no text is trimmed. */
function leafReader(shape: Shape): Reader {
  let read = leafReaders.get(shape);
  if (read === undefined) {
    const check = prepare(describing(shape), modeWith(TYPED, { asTime: true }));
    read = shape.kind === 'dateTime' ? asDate(check) : check;
    leafReaders.set(shape, read);
  }
  return read;
}

function asDate(readTime: Reader): Reader {
  return (value, reading) => {
    const time = readTime(value, reading);
    return typeof time === 'number' ? new Date(time) : time;
  };
}
