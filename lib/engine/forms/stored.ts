import { isInputKey, outermostInputs } from '../../binding/form-inputs.js';
import type { Plan } from '../../binding/plan.js';
import { fieldFor, partsOf } from '../../description/descent.js';
import {
  describing,
  settingIn,
  whenAbsent,
  type Description,
  type Member,
  type ShapeOf,
} from '../../description/description.js';
import { childrenOf, isContainer, isFlag } from '../../description/kinds.js';
import { alternativesOf, holdsFile, holdsSecret, nestingOf } from '../../description/walk.js';
import { inputName } from '../../errors/names.js';
import { membersOf, propertyOf } from '../../seal/members.js';
import { isFile } from '../../support/built-ins.js';
import { isList, toJsonText, valuesWithin } from '../../support/plain.js';
import { isFailed } from '../../validation/context.js';
import type { Page } from '../request/form-page.js';
import { breaksIn } from '../request/markers.js';
import { choicesOf } from './attributes.js';
import { comesBackChanged, comesBackExactly } from './read-back.js';
import { readAsData } from './round-trip.js';
import {
  NOTHING,
  Unspellable,
  asEntry,
  containerPieces,
  isInput,
  joinedPieces,
  listPieces,
  marker,
  markersOf,
  nullPieces,
  textPieces,
  under,
  underKey,
  type Spelling,
  type Spot,
} from './spelling.js';
import { spellAnyOf } from './stored-any-of.js';
import { jsonOf, typedPieces } from './stored-json.js';
import { spellSingle } from './stored-single.js';

const UNSET: Spelling = { data: undefined, pieces: [marker('unset')] };
const DEEPEST = 64;
/** A required object may hold itself, so the search for defaults must end. */
const DEEPEST_DEFAULT = 8;

/** Stored data as the declared inputs of a form would hold it, less their secrets. */
export function storedPage(plan: Plan, stored: unknown): Page {
  const { dots } = plan.querySyntax;
  const setting = settingIn(plan.shape);
  const pieces = outermostInputs(plan).flatMap(({ start, input }) => {
    const value = typeof stored === 'object' && stored ? propertyOf(stored, input.name) : undefined;
    const spot: Spot = { path: start, inJson: false, dots, setting, choices: new Map() };
    return under(start, spellMember(input, value, spot).pieces);
  });
  const lists = new Map<string, string[]>();
  for (const { path, text } of pieces.filter(isInput)) {
    const name = inputName(path);
    if (lists.get(name)?.push(text) === undefined) lists.set(name, [text]);
  }
  return {
    values: Object.fromEntries(lists),
    markers: markersOf(pieces),
    isStored: true,
    joined: new Map(
      pieces.flatMap((one) => (one.kind === 'row' ? [[inputName(one.path), one.text]] : [])),
    ),
    fragile: pieces.flatMap(({ kind, path }) => (kind === 'fragile' ? [path] : [])),
  };
}

/** Each member is read back by itself, so that a value which is refused hides no change beside it. */
function spellMember(member: Member, value: unknown, spot: Spot): Spelling {
  if (value === undefined) return spellAbsent(member, spot);
  const spelling = value === null ? spellNull(member, spot) : spellExactly(member, value, spot);
  const { data, pieces } = spelling;
  if (data === undefined) {
    if (value === null) return spellAbsent(member, spot);
    // That a secret has several lines is all that is told of it, so that it gets a textarea.
    const breaks = typeof value === 'string' ? breaksIn(value).slice(0, 1) : '';
    const lines = breaks === '' ? [] : [marker('breaks', breaks)];
    return { data, pieces: [marker(member.required ? 'withheld' : 'unset'), ...lines] };
  }
  const isFragile =
    !spot.inJson &&
    !pieces.some(({ kind }) => kind === 'fragile') &&
    comesBackChanged(member, spelling, spot.setting);
  return isFragile ? { data, pieces: [...pieces, { path: [], kind: 'fragile' }] } : spelling;
}

