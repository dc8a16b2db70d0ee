// A view for any random spec, and what a browser would send for the controls that it draws.
import * as s from 'safe-input';
import { formFlow } from 'safe-input/engine';
import { inMemory } from './engines.ts';

/** The recipes that may read a value, behind its unions. */
function alternatives(recipe) {
  const { name, given } = recipe;
  if (name === 'anyOf') return given[0].flatMap(alternatives);
  if (name !== 'variant') return [recipe];
  const [tagName, branches, { tag = { name: 'text' }, otherwise } = {}] = given;
  const withTag = ({ given: [table] }) => ({
    name: 'object',
    given: [{ ...table, required: { ...table.required, [tagName]: { ...tag, isTag: true } } }],
  });
  return [...Object.values(branches), otherwise ?? []].flat().map(withTag);
}

/** The members that a recipe declares, and the recipe of any other key. */
function partsOf(recipe) {
  const [first] = recipe.given ?? [];
  return {
    object: () => ({ members: { ...first.required, ...first.optional }, rest: first.rest }),
    patch: () => ({ members: { value: first, flag: { name: 'checkbox' } } }),
    recursive: () => ({ members: { value: first }, rest: recipe, keys: /^next$/ }),
    record: () => ({ members: {}, rest: first }),
    list: () => ({ members: {}, rest: first, keys: /^\d+$/ }),
    anyJson: () => ({ members: {}, rest: recipe }),
  }[recipe.name]?.();
}

/**
 * Draws every declared input, a spare row for each list, and the markers. A control's `scope` is
 * the name of the value that changing it may change.
 */
export function controlsOf(form, recipe, { marksLists = true, marksRows = true } = {}) {
  const controls = [];
  const draw = (name, recipes, outerScope, isMarked) => {
    const all = recipes.flatMap(alternatives);
    const isUnion = recipes.some((one) => one.name === 'anyOf') || name.includes('[%');
    const scope = outerScope ?? (isUnion ? name.replace(/\[%.*/, '') : undefined);
    const isList = all.every((one) => one.name === 'list');
    const isMultiple =
      isList &&
      (form.options(name).length > 0 || all.every(({ given }) => given[0].name === 'file'));
    const rows = isMultiple ? [] : form.rows(name, { spare: isList ? 1 : 0 });
    const isGroup = all.every((one) => partsOf(one) && one.name !== 'anyJson');
    const hidden = isMarked ? form.hidden(name) : [];
    if (isMultiple || (rows.length === 0 && !isGroup)) {
      const own = all.some(({ isTag }) => isTag) ? name.replace(/\[[^[]*$/, '') : name;
      const options = form.options(name);
      controls.push({ attributes: form.input(name), options, hidden, scope: scope ?? own });
      return;
    }
    const parts = all.flatMap((one) => partsOf(one) ?? []);
    const isOpen = parts.some(({ rest }) => rest);
    const keys = rows.map((row) => row.slice(name.length + 1, -1));
    const isNumbered =
      keys.length > 0 && all.some((one) => one.name === 'list') && /^\d+$/.test(keys[0]);
    const declared = isNumbered ? [] : parts.flatMap(({ members }) => Object.keys(members));
    const inside = new Set([...declared, ...keys]);
    if (inside.size === 0 || (isOpen && (marksLists || !marksRows))) controls.push({ hidden });
    for (const key of inside) {
      const inner = parts.flatMap(({ members, rest = [], keys = /^/ }) =>
        Object.hasOwn(members, key) ? members[key] : keys.test(key) ? rest : [],
      );
      // The marker of a list knows what was stored in it, but not the inputs of other branches.
      draw(`${name}[${key}]`, inner, scope, all.length > 1 || (isMarked && (marksRows || !isOpen)));
    }
  };
  for (const [name, field] of Object.entries({ ...recipe.required, ...recipe.optional })) {
    draw(name, [field], undefined, true);
  }
  return controls;
}

/** One control with its markers, for a view that names its inputs itself. */
export const control = (form, name) => ({
  attributes: form.input(name),
  options: form.options(name),
  hidden: form.hidden(name),
});

/** What a control holds when the page has loaded. */
export function textsOf({ attributes, options }) {
  if (attributes === undefined) return [];
  const { type, value = '', checked, multiple } = attributes;
  if (type === 'checkbox') return checked ? [value] : [];
  if (options.length === 0) return [type ? value.replace(/[\r\n]/g, '') : value];
  const selected = options.filter((option) => option.selected);
  return (selected.length > 0 || multiple ? selected : [options[0]]).map((one) => one.value);
}

/** What a browser sends. `changes` has the texts that a person has left in some of the controls. */
export function pairsOf(controls, changes = {}) {
  const asSent = (text) => text.replace(/\r\n?|\n/g, '\r\n').replaceAll('\0', '\ufffd');
  return controls.flatMap((one) => {
    const name = one.attributes?.name;
    const texts = Object.hasOwn(changes, name) ? [changes[name]].flat() : textsOf(one);
    const pairs = [...texts.map((text) => [name, text]), ...one.hidden.map(Object.values)];
    return pairs.map((pair) => pair.map(asSent));
  });
}

/**
 * Opens the form of a spec, whose controls `draw(form)` gives. `save(changes)` sends the page that
 * is open, and gives what `execute` got, or undefined if the form is shown again.
 */
export async function openForm(spec, stored, draw, flow = {}) {
  const page = {};
  const view = (form) => void Object.assign(page, { form, controls: draw(form) });
  const edit = {
    ...spec,
    route: 'POST /edit',
    execute: (input) => void (page.saved = s.unseal(input)),
    respond: formFlow({ ...(stored && { initial: () => stored }), view, redirect: '/', ...flow }),
  };
  const { send, reported } = inMemory({ endpoints: { edit } });
  const request = async (route, pairs) => {
    page.saved = undefined;
    page.reply = await send(route, pairs);
    if (reported.length > 0) throw reported[0];
    return page.saved;
  };
  await request('GET /edit');
  const post = (pairs, query = '') => request(`POST /edit${query}`, pairs);
  return Object.assign(page, { post, save: (changes) => post(pairsOf(page.controls, changes)) });
}
