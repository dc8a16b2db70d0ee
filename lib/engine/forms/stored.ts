import type { Plan } from '../../binding/plan.js';
import { fieldFor, partsOf } from '../../description/descent.js';
import {
  acceptsNull,
  whenAbsent,
  type Description,
  type Member,
  type ShapeOf,
} from '../../description/description.js';
import { isContainer } from '../../description/kinds.js';
import { holdsSecret, nestingOf } from '../../description/walk.js';
import type { Path } from '../../errors/issue.js';
import { inputName } from '../../errors/names.js';
import type { Submitted } from '../../pipeline/contracts.js';
import { membersOf, propertyOf } from '../../seal/members.js';
import { isList, isPlainObject, toJsonText } from '../../support/plain.js';
import { isFailed } from '../../validation/context.js';
import { isInputKey, keysInForm, placeInForm } from '../../binding/form-inputs.js';
import { comesBackChanged, readAsData } from './round-trip.js';
import { Unspellable, asEntry, type Leaf, type Spelling, type Spot } from './spelling.js';
import { spellSingle } from './stored-single.js';

const NOTHING: Spelling = { data: undefined, inputs: [] };
const DEEPEST = 64;

/** Stored data as the declared inputs of a form would hold it, less their secrets. */
export function storedValues(plan: Plan, stored: unknown): Submitted {
  if (typeof stored !== 'object' || stored === null) return {};
  return byInputName(
    plan.shape.members.flatMap((member) => {
      const place = placeInForm(plan, member);
      if (place === undefined) return [];
      const path = keysInForm(place, member);
      const value = propertyOf(stored, member.name);
      return under(path, spellMember(member, value, { path, inJson: false }).inputs);
    }),
  );
}

function byInputName(found: readonly Leaf[]): Submitted {
  const lists = new Map<string, string[]>();
  for (const [path, text] of found) {
    const name = inputName(path);
    if (lists.get(name)?.push(text) === undefined) lists.set(name, [text]);
  }
  return Object.fromEntries(lists);
}

function leaves(value: unknown, path: Path): Leaf[] {
  if (['string', 'number', 'boolean'].includes(typeof value)) return [[path, String(value)]];
  if (isList(value)) {
    return value.flatMap((item, index) =>
      leaves(item, isPlainObject(item) ? [...path, index] : path),
    );
  }
  const entries = isPlainObject(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, item]) => leaves(item, [...path, key]));
}

function under(start: Path, inputs: readonly Leaf[]): Leaf[] {
  return inputs.map(([path, text]) => [[...start, ...path], text]);
}

/** Each member is read back by itself, so that a value which is refused hides no change beside it. */
function spellMember(member: Member, value: unknown, spot: Spot): Spelling {
  if (value === undefined || (value === null && !member.field.nullable && !acceptsNull(member))) {
    return NOTHING;
  }
  const { data, inputs } = spell(member.field, value, spot);
  if (spot.inJson || data === undefined) return { data, inputs };
  // An unticked box sends nothing.
  const absent = whenAbsent(member);
  const isBox = member.field.shape.kind === 'checkbox' && member.name !== '';
  if (data === false && isBox && !absent?.value && absent?.value !== null) {
    return { data, inputs: [] };
  }
  if (comesBackChanged(member, data, inputs)) {
    throw new Unspellable(spot, 'would be read as another value when the form is saved');
  }
  return { data, inputs };
}

function spell(outer: Description, value: unknown, spot: Spot): Spelling {
  if (spot.path.length > DEEPEST) throw new Unspellable(spot, 'is cyclic, or nested too deeply');
  const field = fieldFor(outer, value);
  const { shape } = field;
  if (outer.secret || field.secret || shape.kind === 'file' || value === undefined) return NOTHING;
  if (value === null) return { data: null, inputs: [] };
  if (shape.kind === 'embeddedJson') {
    if (holdsSecret(field)) return NOTHING;
    const text = toJsonText(spell(shape.inner, value, { ...spot, inJson: true }).data);
    return { data: text, inputs: [[[], text]] };
  }
  if (shape.kind === 'anyJson') {
    const data: unknown = JSON.parse(toJsonText(value));
    return { data, inputs: leaves(data, []) };
  }
  // Where it is unclear which part of a value is the secret, all of it is left out.
  if (shape.kind === 'anyOf') return holdsSecret(field) ? NOTHING : spellAnyOf(shape, value, spot);
  if (!isContainer(shape)) return spellSingle(field, value, spot);
  if (shape.kind === 'list') return spellList(shape, isList(value) ? value : [value], spot);
  if (shape.kind === 'variant' || membersOf(value) === undefined) {
    throw new Unspellable(spot, 'is not an object that its field declares');
  }
  return spellMap(field, value, spot);
}

function spellMap(field: Description, value: unknown, spot: Spot): Spelling {
  const members = field.shape.kind === 'object' ? field.shape.members : [];
  const parts = partsOf(field, value).map((part) => {
    const member = members.find(({ name }) => name === part.key) ?? asEntry(part.field);
    const inner = { ...spot, path: [...spot.path, part.key] };
    if (!spot.inJson && !isInputKey(part.key)) {
      throw new Unspellable(inner, 'has a key that the name of an input cannot hold');
    }
    return { key: part.key, ...spellMember(member, part.value, inner) };
  });
  return {
    data: Object.fromEntries(
      parts.flatMap(({ key, data }) => (data === undefined ? [] : [[key, data]])),
    ),
    inputs: parts.flatMap(({ key, inputs }) => under([key], inputs)),
  };
}

function spellList(
  { item, separator }: ShapeOf<'list'>,
  values: readonly unknown[],
  spot: Spot,
): Spelling {
  const items = values.map((value, index) =>
    spell(item, value, { ...spot, path: [...spot.path, index] }),
  );
  if (items.some(({ data }) => data === undefined)) return NOTHING;
  const data = items.map((one) => one.data);
  if (nestingOf(item) !== 'single') {
    return { data, inputs: items.flatMap(({ inputs }, index) => under([index], inputs)) };
  }
  const inputs = items.flatMap((one): readonly Leaf[] =>
    one.data === null ? [[[], '']] : one.inputs,
  );
  if (separator === undefined) return { data, inputs };
  return { data, inputs: [[[], inputs.map(([, text]) => text).join(separator)]] };
}

/** As for a result: of the alternatives that fit, the one that keeps most and converts least. */
function spellAnyOf({ branches }: ShapeOf<'anyOf'>, value: unknown, spot: Spot): Spelling {
  const failures: Unspellable[] = [];
  const tried = branches.flatMap((branch) => {
    try {
      const { data } = spell(branch, value, { ...spot, inJson: true });
      const fits = Number(!isFailed(readAsData(asEntry(branch), data)));
      return { branch, data, fits, size: toJsonText(data ?? null).length };
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      failures.push(error);
      return [];
    }
  });
  const [best] = tried.sort(
    (a, b) =>
      b.fits - a.fits || Number(b.data === value) - Number(a.data === value) || b.size - a.size,
  );
  const failure = failures.find((one) => !best || one.isHiddenBy(best.data, spot));
  if (failure) throw failure;
  if (best === undefined) return NOTHING;
  return spot.inJson ? { data: best.data, inputs: [] } : spell(best.branch, value, spot);
}