/** Shows the default that saving the form would give it, if a form can hold that without markers. */
function spellAbsent(member: Member, spot: Spot): Spelling {
  const { field, required } = member;
  if (spot.inJson || field.secret) return UNSET;
  // The members of an object that is always read may have defaults.
  if (required && field.shape.kind === 'object' && spot.path.length < DEEPEST_DEFAULT) {
    const pieces = field.shape.members.flatMap((inner) =>
      under([inner.name], spellAbsent(inner, { ...spot, path: [...spot.path, inner.name] }).pieces),
    );
    return { data: undefined, pieces };
  }
  const absent = required ? undefined : field.defaultValue;
  if (absent?.firstStep !== 0 || (absent.value ?? null) === null) return UNSET;
  // With only a part of it shown, the rest would be lost.
  if (holdsSecret(field) || holdsFile(field)) return UNSET;
  try {
    const { pieces } = spellMember(member, readAsData(member, undefined, spot.setting), spot);
    return pieces.some(({ kind }) => kind === 'fragile') ? UNSET : { data: undefined, pieces };
  } catch (error) {
    if (error instanceof Unspellable) return UNSET;
    throw error;
  }
}

/** A database has null for a value that is absent, too. */
function spellNull(member: Member, spot: Spot): Spelling {
  const { field } = member;
  if (isHidden(field)) return NOTHING;
  if (!isFailed(readAsData(member, null))) return { data: null, pieces: [marker('null')] };
  const embedded = alternativesOf(field)
    .filter(({ kind }) => kind === 'embeddedJson')
    .map((shape) => spell(describing(shape), null, spot));
  return embedded.find(({ data }) => readAsData(member, data ?? null) === null) ?? NOTHING;
}

/** Where text cannot tell what a value is, it is marked as typed. */
function spellExactly(member: Member, value: unknown, spot: Spot): Spelling {
  const { shape } = member.field;
  const spelling = spell(member.field, value, spot);
  const { data } = spelling;
  if (spot.inJson || data === undefined) return spelling;
  // An unticked box sends nothing.
  const absent = whenAbsent(member)?.value;
  if (
    data === false &&
    shape.kind === 'checkbox' &&
    member.name !== '' &&
    !absent &&
    absent !== null
  ) {
    return { data, pieces: [marker('drawn')] };
  }
  // A container's parts have been read back one by one, unless a separator may split them.
  const isComposed = isContainer(shape) && !(shape.kind === 'list' && mayBeSplit(shape));
  if (isComposed || comesBackExactly(member, spelling, spot.setting)) return spelling;
  const typed = { data, pieces: typedPieces(data, spot) };
  if (comesBackExactly(member, typed, spot.setting)) return typed;
  throw new Unspellable(spot, 'would be read as another value when the form is saved');
}

function mayBeSplit({ item, separator }: ShapeOf<'list'>): boolean {
  const mayBeText = alternativesOf(item).some((one) => one.kind === 'list' || !isContainer(one));
  return separator !== undefined && mayBeText;
}

function mayBeBox(field: Description): boolean {
  return field.shape.kind === 'checkbox' || (isFlag(field) && field.defaultValue !== undefined);
}

/** Whether a form shows nothing of it. */
function isHidden(field: Description): boolean {
  const { shape } = field;
  if (field.secret || shape.kind === 'file') return true;
  // Where it is unclear which part of a value is the secret, all of it is left out.
  if (shape.kind === 'anyOf' || shape.kind === 'embeddedJson') return holdsSecret(field);
  const parts = shape.kind === 'record' ? [shape.value] : childrenOf(shape);
  return parts.length > 0 && parts.every((part) => part.secret || part.shape.kind === 'file');
}

