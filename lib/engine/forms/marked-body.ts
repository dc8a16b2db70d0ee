import { inputsUnderAny, outermostInputs, type Input } from '../../binding/form-inputs.js';
import type { Plan } from '../../binding/plan.js';
import { branchFor, isPosition } from '../../description/descent.js';
import { whenAbsent, type Description } from '../../description/description.js';
import { childrenOf, isContainer, isFlag } from '../../description/kinds.js';
import { alternativesOf, fieldsWithin, isUnion, nestingOf } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { Annotated } from '../../parsers/annotated.js';
import { parseJson } from '../../parsers/json/parse.js';
import type { Tree } from '../../parsers/tree.js';
import {
  isList,
  isPlainObject,
  merged,
  own,
  put,
  valuesIn,
  type PlainObject,
} from '../../support/plain.js';
import { isClearable, isPartial } from '../../validation/blank.js';
import { unnester } from '../../validation/nested-names.js';
import { choicesOf } from './attributes.js';
import { keyInData, withBreaks, type Markers } from '../request/markers.js';
import { readAsForm } from './round-trip.js';

// Puts what a form's markers say in place of its blanks. No value is checked here: the validators
// are given each such meaning as JSON would give it to them.

/** The body of a form, from which the markers have been taken, as they mean it. */
export function markedBody(plan: Plan, body: Tree, markers: Markers): Tree {
  if (!isPlainObject(body.data)) return body;
  const outermost = outermostInputs(plan);
  const names = outermost.flatMap(({ key }) => key ?? []);
  let data: unknown = merged(unnester(names, body.syntax.dots)?.(body.data) ?? body.data);
  for (const { key, start, input } of outermost) {
    const place = markers.find(start);
    if (key === undefined) data = markedValue(place, data, input);
    else if (place && isPlainObject(data)) {
      set(data, key, markedValue(place, own(data, key), input));
    }
  }
  return { ...body, data, annotated: true };
}

export function markedValue(place: Markers | undefined, sent: unknown, input: Input): unknown {
  return read(place, sent, { inputs: [input], left: [], isInAnyOf: false, as: 'text' });
}

interface Reading {
  /** The fields that may read the value. */
  readonly inputs: readonly Input[];
  /** Those that it had in a variant's stored branch, if another one is now chosen. */
  readonly left: readonly Input[];
  readonly isInAnyOf: boolean;
  /** A typed value is read as `data`, and as a `fallback` for when its field refuses that. */
  readonly as: 'text' | 'data' | 'fallback';
}

/** Undefined for a value that is not provided. */
function read(place: Markers | undefined, sent: unknown, reading: Reading): unknown {
  // Each stored member of a typed value has a marker, so a blank without one is a spare input.
  if (place === undefined) return reading.as === 'data' && isBlank(sent) ? undefined : sent;
  if (place.has('typed') && reading.as === 'text') return readTyped(place, sent, reading);
  const meant =
    isBlank(sent) && !place.has('kept') ? meaningOfBlank(place, sent, reading) : READ_ON;
  if (meant !== READ_ON) return meant;
  if (isAList(place, reading.inputs)) return readList(place, sent, reading);
  const hasMembers = isPlainObject(sent) || (isBlank(sent) && place.has('kept'));
  if (hasMembers || (sent === undefined && place.children.size > 0)) {
    return readMembers(place, isPlainObject(sent) ? sent : {}, reading);
  }
  return typeof sent === 'string' ? readText(place, sent, reading) : sent;
}

function readTyped(place: Markers, sent: unknown, reading: Reading): unknown {
  const data = read(place, sent, { ...reading, as: 'data' });
  if (data === undefined) return undefined;
  // It would take any text, and so turn all its numbers into strings.
  const takesAnything = areAll(reading.inputs, ({ shape }) => shape.kind === 'anyJson');
  const asText = takesAnything ? undefined : read(place, sent, { ...reading, as: 'fallback' });
  return asData(data, reading, asText);
}

function asData(data: unknown, { as }: Reading, asText?: unknown): unknown {
  return as === 'data' ? data : new Annotated(data, { kind: 'data', asText });
}

