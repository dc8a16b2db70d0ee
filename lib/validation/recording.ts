import type { Description, Shape } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { isForeign, traitsOf } from '../description/kinds.js';
import { withoutAnnotations } from '../parsers/annotated.js';
import { textOfUpload } from '../parsers/files.js';
import { MASK } from '../seal/seal.js';
import { isDate } from '../support/built-ins.js';
import { put, type PlainObject } from '../support/plain.js';
import { isFailed, type ValidationContext, type Validator } from './context.js';
import type { Mode } from './mode.js';
import { runSteps } from './steps.js';

// Logs, commands, unique lists and the defaults in a schema need a value as plain data, from before
// the user's own code changed it. So in a mode that records, each validator that succeeds leaves a
// Snapshot in the recorder's `last`. A container calls `keepPart` after each child, and its own snapshot
// is made of those parts.

/**
 * `replay` is `plain`, but with AMBIGUOUS wherever reading it again would give another value.
 * `compared` is equal for all the ways to send one value, and need not be JSON.
 */
export type Rendering = 'plain' | 'masked' | 'replay' | 'compared';

/** Gives a fresh copy of a recorded value; undefined for a member that is to be left out. */
export type Snapshot = (rendering: Rendering) => unknown;

export const AMBIGUOUS = Symbol('ambiguous');

type Parts = (readonly [key: string, snapshot: Snapshot])[];

interface Recorder {
  last: Snapshot;
  /** Of the container that is being validated. */
  parts: Parts;
}

const newRecorder = (): Recorder => ({ last: () => undefined, parts: [] });

export function recorderOf(context: ValidationContext): Recorder {
  return context.state(newRecorder);
}

export function keepPart(key: string, context: ValidationContext): void {
  const { parts, last } = recorderOf(context);
  parts.push([key, last]);
}

/** In a mode that records, lets `then` see each value that `validate` accepts. */
function whenRecording(
  mode: Mode,
  validate: Validator,
  then: (context: ValidationContext, value: unknown) => void,
): Validator {
  if (!mode.records) return validate;
  return (sent, context) => {
    const value = validate(sent, context);
    if (!isFailed(value)) then(context, value);
    return value;
  };
}

export function keptAs(name: string, mode: Mode, validate: Validator): Validator {
  return whenRecording(mode, validate, (context) => {
    keepPart(name, context);
  });
}

export function nullValidator(mode: Mode): Validator {
  return whenRecording(
    mode,
    () => null,
    (context) => (recorderOf(context).last = () => null),
  );
}

/** For the value of an absent member, which a replay would come to by itself. */
export function leftOut(mode: Mode, validate: Validator): Validator {
  return whenRecording(mode, validate, (context, value) => {
    const compared = value === null || value === undefined ? value : AMBIGUOUS;
    recorderOf(context).last = (rendering) => (rendering === 'compared' ? compared : undefined);
  });
}

/** For a member that takes null itself, and so on a replay would not map a null from further in. */
export function markingMappedNull(mode: Mode, validate: Validator): Validator {
  return whenRecording(mode, validate, (context, value) => {
    const recorder = recorderOf(context);
    const snapshot = recorder.last;
    if (value === null) return;
    recorder.last = (rendering) =>
      snapshot(rendering) ?? (rendering === 'replay' ? AMBIGUOUS : null);
  });
}

/** Validates a field's shape, records the value, and then runs the field's steps. */
export function recorded(field: Description, mode: Mode, validateShape: Validator): Validator {
  return (sent, context) => {
    const recorder = recorderOf(context);
    const outer = recorder.parts;
    recorder.parts = [];
    const value = validateShape(sent, context);
    if (!isFailed(value)) {
      const snapshot = snapshotOf(field.shape, mode, sent, value, recorder);
      recorder.last = field.secret ? masked(snapshot) : snapshot;
    }
    recorder.parts = outer;
    return runSteps(field.steps, 0, value, context);
  };
}

export function masked(snapshot: Snapshot): Snapshot {
  return (rendering) => (rendering === 'masked' ? MASK : snapshot(rendering));
}

function snapshotOf(
  shape: Shape,
  mode: Mode,
  sent: unknown,
  value: unknown,
  inner: Recorder,
): Snapshot {
  const { last, parts } = inner;
  const { structure, isUnion } = traitsOf(shape);
  if (isUnion) return last;
  if (structure === 'list') return (rendering) => parts.map(([, snapshot]) => snapshot(rendering));
  if (structure === 'map') return (rendering) => objectOf(parts, rendering);
  if (shape.kind === 'embeddedJson') {
    // The text as it was sent reads the same again, but it holds the secrets.
    const text = textOfUpload(sent) ?? String(sent);
    return (rendering) =>
      rendering === 'plain' || rendering === 'replay' ? text : last(rendering);
  }
  const data = isForeign(shape)
    ? sent
    : shape.kind === 'dateTime'
      ? new Date(Number(value))
      : value;
  return (rendering) => {
    if (rendering === 'compared' || isForeign(shape)) return withoutAnnotations(data);
    if (shape.kind === 'decimal' && mode.coerced) return inLocale(String(data), shape.locale);
    if (isDate(data)) return data.toISOString();
    return typeof data === 'bigint' ? String(data) : withoutAnnotations(data);
  };
}

function objectOf(parts: Parts, rendering: Rendering): PlainObject {
  const object: PlainObject = {};
  for (const [key, snapshot] of parts) {
    const data = snapshot(rendering);
    if (data !== undefined) put(object, key, data);
  }
  return object;
}
