import fc from 'fast-check';
import * as s from 'safe-input';
import { validInputs } from 'safe-input/testing';
import { sample } from './property.ts';
import { build, unlessImpossible } from './random-specs.ts';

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
    fc.pre(stored._tag === 'Right');
    return { stored: s.unseal(stored.right), mapped: s.unseal(mapped.right) };
  });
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