/** Stands for a blank that means nothing as a whole, and is read part by part. */
const READ_ON = Symbol('read on');

function meaningOfBlank(place: Markers, sent: unknown, reading: Reading): unknown {
  // Another branch of a variant may have a member of that name which takes no such value.
  const asText = reading.isInAnyOf ? undefined : sent;
  if (place.has('null')) return asData(null, reading, asText);
  if (place.has('empty')) return asData('', reading, asText);
  if (reading.inputs.length === 0) return undefined;
  return place.has('unset') || place.has('withheld')
    ? leftBlank(place, sent, reading)
    : cleared(place, sent, reading);
}

/** For a value that was drawn blank, since there was none or it is not shown. */
function leftBlank(place: Markers, sent: unknown, reading: Reading): unknown {
  const { inputs } = reading;
  const isBox = areAll(inputs, isFlag);
  if (isBox && sent === undefined && absentValue(inputs) === true) return false;
  if (!isNeeded(reading)) return undefined;
  const isSecret = !areAll(inputs, isGroup) && inputs.some((input) => input.isSecret);
  if (!place.has('withheld') && !isSecret) return READ_ON;
  // An absent box would be false, so it is given what it refuses.
  return asData(isBox && sent === '' ? '' : undefined, reading);
}

/** For a value that held something. Clearing it must not bring a default back. */
function cleared(place: Markers, sent: unknown, reading: Reading): unknown {
  const { inputs } = reading;
  if (sent === undefined && areAll(inputs, isFlag)) return false;
  // One input was drawn for a whole container, and its blank must not wipe that.
  const isWhole = areAll(inputs, (field) => isGroup(field) && nestingOf(field) !== 'list');
  if (sent === '' && isWhole) return asData('', reading);
  if (isAList(place, inputs)) return READ_ON;
  const absent = absentValue(inputs);
  const isNullable = areAll(inputs, ({ nullable }) => nullable);
  if (areAll(inputs, isGroup)) {
    // An entry of a record goes, as a row does.
    if (inputs.every(({ name }) => name === '')) return undefined;
    const mayBeNull = absent === null || (isNullable && !isNeeded(reading));
    return mayBeNull && areAll(inputs, isReplacedWhole) ? asData(null, reading) : READ_ON;
  }
  if (sent === undefined || inputs.some(({ field }) => isClearable(field))) return READ_ON;
  const hasDefault = absent !== undefined && absent !== null;
  if (hasDefault && isNullable && areAll(inputs, ({ shape }) => shape.kind !== 'text')) {
    return asData(null, reading);
  }
  // As data, so that the group around it is not taken for one that was left blank.
  return asData('', reading, sent);
}

function isGroup(field: Description): boolean {
  return alternativesOf(field).every(isContainer);
}

/** False for a record, whose entries go one by one, and for a patch, which keeps what it is not sent. */
function isReplacedWhole(field: Description): boolean {
  const isPatch = fieldsWithin([field]).some((inner) => inner !== field && isPartial(inner));
  return !isPatch && field.shape.kind !== 'record';
}

function isNeeded({ inputs, isInAnyOf }: Reading): boolean {
  return !isInAnyOf && inputs.some(({ name, required }) => required && name !== '');
}

function absentValue([input, other]: readonly Input[]): unknown {
  return input && !other ? whenAbsent(input)?.value : undefined;
}

function isAList(place: Markers, inputs: readonly Input[]): boolean {
  return place.has('list') || areAll(inputs, ({ shape }) => shape.kind === 'list');
}

function readText(place: Markers, sent: string, { inputs, as }: Reading): unknown {
  const breaks = place.words.get('breaks');
  if (as === 'data' && place.has('json')) {
    if (sent === 'on' && areAll(inputs, isFlag)) return true;
    const parsed = orInputError(() => parseJson(sent, 0));
    if (!(parsed instanceof InputError)) return parsed.data;
  }
  return breaks === undefined ? sent : withBreaks(sent, breaks);
}

