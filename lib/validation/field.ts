import type { Description, Shape } from '../description/description.js';
import type { Limits } from '../parsers/limits.js';
import { readDate, readDateTime } from './dates.js';
import { readForeign } from './foreign.js';
import { readAnyJson, readEmbeddedJson } from './json.js';
import { ioTsValidator, standardValidator } from './libraries.js';
import { readList } from './list.js';
import { readBigInteger, readDecimal, readInteger, readNumber } from './numbers.js';
import { readObject, readRecord, readVariant, textOfElement } from './object.js';
import { FAILED, Reading } from './reading.js';
import {
  readBoolean,
  readCheckbox,
  readFile,
  readFormatted,
  readOneOf,
  readText,
} from './scalars.js';
import { runSteps } from './steps.js';
import { readAnyOf, readLazy } from './unions.js';
import { secret } from './wire.js';

/** These leave `wire` set, from the wires of the fields inside them. */
const CONTAINERS = new Set<Shape['kind']>([
  'list',
  'object',
  'record',
  'variant',
  'anyOf',
  'lazy',
  'embeddedJson',
]);

const OPEN_SHAPES = new Set<Shape['kind']>(['anyJson', 'codec', 'schema']);

export function startReading(limits: Limits): Reading {
  return new Reading(readField, limits);
}

function readField(field: Description, sent: unknown, reading: Reading): unknown {
  const { shape } = field;
  let value = sent;
  if (typeof value === 'object' && reading.dialect === 'markup' && takesText(shape)) {
    value = textOfElement(value, reading);
  }
  if (field.trim && typeof value === 'string') value = value.trim();
  if (field.nullable && (value === null || (field.nullify && value === ''))) {
    return (reading.wire = null);
  }
  const { converts } = reading;
  if (field.coerce) reading.converts = true;
  const result = readShape(shape, value, reading);
  reading.converts = converts;
  if (result === FAILED) return FAILED;
  if (reading.recording) record(field, value, result, reading);
  return field.steps.length === 0 ? result : runSteps(field.steps, 0, result, reading);
}

function takesText({ kind }: Shape): boolean {
  return kind === 'embeddedJson' || !(CONTAINERS.has(kind) || OPEN_SHAPES.has(kind));
}

function record(field: Description, sent: unknown, result: unknown, reading: Reading): void {
  const { kind } = field.shape;
  if (kind === 'codec' || kind === 'schema') reading.wire = sent;
  else if (!CONTAINERS.has(kind)) reading.wire = spelled(result);
  if (field.secret) reading.wire = secret(reading.wire);
}

function spelled(scalar: unknown): unknown {
  if (typeof scalar === 'bigint') return String(scalar);
  return scalar instanceof Date ? scalar.toISOString() : scalar;
}

function readShape(shape: Shape, value: unknown, reading: Reading): unknown {
  switch (shape.kind) {
    case 'object':
      return readObject(shape.table, value, reading);
    case 'list':
      return readList(shape, value, reading);
    case 'text':
      return readText(shape, value, reading);
    case 'integer':
      return readInteger(shape, value, reading);
    case 'number':
      return readNumber(shape, value, reading);
    case 'string':
      return readFormatted(shape, value, reading);
    case 'boolean':
      return readBoolean(value, reading);
    case 'oneOf':
      return readOneOf(shape, value, reading);
    case 'checkbox':
      return readCheckbox(value, reading);
    case 'bigInteger':
      return readBigInteger(value, reading);
    case 'decimal':
      return readDecimal(shape, value, reading);
    case 'date':
      return readDate(shape, value, reading);
    case 'dateTime':
      return readDateTime(shape, value, reading);
    case 'file':
      return readFile(shape, value, reading);
    case 'record':
      return readRecord(shape, value, reading);
    case 'variant':
      return readVariant(shape, value, reading);
    case 'anyOf':
      return readAnyOf(shape, value, reading);
    case 'lazy':
      return readLazy(shape, value, reading);
    case 'embeddedJson':
      return readEmbeddedJson(shape, value, reading);
    case 'anyJson':
      return readAnyJson(value, reading);
    case 'codec':
      return readForeign(ioTsValidator(shape.codec), value, reading);
    case 'schema':
      return readForeign(standardValidator(shape.schema), value, reading);
  }
}