function spell(outer: Description, value: unknown, around: Spot): Spelling {
  if (around.path.length > DEEPEST) {
    throw new Unspellable(around, 'is cyclic, or nested too deeply');
  }
  const field = fieldFor(outer, value);
  const spot = within(field, within(outer, around));
  const { shape } = field;
  if (isHidden(outer) || field.secret || value === undefined) return NOTHING;
  if (shape.kind === 'embeddedJson' && !(value === null && field.nullable)) {
    const { data } = spell(shape.inner, value, {
      ...spot,
      inJson: true,
      setting: { ...spot.setting, converts: false },
    });
    if (data === undefined) return NOTHING;
    const text = jsonOf(data);
    return { data: text, pieces: textPieces(text) };
  }
  if (value === null) return { data: null, pieces: [marker('null')] };
  if (shape.kind === 'anyJson') {
    const data: unknown = JSON.parse(toJsonText(value));
    return { data, pieces: typedPieces(data, spot) };
  }
  if (shape.kind === 'anyOf') return spellAnyOf(field, value, spot, spell);
  if (!isContainer(shape)) {
    // Another alternative may take the files.
    if (valuesWithin(value).some(isFile)) return NOTHING;
    const { data, text } = spellSingle(field, value, spot);
    return { data, pieces: textPieces(text, mayBeBox(field) ? 'tick' : 'text') };
  }
  if (shape.kind === 'list') return spellList(field, shape, isList(value) ? value : [value], spot);
  if (shape.kind === 'variant' || membersOf(value) === undefined) {
    throw new Unspellable(spot, 'is not an object that its field declares');
  }
  const { data, pieces } = spellMap(field, value, spot);
  if (outer === field) return { data, pieces };
  return {
    data,
    pieces: [marker('branch', String(childrenOf(outer.shape).indexOf(field))), ...pieces],
  };
}

/** The spot with the `unknown` and the `.coerce()` that a field sets for itself and all inside it. */
function within({ shape, coerce }: Description, spot: Spot): Spot {
  const { unknown, converts } =
    shape.kind === 'object' ? settingIn(shape, spot.setting) : spot.setting;
  return { ...spot, setting: { unknown, converts: converts || coerce } };
}

function spellMap(field: Description, value: unknown, spot: Spot): Spelling {
  const members = field.shape.kind === 'object' ? field.shape.members : [];
  const present = new Map(partsOf(field, value).map((part) => [part.key, part]));
  const parts = [...new Set([...members.map(({ name }) => name), ...present.keys()])].map((key) => {
    const member = members.find(({ name }) => name === key);
    const part = present.get(key);
    const inner = { ...spot, path: [...spot.path, key] };
    if (member && part && !spot.inJson && !isInputKey(key)) {
      throw new Unspellable(inner, 'has a key that the name of an input cannot hold');
    }
    const own = member ?? asEntry(part?.field ?? field);
    const { data, pieces } = spellMember(own, part?.value, inner);
    if (member) return { key, data, pieces: under([key], pieces) };
    return { key, data, pieces: data === undefined ? [] : underKey(key, pieces, spot) };
  });
  return {
    data: Object.fromEntries(
      parts.flatMap(({ key, data }) => (data === undefined ? [] : [[key, data]])),
    ),
    pieces: containerPieces(parts.flatMap(({ pieces }) => pieces)),
  };
}

function spellList(
  field: Description,
  shape: ShapeOf<'list'>,
  values: readonly unknown[],
  spot: Spot,
): Spelling {
  const { item, separator } = shape;
  const isSingle = nestingOf(item) === 'single';
  const items = values.map((value, index): Spelling => {
    const inner = { ...spot, path: [...spot.path, index] };
    if (value !== null) return spellExactly(asEntry(item), value, inner);
    const { data = null, pieces } = spellNull(asEntry(item), inner);
    return { data, pieces: data === null && isSingle ? nullPieces() : pieces };
  });
  if (items.some(({ data }) => data === undefined)) return NOTHING;
  const data = items.map((one) => one.data);
  const kind = choicesOf(field) && shape.min === 0 ? 'tick' : 'text';
  const pieces = listPieces(
    items.map((one) =>
      one.pieces.map((piece) => (isSingle && isInput(piece) ? { ...piece, kind } : piece)),
    ),
    isSingle,
  );
  return { data, pieces: separator === undefined ? pieces : joinedPieces(pieces, separator) };
}
