import type { Description, Shape } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { isContainer, isForeign, traitsOf } from '../description/kinds.js';
import { withoutAnnotations } from '../parsers/annotated.js';
import { textOfUpload } from '../parsers/files.js';
import { MASK } from '../seal/secrets.js';
import { put, type PlainObject } from '../support/plain.js';
import { isFailed, type ValidationContext, type Validator } from './context.js';
import type { Mode } from './mode.js';
import { AMBIGUOUS, render, type Rendering, type Snapshot } from './snapshot.js';
import { withSteps } from './steps.js';

// Logs, commands, unique lists and the defaults in a schema need a value as plain data, from before
// the user's own code changed it. So in a mode that records, each validator that succeeds leaves a
// Snapshot in the recorder's `last`. A container keeps that of each child, and its own snapshot is
// made of those. A member that is left out takes no room, since a sender can ask for millions.

export function keepItem({ recorder }: ValidationContext): void {
  recorder.parts.push(recorder.last);
}

export function keepMember(key: string, { recorder }: ValidationContext): void {
  if (recorder.last !== undefined) recorder.parts.push(key, recorder.last);
}

export function keptAs(name: string, mode: Mode, validate: Validator): Validator {
  if (!mode.records) return validate;
  return (sent, context) => {
    const value = validate(sent, context);
    if (!isFailed(value)) keepMember(name, context);
    return value;
  };
}

function constant(mode: Mode, value: null | undefined, snapshot: Snapshot): Validator {
  if (!mode.records) return () => value;
  return (_, context) => {
    context.recorder.last = snapshot;
    return value;
  };
}

export function nullValidator(mode: Mode): Validator {
  return constant(mode, null, null);
}

/** For an absent member that is null or undefined, which a replay would come to by itself. */
export function nothingValidator(mode: Mode, value: null | undefined): Validator {
  return constant(mode, value, undefined);
}

const MAPPED_DEFAULT: Snapshot = (rendering) =>
  rendering.as === 'compared' ? AMBIGUOUS : undefined;

/** For a default that was given after a map. A replay would come to that by itself too. */
export function leftOut(mode: Mode, validate: Validator): Validator {
  if (!mode.records) return validate;
  return (sent, context) => {
    const value = validate(sent, context);
    context.recorder.last = MAPPED_DEFAULT;
    return value;
  };
}

/** For a member that takes null itself, and so on a replay would not map a null from further in. */
export function markingMappedNull(field: Description, mode: Mode, validate: Validator): Validator {
  if (!mode.records || (isContainer(field.shape) && !field.nullable)) return validate;
  return (sent, context) => {
    const value = validate(sent, context);
    const { recorder } = context;
    if (value !== null) recorder.last = unlessNull(recorder.last);
    return value;
  };
}

function unlessNull(snapshot: Snapshot): Snapshot {
  if (snapshot !== null && typeof snapshot !== 'function') return snapshot;
  return (rendering) =>
    render(snapshot, rendering) ?? (rendering.as === 'replay' ? AMBIGUOUS : null);
}

/** Records a container, from the parts that `validate` keeps. */
export function recordingParts(
  mode: Mode,
  validate: Validator,
  build: (parts: readonly Snapshot[], rendering: Rendering) => unknown,
): Validator {
  if (!mode.records) return validate;
  const empty: Snapshot = build.bind(undefined, []);
  return (sent, context) => {
    const { recorder } = context;
    const start = recorder.parts.length;
    const value = validate(sent, context);
    const isEmpty = recorder.parts.length === start;
    recorder.last = isEmpty ? empty : build.bind(undefined, recorder.parts.splice(start));
    return value;
  };
}

/** Validates a field's shape, records the value, and then runs the field's steps. */
export function recorded(field: Description, mode: Mode, validateShape: Validator): Validator {
  const take = snapshotTaker(field.shape, mode);
  if (take === undefined && !field.secret) return withSteps(field.steps, validateShape);
  return withSteps(field.steps, (sent, context) => {
    const value = validateShape(sent, context);
    if (isFailed(value)) return value;
    const { recorder } = context;
    const snapshot = take ? take(sent, value, recorder.last) : recorder.last;
    recorder.last = field.secret ? masked(snapshot) : snapshot;
    return value;
  });
}

export function masked(snapshot: Snapshot): Snapshot {
  return (rendering) => (rendering.as === 'masked' ? MASK : render(snapshot, rendering));
}

type TakeSnapshot = (sent: unknown, value: unknown, inner: Snapshot) => Snapshot;

/** Undefined for containers and unions, which leave a snapshot themselves. */
function snapshotTaker(shape: Shape, mode: Mode): TakeSnapshot | undefined {
  if (isContainer(shape) || traitsOf(shape).isUnion) return undefined;
  if (shape.kind === 'embeddedJson') {
    return (sent, _value, inner) => {
      // The text as it was sent reads the same again, but it holds the secrets.
      const text = textOfUpload(sent) ?? String(sent);
      return (rendering) =>
        rendering.as === 'plain' || rendering.as === 'replay' ? text : render(inner, rendering);
    };
  }
  if (shape.kind === 'dateTime') return (_sent, value) => instant(Number(value));
  if (shape.kind === 'decimal' && mode.coerced) {
    return (_sent, value) => spelled(value, (digits) => inLocale(String(digits), shape.locale));
  }
  if (shape.kind === 'bigInteger') return (_sent, value) => spelled(value, String);
  return isForeign(shape) ? (sent) => asSent(sent) : (_sent, value) => asSent(value);
}

function spelled<Value>(value: Value, spell: (value: Value) => string): Snapshot {
  return (rendering) => (rendering.as === 'compared' ? value : spell(value));
}

/** It holds the number, since a Date takes several times the room. */
function instant(time: number): Snapshot {
  return (rendering) => {
    const date = new Date(time);
    return rendering.as === 'compared' ? date : date.toISOString();
  };
}

function asSent(data: unknown): Snapshot {
  const isConstant =
    typeof data === 'string' || typeof data === 'number' || typeof data === 'boolean';
  return isConstant ? data : () => withoutAnnotations(data);
}

export function listOf(items: readonly Snapshot[], rendering: Rendering): unknown[] {
  return items.map((item) => render(item, rendering));
}

/** In `parts`, each key stands before its snapshot. */
export function putParts(
  object: PlainObject,
  parts: readonly Snapshot[],
  rendering: Rendering,
  set = put,
): PlainObject {
  for (let index = 0; index < parts.length; index += 2) {
    const data = render(parts[index + 1], rendering);
    if (data !== undefined) set(object, String(parts[index]), data);
  }
  return object;
}
