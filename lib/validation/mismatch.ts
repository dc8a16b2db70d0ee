import { faults } from '../errors/field-faults.js';
import { isList } from '../support/plain.js';
import type { Failed, Reading } from './reading.js';

/** Refuses a value of the wrong type. In textual data, a list is a name that was repeated. */
export function mismatch(value: unknown, expected: string, reading: Reading): Failed {
  const repeated = reading.dialect !== 'typed' && isList(value);
  return reading.refuse(repeated ? faults.several() : faults.type(expected));
}

/** The text to convert, if this is a place where text is converted. */
export function convertible(value: unknown, reading: Reading): string | undefined {
  return reading.converts && typeof value === 'string' ? value.trim() : undefined;
}
