import { inputsAt, keysOf, labelOf, type Input } from '../../binding/form-inputs.js';
import type { Plan } from '../../binding/plan.js';
import { isPosition } from '../../description/descent.js';
import type { Description } from '../../description/description.js';
import { RFC_3339 } from '../../description/formats/instant.js';
import { nestingOf } from '../../description/walk.js';
import { ENGLISH, inLanguage } from '../../errors/by-language.js';
import { inputName, quoted } from '../../errors/names.js';
import { assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { cachedFor, once } from '../../support/bounded-cache.js';
import type { Page } from '../request/form-page.js';
import { MARKER_NAME, Markers, keyInData, writeMarker } from '../request/markers.js';
import { attributesOf, optionsOf, type Attributes, type Option } from './attributes.js';
import { InputNames, type Named } from './input-names.js';
import { hasRows, itemsOf, rowKeys, spareKeys } from './rows.js';
import { Unspellable } from './spelling.js';

/** The data of a form. Keys are input names, such as `address[city]`. */
export interface FormState {
  /** What was typed. Never secrets or files. It is the sender's text: escape it. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** The same, with every value of a name that was repeated, as by a multi-select. */
  readonly lists: Readonly<Record<string, readonly string[] | undefined>>;
  /** Each input's message. A list also has the message of its first invalid item. */
  readonly errors: Readonly<Record<string, string | undefined>>;
  /** A summary of what went wrong; undefined when the form is first shown. */
  readonly message: string | undefined;
}

/** What a form's view is given: its data, and what the spec says of its inputs. Escape all of it. */
export interface Form<Data = unknown> extends FormState {
  /** What `load` gave. */
  readonly data: Data;
  /** The tag of the language that was chosen for the request. */
  readonly language: string;
  /** An input's attributes. A `<select>` or a `<textarea>` has no `type`. */
  readonly input: (name: string) => Attributes;
  /** The hidden inputs to draw beside an input or a list of rows, which say what its blanks mean. */
  readonly hidden: (name: string) => readonly { readonly name: string; readonly value: string }[];
  /** The field's `.label()` in that language, or else its own name. */
  readonly label: (name: string) => string;
  /** The options of a `<select>`. For any other input there are none. */
  readonly options: (name: string) => readonly Option[];
  /** The names of the rows that it holds, such as `lines[0]`, and of `spare` more, up to its `max`. */
  readonly rows: (name: string, options?: { readonly spare?: number }) => readonly string[];
}

export interface Facts extends Page {
  readonly errors?: FormState['errors'];
  /** Undefined when the form is first shown. */
  readonly message?: string;
  /** Undefined for an outcome that a test has made. */
  readonly plan: Plan | undefined;
  readonly language: string | undefined;
}

/** Has a view draw the form. It throws if saving that page would change a stored value. */
export async function drawForm(facts: Facts, view: (form: Form) => unknown): Promise<string> {
  const { fragile = [] } = facts;
  const marked = new Markers();
  const form = formFrom(facts, (keys) => {
    if (fragile.length > 0) marked.reach(keys).say('drawn');
  });
  const page = String(await view(form));
  for (const path of fragile) {
    const isInsideMarked = path.some((_, length) =>
      marked.find(path.slice(0, length))?.has('drawn'),
    );
    if (isInsideMarked || (marked.find(path) && marked.children.size > 0)) continue;
    throw new Unspellable(
      { path },
      'would be read as another value when the form is saved. Draw hidden() beside its inputs',
    );
  }
  return page;
}

/** `onMarked` is told of each place whose markers the view asks for. */
function formFrom(facts: Facts, onMarked: (keys: readonly string[]) => void): Form {
  const { values, markers = new Markers(), errors = {}, message, plan, language } = facts;
  const entries = Object.entries(values);
  const state: FormState = {
    values: dictionary(entries.map(([name, texts]) => [name, texts[0]])),
    lists: dictionary(entries),
    errors: dictionary(Object.entries(errors)),
    message,
  };
  const { isStored = false } = facts;
  if (plan && isStored) guardRepeatedTimes(state.values, plan);
  const named = new InputNames(plan);
  // Each input gets a place among the markers, so that one tree has all the rows.
  const places = once(() => {
    for (const [name] of entries) markers.reach(keysOf(name));
    return markers;
  });
  const items = cachedFor((list: Named) =>
    itemsOf(list, state.lists[list.name] ?? [], places().find(list.keys)),
  );
  const held = ({ name, keys }: Named): readonly string[] => {
    const own = state.lists[name];
    if (own !== undefined) return own;
    // A stored `false` has no entry, since a view may tick a box for any value.
    if (isStored && markers.find(keys)?.has('drawn')) return ['false'];
    const last = keys.at(-1) ?? '';
    if (!isPosition(last)) return [];
    // A list of single values is kept under its own name.
    const item =
      facts.joined?.get(name) ??
      items(named.find(name.slice(0, -`[${last}]`.length)))[Number(last)];
    return item === undefined ? [] : [item];
  };
  const helpers: Omit<Form, keyof FormState> = {
    data: facts.data,
    language: language ?? ENGLISH,
    input(name) {
      const found = named.get(name);
      const place = markers.find(found.keys);
      const texts = held(found);
      const attributes = attributesOf(name, found.inputs, texts, place, found.name in state.errors);
      if (isStored && !attributes.multiple) assertOneInputHolds(found, texts, place);
      return attributes;
    },
    hidden(name) {
      const found = named.get(name);
      const { keys } = found;
      onMarked(keys);
      const isHeld = held(found).length > 0 || hasRows(places().find(keys));
      return [{ name: MARKER_NAME, value: writeMarker(places(), keys, isHeld) }];
    },
    label(name) {
      const { keys, inputs } = named.get(name);
      const last = keys.findLastIndex((key) => !isPosition(key));
      const ownKeys = keys.slice(0, last + 1);
      // A row goes by the label of its list.
      const ofList = (): Description['label'] =>
        last === keys.length - 1 ? undefined : labelOf(named.find(inputName(ownKeys)).inputs);
      const label = inLanguage(labelOf(inputs) ?? ofList(), language);
      return label ?? keyInData(keys[last] ?? name, markers.find(ownKeys));
    },
    options(name) {
      const found = named.get(name);
      return optionsOf(found.inputs, held(found), language);
    },
    rows(name, { spare = 0 } = {}) {
      const list = named.get(name);
      const keys = rowKeys(places().find(list.keys), items(list));
      // The sender chose these keys, and `input` would throw at one that no field reads.
      const rows = keys.filter((key) => !plan || named.under(list, key).inputs.length > 0);
      return [...rows, ...spareKeys(list, rows, spare)].map((key) => `${list.name}[${key}]`);
    },
  };
  // A form's JSON is its state and no more, unless the app has languages.
  return Object.defineProperties(
    { ...state, ...helpers },
    {
      language: { enumerable: language !== undefined },
      data: { enumerable: facts.data !== undefined },
    },
  );
}

function assertOneInputHolds(
  { name, inputs }: Named,
  held: readonly string[],
  place: Markers | undefined,
): void {
  const mayBeOneInput = inputs.every(({ field }) => ['single', 'list'].includes(nestingOf(field)));
  const losesRows = mayBeOneInput && held.length === 0 && hasRows(place);
  assertOption(
    held.length <= 1 && !losesRows,
    `One input cannot hold the items of ${quoted(name)}. Draw an input for each of its rows()`,
  );
}

/**
 * A time in the hour that the clocks repeat needs its offset. Given that, a `datetime-local` input
 * would be blank, and saving the form would clear the time.
 */
function guardRepeatedTimes(values: FormState['values'], plan: Plan): void {
  const hasZone = ({ field: { shape } }: Input): boolean =>
    shape.kind === 'dateTime' && shape.zone !== undefined;
  for (const [name, value = ''] of Object.entries(values)) {
    if (!RFC_3339.test(value) || !inputsAt(plan, keysOf(name)).some(hasZone)) continue;
    const get = (): never => {
      throw new SpecError(
        `The stored time of ${quoted(name)} happens twice in its zone, so a datetime-local input ` +
          'cannot hold it. Draw the input from input(), which makes it a text input then.',
      );
    };
    Object.defineProperty(values, name, { get });
  }
}

/** With no prototype, so that an input named "constructor" starts out blank too. */
function dictionary<Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> {
  const map = Object.fromEntries(entries);
  Object.setPrototypeOf(map, null);
  return map;
}
