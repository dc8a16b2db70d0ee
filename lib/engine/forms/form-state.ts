import type { Plan } from '../../binding/plan.js';
import { isPosition } from '../../description/descent.js';
import { RFC_3339 } from '../../description/formats/instant.js';
import { ENGLISH, inLanguage } from '../../errors/by-language.js';
import { inputName, quoted } from '../../errors/names.js';
import { assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import type { Submitted } from '../../pipeline/contracts.js';
import { attributesOf, optionsOf, type Attributes, type Option } from './attributes.js';
import { inputsAt, keysOf, labelAt, type Input } from './inputs.js';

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
  const inputsNamed = (name: string): Input[] => {
    const inputs = plan ? inputsAt(plan, keysOf(name)) : [];
    assertOption(!plan || inputs.length > 0, `The form has no input named ${quoted(name)}`);
    return inputs;
  };
  const held = (name: string): readonly string[] => {
    const keys = keysOf(name);
    const last = keys.at(-1) ?? '';
    // A list of single values is kept under its own name.
    const item = isPosition(last)
      ? state.lists[inputName(keys.slice(0, -1))]?.[Number(last)]
      : undefined;
    return state.lists[inputName(keys)] ?? (item === undefined ? [] : [item]);
  };
  const helpers: Omit<Form, keyof FormState> = {
    language: language ?? ENGLISH,
    input(name) {
      const isInvalid = inputName(keysOf(name)) in state.errors;
      return attributesOf(name, inputsNamed(name), held(name), isInvalid);
    },
    label(name) {
      const keys = keysOf(name);
      const named = keys.slice(0, keys.findLastIndex((key) => !isPosition(key)) + 1);
      inputsNamed(name);
      const label = plan && (labelAt(plan, keys) ?? labelAt(plan, named));
      return inLanguage(label, language) ?? named.at(-1) ?? name;
    },
    options: (name) => optionsOf(inputsNamed(name), held(name)),
    rows(name, { spare = 0 } = {}) {
      inputsNamed(name);
      const keys = keysOf(name);
      // The sender chose these names, and `input` would throw at one that no field reads.
      const isRow = (row: string): boolean =>
        keysOf(row).length === keys.length + 1 && (!plan || inputsAt(plan, keysOf(row)).length > 0);
      const rows = rowsOf(inputName(keys), sent).filter(isRow);
      return [...rows, ...spareRows(inputName(keys), rows, spare)];
    },
  };
  // In an app without languages, a form's JSON is its state and no more.
  const enumerable = language !== undefined;
  return Object.defineProperty({ ...state, ...helpers }, 'language', { enumerable });
}

function rowsOf(name: string, sent: Submitted): string[] {
  const rows = Object.entries(sent).flatMap(([other, values]) => {
    if (other === name) return values.map((_, index) => `${name}[${index}]`);
    return other.startsWith(`${name}[`) ? other.slice(0, other.indexOf(']', name.length) + 1) : [];
  });
  return [...new Set(rows)];
}

function spareRows(name: string, rows: readonly string[], count: number): string[] {
  const positions = rows.map((row) => Number(keysOf(row).at(-1))).filter(Number.isSafeInteger);
  const last = positions.reduce((most, position) => Math.max(most, position), -1);
  return Array.from(
    { length: count },
    (_, index) => `${name}[${BigInt(last) + BigInt(index + 1)}]`,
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
