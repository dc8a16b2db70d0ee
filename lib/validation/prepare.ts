import type { Description, Shape } from '../description/description.js';
import { holdsOthers } from '../description/walk.js';
import { readAnyJson } from './containers/any-json.js';
import { anyOfReader } from './containers/any-of.js';
import { embeddedJsonReader } from './containers/embedded-json.js';
import { lazyReader } from './containers/lazy.js';
import { listReader } from './containers/list.js';
import { objectReader } from './containers/object.js';
import { recordReader } from './containers/record.js';
import { variantReader } from './containers/variant.js';
import { ioTsValidator, standardValidator } from './foreign/libraries.js';
import { foreignReader } from './foreign/reader.js';
import { textOfElement } from './markup.js';
import { withMessages } from './messages.js';
import { modeWith, type Mode } from './mode.js';
import type { Reader } from './reading.js';
import { constant, recorded } from './recording.js';
import { booleanReader, checkboxReader, oneOfReader } from './scalars/choices.js';
import { dateReader, dateTimeReader } from './scalars/dates.js';
import { bigIntegerReader, decimalReader, withinBounds } from './scalars/exact-numbers.js';
import { fileReader } from './scalars/file.js';
import { localized } from './scalars/localized.js';
import { integerReader, numberReader } from './scalars/numbers.js';
import { formattedReader, textReader } from './scalars/text.js';
import { withSteps } from './steps.js';

const readers = new WeakMap<Description, Map<Mode, Reader>>();

/** The reader of a field in a mode. It holds only the steps that this pair needs. */
export function prepare(field: Description, mode: Mode): Reader {
  const byMode = readers.get(field) ?? new Map<Mode, Reader>();
  const reader = byMode.get(mode) ?? fieldReader(field, mode);
  readers.set(field, byMode.set(mode, reader));
  return reader;
}

function fieldReader(field: Description, outer: Mode): Reader {
  const mode = field.coerce ? modeWith(outer, { converts: true, coerced: true }) : outer;
  const ofShape = shapeReader(field.shape, mode);
  let read = mode.records ? recorded(field, mode, ofShape) : withSteps(field.steps, ofShape);
  if (field.nullable) read = withNull(read, constant(null, mode), field.nullify);
  if (field.trim) read = trimming(read);
  read = withMessages(field, read);
  return mode.dialect === 'markup' && takesText(field.shape) ? ofElementText(read, mode) : read;
}

function withNull(read: Reader, giveNull: Reader, alsoEmpty: boolean): Reader {
  return (value, reading) =>
    value === null || (alsoEmpty && value === '') ? giveNull(value, reading) : read(value, reading);
}

function trimming(read: Reader): Reader {
  return (value, reading) => read(typeof value === 'string' ? value.trim() : value, reading);
}

function ofElementText(read: Reader, mode: Mode): Reader {
  return (value, reading) =>
    read(typeof value === 'object' ? textOfElement(value, mode) : value, reading);
}

function takesText(shape: Shape): boolean {
  const passesOn = ['anyOf', 'lazy', 'anyJson', 'codec', 'schema'].includes(shape.kind);
  return !passesOn && !holdsOthers(shape);
}

function shapeReader(shape: Shape, mode: Mode): Reader {
  switch (shape.kind) {
    case 'text':
      return textReader(shape, mode);
    case 'string':
      return formattedReader(shape, mode);
    case 'integer':
      return localized(shape, mode, integerReader(shape, mode));
    case 'number':
      return localized(shape, mode, numberReader(shape, mode));
    case 'bigInteger':
      return withinBounds(shape, bigIntegerReader(mode));
    case 'decimal':
      return localized(shape, mode, withinBounds(shape, decimalReader(shape, mode)));
    case 'boolean':
      return booleanReader(mode);
    case 'checkbox':
      return checkboxReader(mode);
    case 'oneOf':
      return oneOfReader(shape, mode);
    case 'date':
      return dateReader(shape, mode);
    case 'dateTime':
      return dateTimeReader(shape, mode);
    case 'file':
      return fileReader(shape, mode);
    case 'list':
      return listReader(shape, mode, prepare);
    case 'object':
      return objectReader(shape.table, mode, prepare);
    case 'record':
      return recordReader(shape, mode, prepare);
    case 'variant':
      return variantReader(shape, mode, prepare);
    case 'anyOf':
      return anyOfReader(shape, mode, prepare);
    case 'lazy':
      return lazyReader(shape, mode, prepare);
    case 'embeddedJson':
      return embeddedJsonReader(shape, mode, prepare);
    case 'anyJson':
      return readAnyJson;
    case 'codec':
      return foreignReader(ioTsValidator(shape.codec), mode);
    case 'schema':
      return foreignReader(standardValidator(shape.schema), mode);
  }
}