/** The items keep their positions, so that an issue is reported at the right row. */
function readList(place: Markers, sent: unknown, reading: Reading): unknown {
  const { inputs, as } = reading;
  const isNumbered = isPlainObject(sent);
  const isOwn = ([key, row]: [string, unknown]): boolean => isPosition(key) || isBlank(row);
  if (isNumbered && !Object.entries(sent).every(isOwn)) return sent;
  const isJoined = inputs.some(({ field: { shape } }) => shape.kind === 'list' && shape.separator);
  if (isJoined && !isNumbered && as !== 'data' && !isBlank(sent)) {
    return typeof sent === 'string' ? readText(place, sent, reading) : sent;
  }
  const rows: PlainObject = isNumbered ? sent : Object.fromEntries([sent].flat().entries());
  // In a multi-select, a blank is an option that was chosen.
  const dropsBlanks = isNumbered || !areAll(inputs, (field) => choicesOf(field) !== false);
  const items: PlainObject = {};
  for (const key of new Set([...Object.keys(rows), ...place.children.keys()].filter(isPosition))) {
    const [row, item, inner] = [own(rows, key), place.children.get(key), under(reading, key)];
    const mayBeUnsent = inner.inputs.some(({ field }) => nestingOf(field) !== 'single');
    const isStoredBlank =
      (item?.has('null') && (row !== undefined || mayBeUnsent)) ||
      (item?.has('empty') && row !== undefined) ||
      item?.has('kept');
    const isSpare = row === undefined || (dropsBlanks && isBlank(row));
    if (isStoredBlank || !isSpare) set(items, key, read(item, row, inner));
  }
  const values = Object.values(items);
  return as === 'data' || values.length === 0 ? values : items;
}

function readMembers(place: Markers, sent: PlainObject, outer: Reading): unknown {
  const reading = inChosenBranch(place, sent, outer);
  const members: PlainObject = {};
  for (const key of new Set([...Object.keys(sent), ...place.children.keys()])) {
    const member = place.children.get(key);
    const meant = keyInData(key, member);
    const inner = under(reading, meant);
    // A branch's `rest` must not take the inputs of the one that was left.
    const isRead = inner.inputs.some(({ name }) => name !== '' || reading.left === outer.left);
    if (inner.left.length > 0 && !isRead) continue;
    const value = read(member, own(sent, key), inner);
    set(members, meant !== key && Object.hasOwn(sent, meant) ? key : meant, value);
  }
  return members;
}

/** Narrows a variant to the branch that its tag now names. */
function inChosenBranch(place: Markers, sent: PlainObject, reading: Reading): Reading {
  const fields = reading.inputs.map(({ field }) => field);
  const [variant, other] = fieldsWithin(fields, isUnion).flatMap(({ shape }) =>
    shape.kind === 'variant' ? shape : [],
  );
  if (variant === undefined || other) return reading;
  const chosen = branchFor(variant, readAsForm(variant.tag, own(sent, variant.tag.name)));
  if (chosen === undefined) return reading;
  const stored = childrenOf(variant)[Number(place.words.get('branch'))] ?? chosen;
  const narrowed = (branch: Description): Input[] =>
    reading.inputs.map((input) => ({ ...input, field: branch }));
  if (stored !== chosen) return { ...reading, inputs: narrowed(chosen), left: narrowed(stored) };
  // In an `anyOf`, another alternative may be the one that is meant.
  return fields.every(({ shape }) => shape === variant)
    ? { ...reading, inputs: narrowed(chosen) }
    : reading;
}

function under({ inputs, left, isInAnyOf, as }: Reading, key: string): Reading {
  return {
    inputs: inputsUnderAny(inputs, key),
    left: inputsUnderAny(left, key),
    isInAnyOf: isInAnyOf || inputs.some(({ field }) => field.shape.kind === 'anyOf'),
    as,
  };
}

function areAll(inputs: readonly Input[], test: (field: Description) => boolean): boolean {
  return inputs.length > 0 && inputs.every(({ field }) => test(field));
}

/** Whether nothing was sent for it but blanks. */
function isBlank(sent: unknown): boolean {
  if (isList(sent) || isPlainObject(sent)) return valuesIn(sent).every(isBlank);
  return sent === undefined || sent === '';
}

function set(object: PlainObject, key: string, value: unknown): void {
  if (value === undefined) Reflect.deleteProperty(object, key);
  else put(object, key, value);
}
