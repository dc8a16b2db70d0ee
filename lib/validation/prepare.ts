import type { Description, Shape } from '../description/description.js';
import { isLazy } from '../description/lazy.js';
import { validateAnyJson } from './containers/any-json.js';
import { anyOfValidator } from './containers/any-of.js';
import { embeddedJsonValidator } from './containers/embedded-json.js';
import { lazyValidator } from './containers/lazy.js';
import { listValidator } from './containers/list.js';
import { objectValidator } from './containers/object.js';
import { recordValidator } from './containers/record.js';
import { variantValidator } from './containers/variant.js';
import type { Prepare, Validator } from './context.js';
import { ioTsValidator, standardValidator } from './foreign/libraries.js';
import { foreignValidator } from './foreign/validator.js';
import { withMessages } from './messages.js';
import { modeIn, type Mode } from './mode.js';
import { nullValidator, recorded } from './recording.js';
import { booleanValidator, checkboxValidator, oneOfValidator } from './scalars/choices.js';
import { dateTimeValidator, dateValidator, timeOfDayValidator } from './scalars/dates.js';
import { bigIntegerValidator, decimalValidator, withinBounds } from './scalars/exact-numbers.js';
import { fileValidator } from './scalars/file.js';
import { localized } from './scalars/localized.js';
import { integerValidator, numberValidator } from './scalars/numbers.js';
import { formattedValidator, textValidator } from './scalars/text.js';
import { withSteps } from './steps.js';

/** Has `build` run once for each pair of a field and a mode. */
export function cached(build: Prepare): Prepare {
  const validators = new WeakMap<Description, Map<Mode, Validator>>();
  return (field, mode) => {
    const byMode = validators.get(field) ?? new Map<Mode, Validator>();
    const validator = byMode.get(mode) ?? build(field, mode);
    validators.set(field, byMode.set(mode, validator));
    return validator;
  };
}

/** The validator of a field in a mode. It holds only the steps that this pair needs. */
export const prepare: Prepare = cached((field, mode) =>
  fieldValidator(field, mode, prepare, shapeValidator),
);

/** Puts a field's modifiers around the validator of its shape. */
export function fieldValidator(
  field: Description,
  outer: Mode,
  prepareResolved: Prepare,
  prepareShape: (shape: Shape, mode: Mode) => Validator,
): Validator {
  if (isLazy(field)) return lazyValidator(field, outer, prepareResolved);
  const mode = modeIn(field, outer);
  const ofShape = prepareShape(field.shape, mode);
  let validate = mode.records ? recorded(field, mode, ofShape) : withSteps(field.steps, ofShape);
  if (field.nullable) validate = withNull(validate, nullValidator(mode), field.nullify);
  if (field.trim) validate = trimming(validate);
  return withMessages(field, validate);
}

function withNull(validate: Validator, giveNull: Validator, alsoEmpty: boolean): Validator {
  return (value, context) =>
    value === null || (alsoEmpty && value === '')
      ? giveNull(value, context)
      : validate(value, context);
}

function trimming(validate: Validator): Validator {
  return (value, context) => validate(typeof value === 'string' ? value.trim() : value, context);
}

export function shapeValidator(shape: Shape, mode: Mode): Validator {
  switch (shape.kind) {
    case 'text':
      return textValidator(shape, mode);
    case 'string':
      return formattedValidator(shape, mode);
    case 'integer':
      return localized(shape, mode, integerValidator(shape, mode));
    case 'number':
      return localized(shape, mode, numberValidator(shape, mode));
    case 'bigInteger':
      return withinBounds(shape, mode, bigIntegerValidator(mode));
    case 'decimal':
      return localized(shape, mode, withinBounds(shape, mode, decimalValidator(shape, mode)));
    case 'boolean':
      return booleanValidator(mode);
    case 'checkbox':
      return checkboxValidator(mode);
    case 'oneOf':
      return oneOfValidator(shape, mode);
    case 'date':
      return dateValidator(shape, mode);
    case 'time':
      return timeOfDayValidator(shape, mode);
    case 'dateTime':
      return dateTimeValidator(shape, mode);
    case 'file':
      return fileValidator(shape, mode);
    case 'list':
      return listValidator(shape, mode, prepare);
    case 'object':
      return objectValidator(shape, mode, prepare);
    case 'record':
      return recordValidator(shape, mode, prepare);
    case 'variant':
      return variantValidator(shape, mode, prepare);
    case 'anyOf':
      return anyOfValidator(shape, mode, prepare);

    case 'embeddedJson':
      return embeddedJsonValidator(shape, mode, prepare);
    case 'anyJson':
      return validateAnyJson;
    case 'codec':
      return foreignValidator(ioTsValidator(shape.codec), mode);
    case 'schema':
      return foreignValidator(standardValidator(shape.schema), mode);
  }
}
