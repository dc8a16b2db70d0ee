import type { Description, Shape } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { withoutAnnotations } from '../parsers/annotated.js';
import { textOfUpload } from '../parsers/files.js';
import { put, type PlainObject } from '../support/plain.js';
import type { Mode } from './mode.js';
import { FAILED, isFailed, type Reader, type Reading } from './reading.js';
import { embedded, secret } from './serialized.js';
import { runSteps } from './steps.js';

// In a mode that records, each reader that succeeds leaves one entry on the trace: its value as
// plain data, before the user's own code changed it. A container takes its children's entries off.

/** The entry of a blank item, which its list or record leaves out. */
export const LEFT_OUT = Symbol('left out');

const newTrace = (): unknown[] => [];

export function traceOf(reading: Reading): unknown[] {
  return reading.note(newTrace);
}

/** A reader whose result and entry are fixed. */
export function constant(result: unknown, mode: Mode, entry: unknown = result): Reader {
  return mode.records ? tracing(entry, () => result) : () => result;
}

/** For a value that a replay would come to by itself. */
export function unrecorded(read: Reader, mode: Mode): Reader {
  return mode.records ? tracing(undefined, read) : read;
}

function tracing(entry: unknown, read: Reader): Reader {
  return (value, reading) => {
    const result = read(value, reading);
    if (!isFailed(result)) traceOf(reading).push(entry);
    return result;
  };
}

export function recorded(field: Description, mode: Mode, readShape: Reader): Reader {
  return (sent, reading) => {
    const trace = traceOf(reading);
    const start = trace.length;
    const value = readShape(sent, reading);
    const children = trace.splice(start);
    if (isFailed(value)) return FAILED;
    const entry = entryOf(field.shape, mode, sent, value, children);
    const result = runSteps(field.steps, 0, value, reading);
    if (!isFailed(result)) trace.push(field.secret ? secret(entry) : entry);
    return result;
  };
}

function entryOf(
  shape: Shape,
  mode: Mode,
  sent: unknown,
  value: unknown,
  children: unknown[],
): unknown {
  switch (shape.kind) {
    case 'list':
      return children.filter((child) => child !== LEFT_OUT);
    case 'object':
      return objectOf(shape.table.names, children);
    case 'record': {
      const keys = children.filter((_, index) => index % 2 === 0).map(String);
      return objectOf(
        keys,
        children.filter((_, index) => index % 2 === 1),
      );
    }
    case 'variant':
    case 'anyOf':
    case 'lazy':
      return children.at(-1);
    case 'embeddedJson':
      return embedded(textOfUpload(sent) ?? String(sent), children.at(-1));
    case 'codec':
    case 'schema':
      return withoutAnnotations(sent);
    case 'bigInteger':
      return String(value);
    case 'decimal':
      return mode.coerced ? inLocale(String(value), shape.locale) : value;
    case 'dateTime':
      return new Date(Number(value)).toISOString();
    default:
      return value;
  }
}

function objectOf(keys: readonly string[], entries: readonly unknown[]): PlainObject {
  const object: PlainObject = {};
  for (const [index, key] of keys.entries()) {
    const entry = entries[index];
    if (entry !== undefined && entry !== LEFT_OUT) put(object, key, entry);
  }
  return object;
}
