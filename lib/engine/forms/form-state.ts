import type { Plan } from '../../binding/plan.js';
import { isPosition } from '../../description/descent.js';
import type { Description } from '../../description/description.js';
import { RFC_3339 } from '../../description/formats/instant.js';
import { ENGLISH, inLanguage } from '../../errors/by-language.js';
import { inputName, quoted } from '../../errors/names.js';
import { SpecError } from '../../errors/programmer-errors.js';
import type { Submitted } from '../../pipeline/contracts.js';
import { once } from '../../support/bounded-cache.js';
import { attributesOf, optionsOf, type Attributes, type Option } from './attributes.js';
import { InputNames, type Named } from './input-names.js';
import { inputsAt, keysOf, labelOf, type Input } from '../../binding/form-inputs.js';
import { keysAfter, nameTreeOf, spareKeys } from './rows.js';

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
export interface Form extends FormState {
  /** The tag of the language that was chosen for the request. */
  readonly language: string;
  /** An input's attributes. A `<select>` or a `<textarea>` has no `type`. */
  readonly input: (name: string) => Attributes;
  /** The field's `.label()` in that language, or else its own name. */
  readonly label: (name: string) => string;
  /** The options of a `<select>`. For any other input there are none. */
  readonly options: (name: string) => readonly Option[];
  /** The names of the rows that were stored or sent, such as `lines[0]`, and then of `spare` new ones. */
  readonly rows: (name: string, options?: { readonly spare?: number }) => readonly string[];
}

interface Facts {
  readonly sent: Submitted;
  readonly errors?: FormState['errors'];
  /** Undefined when the form is first shown. */
  readonly message?: string;
  /** Undefined for an outcome that a test has made. */
  readonly plan: Plan | undefined;
  readonly language: string | undefined;
}

export function formFrom({ sent, errors = {}, message, plan, language }: Facts): Form {
  const entries = Object.entries(sent);
  const state: FormState = {
    values: dictionary(entries.map(([name, values]) => [name, values[0]])),
    lists: dictionary(entries),
    errors: dictionary(Object.entries(errors)),
    message,
  };
  if (plan && message === undefined) guardRepeatedTimes(state.values, plan);
  const named = new InputNames(plan);
  const nameTree = once(() => nameTreeOf(sent));
  const held = ({ name, keys }: Named): readonly string[] => {
    const last = keys.at(-1) ?? '';
    const own = state.lists[name];
    if (own !== undefined || !isPosition(last)) return own ?? [];
    // A list of single values is kept under its own name.
    const item = state.lists[name.slice(0, -`[${last}]`.length)]?.[Number(last)];
    return item === undefined ? [] : [item];
  };
  const helpers: Omit<Form, keyof FormState> = {
    language: language ?? ENGLISH,
    input(name) {
      const found = named.get(name);
      return attributesOf(name, found.inputs, held(found), found.name in state.errors);
    },
    label(name) {
      const { keys, inputs } = named.get(name);
      const last = keys.findLastIndex((key) => !isPosition(key));
      // A row goes by the label of its list.
      const ofList = (): Description['label'] =>
        last === keys.length - 1
          ? undefined
          : labelOf(named.find(inputName(keys.slice(0, last + 1))).inputs);
      return inLanguage(labelOf(inputs) ?? ofList(), language) ?? keys[last] ?? name;
    },
    options(name) {
      const found = named.get(name);
      return optionsOf(found.inputs, held(found));
    },
    rows(name, { spare = 0 } = {}) {
      const list = named.get(name);
      const positions = Object.keys(state.lists[list.name] ?? []);
      const keys = [...new Set([...positions, ...keysAfter(nameTree(), list.keys)])];
      // The sender chose these keys, and `input` would throw at one that no field reads.
      const rows = keys.filter((key) => !plan || named.under(list, key).inputs.length > 0);
      return [...rows, ...spareKeys(rows, spare)].map((key) => `${list.name}[${key}]`);
    },
  };
  // In an app without languages, a form's JSON is its state and no more.
  const enumerable = language !== undefined;
  return Object.defineProperty({ ...state, ...helpers }, 'language', { enumerable });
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
