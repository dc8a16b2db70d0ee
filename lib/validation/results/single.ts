import { describing, type Shape } from '../../description/description.js';
import { issues } from '../../errors/field-issues.js';
import { isDate } from '../../support/built-ins.js';
import { AS_JSON, copyData, type Copier } from '../containers/any-json.js';
import { FAILED, isFailed, type DraftIssue, type Validator } from '../context.js';
import { TYPED, modeWith, type Mode } from '../mode.js';
import { prepare } from '../prepare.js';
import { fromDriver, unwrapped } from './drivers.js';
import { jsonWriterFor, writing } from './json-text.js';

/** These issues say that a value is not of the field's type at all. */
const OF_ANOTHER_TYPE = ['type', 'inexact', 'rounded'];

export const newConversions = (): { count: number } => ({ count: 0 });

/** Checks one value of a result with the field's own validator, as it is or else as a driver meant it. */
export function singleResult(shape: Shape, mode: Mode): Validator {
  if (shape.kind === 'anyJson') return mode.asJson ? writing(jsonResult) : jsonResult;
  const validate = prepare(describing(shape), modeWith(TYPED, { asTime: true, timeless: true }));
  const mend: Validator = (value, context) => {
    const converted = fromDriver(shape, value);
    let refused = context.issues.pop();
    let checked: unknown = FAILED;
    if (converted !== value) {
      context.state(newConversions).count++;
      checked = validate(converted, context);
      refused = isFailed(checked) ? context.issues.pop() : undefined;
    }
    if (refused === undefined) return checked;
    if (mode.lenient && isOfItsType(shape, converted, refused, mode)) return converted;
    return context.fail(value === undefined ? issues.required() : refused.detail);
  };
  const finish = mode.asJson
    ? jsonWriterFor(shape)
    : shape.kind === 'dateTime'
      ? asDate
      : undefined;
  return (value, context) => {
    let checked = validate(value, context);
    if (isFailed(checked)) checked = mend(value, context);
    return finish ? finish(checked) : checked;
  };
}

function asDate(time: unknown): unknown {
  return typeof time === 'number' ? new Date(time) : time;
}

function isOfItsType(
  shape: Shape,
  value: unknown,
  { detail }: DraftIssue,
  { open }: Mode,
): boolean {
  if (shape.kind !== 'oneOf') {
    return (
      !OF_ANOTHER_TYPE.includes(detail.code) && (!isDate(value) || !Number.isNaN(value.getTime()))
    );
  }
  // In a union, a literal is what tells the alternatives apart.
  return (
    !open &&
    value !== null &&
    shape.options.some((option) => typeof option === typeof value && typeof value !== 'object')
  );
}

const jsonResult: Validator = (value, context) =>
  value === undefined ? context.fail(issues.required()) : copyData(value, context, WITH_DATES);

const WITH_DATES: Copier = {
  newObject: () => ({}),
  finish: (copy) => Object.freeze(copy),
  leaf(value, context) {
    const json = unwrapped(value);
    return typeof json === 'string' || typeof json === 'number'
      ? json
      : AS_JSON.leaf(value, context);
  },
};
