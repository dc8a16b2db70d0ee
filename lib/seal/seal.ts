import { quoted } from '../errors/names.js';
import { define, isList, isPlainObject, mapValues, type PlainObject } from '../support/plain.js';
import { frozenDate } from './frozen-date.js';
import { changed, probed, undeclared } from './second-guess.js';
import { INSPECT, MASK } from './secrets.js';
import { answerToIn, isToolProbe } from './tool-probes.js';

/** What all the sealed values of one spec share. */
export interface SealRules {
  isSecret(name: string): boolean;
  /** What to do about reading an undeclared name. */
  readonly remedy: string;
  /** The members that are held as a time, and become a Date when first read. */
  readonly dates: readonly string[] | undefined;
}

const REVEAL = Symbol('reveal');

let revealed: Vault | undefined;

/** The Proxy's target. Node inspects a target directly, so the values hide in private fields. */
class Vault {
  readonly #values: PlainObject;
  readonly #rules: SealRules;
  readonly #proxy: object;

  static {
    // So that node:assert's diff does not blame the class.
    Reflect.deleteProperty(this.prototype, 'constructor');
  }

  private constructor(values: PlainObject, rules: SealRules) {
    this.#values = values;
    this.#rules = rules;
    this.#proxy = new Proxy<Vault>(this, Vault.#traps);
  }

  static seal(values: PlainObject, rules: SealRules): object {
    return new Vault(values, rules).#proxy;
  }

  /** Only our trap can set `revealed`, and a wrapper that forwards to it is not its proxy. */
  static open(value: object, masks: boolean): PlainObject | undefined {
    const vault = reveal(value);
    if (vault === undefined || vault.#proxy !== value) return undefined;
    return masks ? Vault.#masked(vault) : Vault.#all(vault);
  }

  static #read(vault: Vault, name: string): unknown {
    const value = vault.#values[name];
    if (typeof value !== 'number' || vault.#rules.dates?.includes(name) !== true) return value;
    return (vault.#values[name] = frozenDate(value));
  }

  static #all(vault: Vault): PlainObject {
    for (const name of vault.#rules.dates ?? []) Vault.#read(vault, name);
    return vault.#values;
  }

  /** A plain Date will do for JSON, and costs far less than a frozen one. */
  static #json(vault: Vault): PlainObject {
    const data = jsonData(vault.#values);
    for (const name of vault.#rules.dates ?? []) {
      const time = data[name];
      if (typeof time === 'number') data[name] = new Date(time);
    }
    return data;
  }

  static #masked(vault: Vault): PlainObject {
    return mapValues(Vault.#all(vault), (value, name) =>
      vault.#rules.isSecret(name) ? MASK : value,
    );
  }

  [INSPECT](): PlainObject {
    return Vault.#masked(reveal(this) ?? this);
  }

  /**
   * node:assert and console.dir pass over the method above, and list the target's own keys. They ask
   * for this tag first, which is the moment to give it some.
   */
  get [Symbol.toStringTag](): undefined {
    if (!(#values in this)) return undefined;
    for (const [name, value] of Object.entries(Vault.#masked(this))) define(this, name, value);
    return undefined;
  }

  // Static, since a private method would add a field to every instance.
  static #undeclared(vault: Vault, name: string): Error {
    return undeclared(name, Object.keys(vault.#values), vault.#rules.remedy);
  }

  /** The names that the language, and tools, read from any object. */
  static #hook(vault: Vault, name: string | symbol): unknown {
    if (name === REVEAL) revealed = vault;
    if (name === Symbol.toPrimitive) return () => '[SafeInput]';
    if (typeof name === 'symbol' || name === 'then' || isToolProbe(name)) return undefined;
    if (name === 'constructor') return Object;
    if (name === 'toJSON') return () => Vault.#json(vault);
    throw name === 'hasOwnProperty' ? probed() : Vault.#undeclared(vault, name);
  }

  static readonly #traps: ProxyHandler<Vault> = {
    has(vault, name) {
      if (typeof name === 'symbol') return false;
      const answer = name in vault.#values ? undefined : answerToIn(name);
      if (answer === undefined) throw probed(name);
      return answer;
    },
    ownKeys: (vault) => Object.keys(vault.#values),
    getOwnPropertyDescriptor(vault, name) {
      if (typeof name === 'symbol') return undefined;
      if (!Object.hasOwn(vault.#values, name)) {
        if (isToolProbe(name)) return undefined;
        throw Vault.#undeclared(vault, name);
      }
      const value = Vault.#read(vault, name);
      return { value, writable: false, enumerable: true, configurable: true };
    },
    getPrototypeOf: () => Object.prototype,
    set(_vault, name) {
      throw changed(`set ${quoted(String(name))}`);
    },
    defineProperty(_vault, name) {
      throw changed(`define ${quoted(String(name))}`);
    },
    deleteProperty(_vault, name) {
      throw changed(`delete ${quoted(String(name))}`);
    },
    setPrototypeOf() {
      throw changed('change the prototype');
    },
    preventExtensions() {
      throw changed('freeze it');
    },
    // Last, since V8 searches a handler from its end.
    get(vault, name) {
      const value = typeof name === 'string' ? Vault.#read(vault, name) : undefined;
      return value !== undefined || name in vault.#values ? value : Vault.#hook(vault, name);
    },
  };
}

function reveal(value: object): Vault | undefined {
  const asked: { readonly [REVEAL]?: unknown } = value;
  // Our trap answers undefined, and leaves its vault in `revealed`.
  if (asked[REVEAL] !== undefined) revealed = undefined;
  const vault = revealed;
  revealed = undefined;
  return vault;
}

/** Sealed values as JSON.stringify is given them. */
export function jsonData(values: Readonly<PlainObject>): PlainObject {
  const data = { ...values };
  for (const name of Object.keys(data)) {
    const value = data[name];
    if (typeof value === 'object' || typeof value === 'bigint') data[name] = bigintsAsText(value);
  }
  return data;
}

/** JSON.stringify throws on a bigint; as a string it is what `bigInteger()` reads. */
function bigintsAsText(value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (isList(value)) return value.map(bigintsAsText);
  // Only our own data is frozen. A user's object may be cyclic, and is left to JSON.stringify.
  const ours = isPlainObject(value) && Object.isFrozen(value);
  return ours ? mapValues(value, bigintsAsText) : value;
}

/** The prototype of values that are to be sealed. With nothing to inherit, one lookup reads them. */
export const SEALABLE: object = Object.freeze({ __proto__: null });

/** Wraps values that nobody else holds, and whose prototype is SEALABLE. */
export function seal(values: PlainObject, rules: SealRules): object {
  return Vault.seal(values, rules);
}

/** The values behind a seal, which must not be changed or handed out; undefined for all else. */
export function sealedValues(value: unknown): Readonly<PlainObject> | undefined {
  return typeof value === 'object' && value !== null ? Vault.open(value, false) : undefined;
}

/** A shallow copy of the values behind a seal, with its secrets masked. */
export function maskedValues(value: object): PlainObject | undefined {
  return Vault.open(value, true);
}

/** Whether validation produced this value. No copy, wrapper or look-alike passes. */
export function isSafeInput(value: unknown): boolean {
  try {
    return sealedValues(value) !== undefined;
  } catch {
    // Somebody else's Proxy may throw on any read.
    return false;
  }
}
