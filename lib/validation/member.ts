import { acceptsNull } from '../description/description.js';
import type { Description, Fallback, Member } from '../description/description.js';
import { solidShape } from '../description/walk.js';
import { faults } from '../errors/field-faults.js';
import { isList } from '../support/plain.js';
import { keyed } from './pending.js';
import { FAILED, type Reading } from './reading.js';
import { runSteps } from './steps.js';
import { ambiguous } from './wire.js';

export const ABSENT = Symbol('absent');

/** In text, an empty value that the field would not accept counts as absent. */
export function readUnlessBlank(field: Description, value: unknown, reading: Reading): unknown {
  if (!(reading.converts || field.coerce) || !isBlank(field, value)) {
    return reading.read(field, value);
  }
  const attempt = reading.attempt(field, value);
  return attempt.value === FAILED ? ABSENT : attempt.value;
}

/** An entry of a list or record. A blank one is left out, or null if its field is nullable. */
export function readEntry(field: Description, value: unknown, reading: Reading): unknown {
  // An empty row that was sent is a row with faults, not a gap.
  if (reading.dialect === 'markup' && isElement(field)) return reading.read(field, value);
  const result = readUnlessBlank(field, value, reading);
  if (result !== ABSENT) return result;
  return field.nullable ? (reading.wire = null) : ABSENT;
}

function isElement(field: Description): boolean {
  const shape = solidShape(field);
  if (shape.kind === 'list') return shape.element !== undefined;
  return shape.kind === 'object' || shape.kind === 'record' || shape.kind === 'variant';
}

function isBlank(field: Description, value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (value === '') return true;
  return value.trim() === '' && (field.trim || solidShape(field).kind !== 'text');
}

/** Reads a member of an object, and reports under its name. */
export function readMember(member: Member, value: unknown, reading: Reading): unknown {
  const mark = reading.findings.length;
  return keyed(readMemberValue(member, value, reading), member.name, mark, reading);
}

export function readMemberValue(member: Member, value: unknown, reading: Reading): unknown {
  if (value === null && acceptsNull(member)) return (reading.wire = null);
  const result = value === undefined ? ABSENT : readUnlessBlank(member.field, value, reading);
  if (result === ABSENT) return readAbsent(member, reading);
  // A null from further in went through the member's own map, which a null that is sent would skip.
  if (reading.recording && reading.wire === null && result !== null && acceptsNull(member)) {
    reading.wire = ambiguous(null, undefined);
  }
  return result;
}

function readAbsent({ field, required }: Member, reading: Reading): unknown {
  if (field.fallback) return readFallback(field, field.fallback, reading);
  const { kind } = solidShape(field);
  if (kind === 'checkbox') return reading.read(field, false);
  if (!required) {
    reading.wire = undefined;
    return null;
  }
  const empty = unspellable(field, reading);
  const value = empty === undefined ? FAILED : attemptEmpty(field, empty, reading);
  return value === FAILED ? reading.refuse(faults.required(), 'missing') : value;
}

/** Text cannot spell an empty list, nor a form an empty object: it sends nothing instead. */
function unspellable(field: Description, { dialect }: Reading): object | undefined {
  const { kind } = solidShape(field);
  if (kind === 'list' && dialect !== 'typed') return [];
  return (kind === 'object' || kind === 'record') && dialect === 'text' ? NO_MEMBERS : undefined;
}

/** One shared value, so that `lazy` notices when it is asked for the same thing again. */
const NO_MEMBERS = Object.freeze({});

function attemptEmpty(field: Description, empty: object, reading: Reading): unknown {
  const { dialect } = reading;
  // As markup, an array would be taken for repeated wrappers.
  if (isList(empty)) reading.dialect = 'text';
  const { value } = reading.attempt(field, empty);
  reading.dialect = dialect;
  return value;
}

/** A default is read like any value, so each request gets its own copy. */
export function readFallback(field: Description, fallback: Fallback, reading: Reading): unknown {
  const { value, firstStep } = fallback;
  reading.wire = undefined;
  if (value === undefined || value === null) return value;
  if (firstStep > 0) return runSteps(field.steps, firstStep, value, reading);
  return reading.readTyped(field, value);
}
