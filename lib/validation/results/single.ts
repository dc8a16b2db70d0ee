import { describing, type Shape } from '../../description/description.js';
import { issues } from '../../errors/field-issues.js';
import { assertOption } from '../../errors/options.js';
import { AS_JSON, copyData, type Copier } from '../containers/any-json.js';
import { FAILED, isFailed, type DraftIssue, type Validator } from '../context.js';
import { TYPED, modeWith, type Mode } from '../mode.js';
import { prepare } from '../prepare.js';
import { fromDriver, unwrapped } from './drivers.js';
import { jsonWriterFor, writing } from './json-text.js';

/** These issues say that a value is not of the field's type at all. */
const OF_ANOTHER_TYPE = ['type', 'inexact', 'rounded'];

const DEEPEST = 256;

export function assertResultDepth(depth: number): void {
  assertOption(depth <= DEEPEST, 'The result is cyclic, or nested too deeply');
}

export const newConversions = (): { count: number } => ({ count: 0 });

/** Checks one value of a result with the field's own validator, as it is or else as a driver meant it. */
export function singleResult(shape: Shape, mode: Mode): Validator {
  if (shape.kind === 'anyJson') return mode.asJson ? writing(jsonResult) : jsonResult;
  const validate = validatorOf(shape);
  const looser = mode.lenient ? withoutRules(shape).map(validatorOf) : [];
  const mend: Validator = (value, context) => {
    const converted = fromDriver(shape, value);
    let refused = context.issues.pop();
    let checked: unknown = FAILED;
    if (converted !== value) {
      context.state(newConversions).count += readsNumberAsOther(shape, value) ? 2 : 1;
      checked = validate(converted, context);
      refused = isFailed(checked) ? context.issues.pop() : undefined;
    }
    if (refused === undefined) return checked;
    for (const validateLooser of looser) {
      const mark = context.issues.length;
      checked = validateLooser(converted, context);
      if (!context.rollBackIssues(mark)) return checked;
    }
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

/** In a union, `'1'` is a number if any alternative takes it as one. */
function readsNumberAsOther({ kind }: Shape, value: unknown): boolean {
  return (
    kind === 'dateTime' || (typeof value === 'string' && ['boolean', 'checkbox'].includes(kind))
  );
}

function validatorOf(shape: Shape): Validator {
  return prepare(describing(shape), modeWith(TYPED, { asTime: true, timeless: true }));
}

/** The furthest that a Date reaches from 1970. */
const LAST_TIME = 8.64e15;

/** The shape with ever fewer of its rules, so that a value which breaks one is still converted. */
function withoutRules(shape: Shape): Shape[] {
  const open = { min: undefined, max: undefined, above: undefined, below: undefined };
  switch (shape.kind) {
    case 'integer':
    case 'number':
      return [{ ...shape, ...open, min: -Infinity, max: Infinity }];
    case 'bigInteger':
    case 'date':
      return [{ ...shape, ...open }];
    case 'decimal':
      return [shape.scale, undefined].map((scale) => ({ ...shape, ...open, scale }));
    case 'time':
      return [{ ...shape, min: '00:00:00', max: '23:59:59' }];
    case 'dateTime':
      return [{ ...shape, min: -LAST_TIME, max: LAST_TIME }];
    default:
      return [];
  }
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
  // What is left of the others is text in a wrong format, or of a wrong length.
  if (shape.kind !== 'oneOf') {
    return typeof value === 'string' && !OF_ANOTHER_TYPE.includes(detail.code);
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
    // As json() writes it.
    if (typeof json === 'bigint') return String(json);
    return json === value ? AS_JSON.leaf(value, context) : copyData(json, context, WITH_DATES);
  },
  assertDepth: assertResultDepth,
};
