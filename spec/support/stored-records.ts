import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import * as s from 'safe-input';
import { validInputs } from 'safe-input/testing';
import { sample } from './property.ts';
import { build, textual, unlessImpossible } from './random-specs.ts';

/** The same recipe with no map, since a form must be given its values as they are before one. */
export function unmapped(recipe) {
  if (Array.isArray(recipe)) return recipe.filter((one) => one !== 'map').map(unmapped);
  if (typeof recipe !== 'object' || recipe === null || recipe instanceof RegExp) return recipe;
  return Object.fromEntries(Object.entries(recipe).map(([key, part]) => [key, unmapped(part)]));
}

export const hidesSomething = (recipe) => /"(?:secret|file)"/.test(JSON.stringify(recipe));

/** What an API would have stored for random input, before and after the spec's maps. */
export function recordsFor(recipe, count, seed) {
  const [plain, spec] = [build(unmapped(recipe)), build(recipe)];
  const inputs = sample(
    unlessImpossible(() => validInputs(spec)),
    count,
    seed,
  );
  return inputs.map((data) => {
    const [stored, mapped] = [plain, spec].map((one) => s.ParsedInput.from(data).tryValidate(one));
    // A check may refuse a value that it only meets behind a map.
    fc.pre(stored._tag === 'Right' && !isConvertedTwice(unmapped(recipe), data));
    return { stored: s.unseal(stored.right), mapped: s.unseal(mapped.right) };
  });
}

/**
 * Whether an alternative converts this input to a value that its `anyOf` would convert again, as a
 * date with an offset becomes a day, and that day an instant. Such a value is already mapped.
 */
function isConvertedTwice(recipe, data) {
  let found = false;
  const watched = (field) =>
    field.check((sealed) => {
      const again = field['~standard'].validate(s.unseal(sealed));
      found ||= !again.issues && !isDeepStrictEqual(s.unseal(again.value), s.unseal(sealed));
      return true;
    }, 'is only watched');
  const spec = build(recipe, (field, { name }) => (name === 'anyOf' ? watched(field) : field));
  s.ParsedInput.from(data).tryValidate(spec);
  return found;
}

/**
 * A stored value does not say whether a map ran on it, if that belongs to one of several
 * alternatives, or to embedded JSON whose null may also mean that it was absent. For such a field,
 * this takes the maps' results apart again.
 */
export function comparable(recipe, value) {
  if (!hasUnclearMap(recipe)) return value;
  const unwrap = (_, part) => (part?.mapped === undefined ? part : part.mapped);
  return JSON.parse(JSON.stringify(textual({ value })), unwrap).value;
}

function hasUnclearMap(recipe) {
  if (typeof recipe !== 'object' || recipe === null) return false;
  if (recipe.name === 'anyOf' && JSON.stringify(recipe.given).includes('"map"')) return true;
  if (recipe.name === 'embeddedJson' && recipe.modifiers.includes('map')) return true;
  return Object.values(recipe).some(hasUnclearMap);
}

/** `saved`, with what was stored under an input's name. Filling in an input makes its group too. */
export function outside(saved, stored, name) {
  const restore = (now, before, [key, ...deeper]) => {
    if (key === undefined || typeof before !== 'object' || before === null) return before;
    const copy = Array.isArray(now) ? [...now] : { ...now };
    if (Object.hasOwn(before, key)) copy[key] = restore(now?.[key], before[key], deeper);
    else if (Array.isArray(copy)) copy.splice(key, 1);
    else Reflect.deleteProperty(copy, key);
    return copy;
  };
  return restore(saved, stored, name.split(/[[\]]+/).filter(Boolean));
}
