import { acceptsNull, type Description, type Member } from '../description/description.js';
import { holdsOthers, solidShape } from '../description/walk.js';
import { TEXT_KEY } from '../parsers/tree.js';
import { absentReader } from './absent.js';
import { meaningOf } from './annotations.js';
import { isBlank, isClearable, isGroup, isLeftBlank } from './blank.js';
import { withMessages } from './messages.js';
import type { Mode } from './mode.js';
import { isFailed, type Prepare, type Reader } from './reading.js';
import { LEFT_OUT, constant, traceOf } from './recording.js';
import { ambiguous } from './serialized.js';

/** What an entry's reader gives for a blank that its list or record leaves out. */
export const ABSENT = Symbol('absent');

export function isAbsent(value: unknown): boolean {
  return typeof value === 'symbol' && value === ABSENT;
}

/** Reads a member of an object. It is given undefined if the member was not sent. */
export function memberReader(member: Member, mode: Mode, prepare: Prepare): Reader {
  const { field, name, required } = member;
  const giveNull = constant(null, mode);
  const absent = withMessages(field, absentReader(member, mode, prepare));
  const blank = isClearable(field) ? giveNull : absent;
  let read = prepare(field, mode);
  if (mode.records && acceptsNull(member)) read = markingInnerNull(read);
  if (mode.dialect === 'text' && !required && (isClearable(field) || isGroup(field))) {
    read = unlessLeftBlank(field, mode, read, blank);
  }
  const present = unlessRefusedBlank(field, mode, read, blank);
  // An element always has text, if only the empty one.
  const hasText = name === TEXT_KEY && required && mode.dialect === 'markup';
  const missing: Reader = hasText ? (_, reading) => present('', reading) : absent;
  if (!acceptsNull(member)) {
    return (value, reading) =>
      value === undefined ? missing(value, reading) : present(value, reading);
  }
  return (value, reading) => {
    if (value === undefined) return missing(value, reading);
    return value === null ? giveNull(value, reading) : present(value, reading);
  };
}

/** Reads an entry of a list or record. A blank one is ABSENT, or null if its field is nullable. */
export function entryReader(field: Description, mode: Mode, prepare: Prepare): Reader {
  const read = prepare(field, mode);
  // An empty element that was sent is a row with faults, not a gap.
  if (mode.dialect === 'markup' && isElement(field)) return interpreting(field, mode, read);
  const blank = field.nullable ? constant(null, mode) : constant(ABSENT, mode, LEFT_OUT);
  const isRow = mode.dialect === 'text' && isGroup(field);
  return unlessRefusedBlank(
    field,
    mode,
    isRow ? unlessLeftBlank(field, mode, read, blank) : read,
    blank,
  );
}

function isElement(field: Description): boolean {
  const shape = solidShape(field);
  return shape.kind === 'list' ? shape.element !== undefined : holdsOthers(shape);
}

/** In text, an empty value that the field would not accept counts as absent. */
export function unlessRefusedBlank(
  field: Description,
  mode: Mode,
  read: Reader,
  blank: Reader,
): Reader {
  if (!mode.converts && !field.coerce) return read;
  return (sent, reading) => {
    const value = typeof sent === 'object' ? meaningOf(sent, field, mode) : sent;
    const mark = reading.findings.length;
    const result = read(value, reading);
    if (!isFailed(result) || !isBlank(field, value)) return result;
    reading.withdraw(mark);
    return blank(value, reading);
  };
}

function interpreting(field: Description, mode: Mode, read: Reader): Reader {
  return (sent, reading) => read(meaningOf(sent, field, mode), reading);
}

function unlessLeftBlank(field: Description, mode: Mode, read: Reader, blank: Reader): Reader {
  return (value, reading) =>
    isLeftBlank(field, value, mode.unknown) ? blank(value, reading) : read(value, reading);
}

/** A null from further in went through the member's own map, which a null that is sent would skip. */
function markingInnerNull(read: Reader): Reader {
  return (value, reading) => {
    const result = read(value, reading);
    const trace = traceOf(reading);
    if (result !== null && !isFailed(result) && trace.at(-1) === null) {
      trace[trace.length - 1] = ambiguous(null, undefined);
    }
    return result;
  };
}
