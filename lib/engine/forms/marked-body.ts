import { inputsUnderAny, outermostInputs, type Input } from '../../binding/form-inputs.js';
import type { Plan } from '../../binding/plan.js';
import { branchFor, fieldUnder, isPosition } from '../../description/descent.js';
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
  return read(place, sent, { inputs: [input], isInAnyOf: false, as: 'text' });
}

interface Reading {
  /** The fields that may read the value. */
  readonly inputs: readonly Input[];
  readonly isInAnyOf: boolean;
  /** A typed value is read as `data`, and as a `fallback` for when its field refuses that. */
  readonly as: 'text' | 'data' | 'fallback';
}

/** Undefined for a value that is not provided. */
function read(place: Markers | undefined, sent: unknown, reading: Reading): unknown {
  if (place === undefined) return sent;
  const { inputs } = reading;
  if (place.has('typed') && reading.as === 'text') return readTyped(place, sent, reading);
  const isAList = place.has('list') || areAll(inputs, ({ shape }) => shape.kind === 'list');
  if (isBlank(sent) && !place.has('kept')) {
    const meant = meaningOfBlank(place, sent, reading, isAList);
    if (meant) return meant.value;
  }
  if (isAList) return readList(place, sent, reading);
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

/** Undefined if the value is to be read on, part by part. */
function meaningOfBlank(
  place: Markers,
  sent: unknown,
  reading: Reading,
  isAList: boolean,
): { readonly value: unknown } | undefined {
  const { inputs, isInAnyOf } = reading;
  // Another branch of a variant may have a member of that name which takes no null.
  if (place.has('null')) return { value: asData(null, reading, isInAnyOf ? undefined : sent) };
  if (place.has('empty')) return { value: asData('', reading) };
  if (place.has('withheld')) return { value: asData(undefined, reading) };
  if (inputs.length === 0) return { value: undefined };
  const isUnticked = sent === undefined && areAll(inputs, isFlag);
  const isNeeded = !isInAnyOf && inputs.some(({ name, required }) => required && name !== '');
  const isGroup = areAll(inputs, (field) => alternativesOf(field).every(isContainer));
  const absent = inputs.length === 1 ? inputs.map(whenAbsent)[0]?.value : undefined;
  if (place.has('unset')) {
    if (isUnticked && absent === true) return { value: false };
    if (!isNeeded) return { value: undefined };
    const isSecret = !isGroup && inputs.some((input) => input.isSecret);
    return isSecret ? { value: asData(undefined, reading) } : undefined;
  }
  // It held something, so it has been cleared. That must not bring a default back.
  if (isUnticked) return { value: false };
  if (isAList || isNeeded) return undefined;
  if (absent === undefined || absent === null) return isGroup ? { value: sent } : undefined;
  const isCleared = areAll(inputs, ({ nullable, shape }) => nullable && shape.kind !== 'text');
  return isCleared ? { value: asData(null, reading) } : undefined;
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
  const { reading, isStale } = inChosenBranch(place, sent, outer);
  const members: PlainObject = {};
  for (const key of new Set([...Object.keys(sent), ...place.children.keys()])) {
    const member = place.children.get(key);
    const meant = keyInData(key, member);
    if (isStale(meant)) continue;
    const value = read(member, own(sent, key), under(reading, meant));
    set(members, meant !== key && Object.hasOwn(sent, meant) ? key : meant, value);
  }
  return members;
}

/** Once another branch of a variant is chosen, the inputs that only the stored one has are stale. */
function inChosenBranch(
  place: Markers,
  sent: PlainObject,
  reading: Reading,
): { readonly reading: Reading; readonly isStale: (key: string) => boolean } {
  const fields = reading.inputs.map(({ field }) => field);
  const [variant, other] = fieldsWithin(fields, isUnion).flatMap(({ shape }) =>
    shape.kind === 'variant' ? shape : [],
  );
  const tag = variant && !other ? readAsForm(variant.tag, own(sent, variant.tag.name)) : undefined;
  const chosen = variant && branchFor(variant, tag);
  if (chosen === undefined || variant === undefined) return { reading, isStale: () => false };
  const stored = childrenOf(variant)[Number(place.words.get('branch'))] ?? chosen;
  const declared = chosen.shape.kind === 'object' ? chosen.shape.names : [];
  const narrowed = (input: Input): Input =>
    input.field.shape === variant ? { ...input, field: chosen } : input;
  return {
    reading: { ...reading, inputs: reading.inputs.map(narrowed) },
    isStale: (key) =>
      stored !== chosen && !declared.includes(key) && fieldUnder(stored.shape, key) !== undefined,
  };
}

function under({ inputs, isInAnyOf, as }: Reading, key: string): Reading {
  const isAnyOf = inputs.some(({ field }) => field.shape.kind === 'anyOf');
  return { inputs: inputsUnderAny(inputs, key), isInAnyOf: isInAnyOf || isAnyOf, as };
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
