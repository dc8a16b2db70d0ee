import type { Description, Fallback, Member } from '../description/description.js';
import { solidShape } from '../description/walk.js';
import { faults } from '../errors/field-faults.js';
import { hasOnlyText } from '../parsers/tree.js';
import { inDialect, modeWith, type Mode } from './mode.js';
import type { Prepare, Reader } from './reading.js';
import { unrecorded } from './recording.js';
import { runSteps } from './steps.js';

/** One shared value, so that `lazy` notices when it is asked for the same thing again. */
const NO_MEMBERS = Object.freeze({});

const refuseAsMissing: Reader = (_, reading) => reading.refuse(faults.required(), 'missing');

/** Gives the value of a member that was not sent, or refuses it. */
export function absentReader({ field, required }: Member, mode: Mode, prepare: Prepare): Reader {
  if (field.fallback) return defaultReader(field, field.fallback, mode, prepare);
  const { kind } = solidShape(field);
  if (kind === 'checkbox') return given(false, prepare(field, mode));
  if (!required) return unrecorded(() => null, mode);
  // Text cannot spell an empty list, nor a form an empty object: it sends nothing instead.
  if (kind === 'list' && hasOnlyText(mode.dialect)) {
    // As markup, an array would be taken for repeated wrappers.
    return ifValid([], prepare(field, modeWith(mode, { dialect: 'text' })));
  }
  const isMap = kind === 'object' || kind === 'record';
  return isMap && mode.dialect === 'text'
    ? ifValid(NO_MEMBERS, prepare(field, mode))
    : refuseAsMissing;
}

/** A default is read like any value, so each request gets its own copy. */
export function defaultReader(
  field: Description,
  { value, firstStep }: Fallback,
  mode: Mode,
  prepare: Prepare,
): Reader {
  if (value === undefined || value === null) return unrecorded(() => value, mode);
  if (firstStep === 0) {
    // It is never converted, but a replay may convert what is recorded of it.
    return given(
      value,
      prepare(field, modeWith(inDialect(mode, 'typed'), { coerced: mode.coerced })),
    );
  }
  return unrecorded((_, reading) => runSteps(field.steps, firstStep, value, reading), mode);
}

function given(value: unknown, read: Reader): Reader {
  return (_, reading) => read(value, reading);
}

function ifValid(empty: object, read: Reader): Reader {
  return (_, reading) => {
    const mark = reading.findings.length;
    const value = reading.attempt(read, empty);
    return reading.withdraw(mark) ? refuseAsMissing(undefined, reading) : value;
  };
}
