import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ByLanguage } from '../errors/by-language.js';

/** A field or any other io-ts codec. */
export interface FieldLike {
  /** The type of its value. It exists for the type checker only. */
  readonly _A: unknown;
  /** The type of that value once encoded. It exists for the type checker only. */
  readonly _O: unknown;
  readonly name: string;
  /** Validates data, as io-ts does. */
  readonly decode: (input: never) => unknown;
}

/** A map of names to fields. */
export type Fields = Readonly<Record<string, FieldLike>>;

/** The same as it is written. Nothing fits the second type, which is for the compiler to print. */
export type Declared = Readonly<
  Record<string, FieldLike | { 'Call it, as in text(), or wrap a nested map in object()': never }>
>;

/** An object with no members; what an omitted `required` or `optional` comes to. */
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- it is meant to be empty
export type NoFields = Flat<unknown>;

/** Makes an editor show the members themselves, not how they were put together. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** The value that a field gives. */
export type ValueOf<F> = F extends { readonly _A: infer Value } ? Value : never;

/** The JSON-like data that a field takes. */
export type InputOf<F> = F extends { readonly '~input': infer Own }
  ? Own
  : F extends StandardSchemaV1
    ? StandardSchemaV1.InferInput<F>
    : F extends { readonly _O: infer Input }
      ? Input
      : never;

/** Type-level notes that modifiers leave on a field. */
export type TraitsOf<F> = F extends { readonly '~traits': infer Traits } ? Traits : unknown;

/** What an optional field adds to its type for being absent. */
type AbsentOf<F> = TraitsOf<F> extends { absent: [infer Absent] } ? Absent : null;

export type Values<Required, Optional> = Flat<
  { readonly [Name in keyof Required]: ValueOf<Required[Name]> } & {
    readonly [Name in keyof Optional]: ValueOf<Optional[Name]> | AbsentOf<Optional[Name]>;
  }
>;

export type NamesWith<Map, Trait> = {
  [Name in keyof Map]: TraitsOf<Map[Name]> extends Trait ? Name : never;
}[keyof Map];

type ClientNames<Map> = Exclude<keyof Map, NamesWith<Map, { server: true }>>;
export type Boxes<Map> = NamesWith<Map, { checkbox: true }>;

export type Inputs<Required, Optional> = Flat<
  {
    readonly [Name in Exclude<ClientNames<Required>, Boxes<Required>>]: InputOf<Required[Name]>;
  } & {
    readonly [Name in ClientNames<Required> & Boxes<Required>]?: InputOf<Required[Name]>;
  } & {
    readonly [Name in ClientNames<Optional>]?:
      InputOf<Optional[Name]> | AbsentOf<Optional[Name]> | undefined;
  }
>;

/** A test across fields. It runs once its own fields are valid, and is reported at the last. */
export interface Rule<Seen, Name = keyof Seen & string> {
  readonly fields: readonly Name[];
  readonly test: (values: Seen) => boolean;
  readonly message: ByLanguage;
  /** The code. Default `'rule'`. */
  readonly code?: string;
}

/**
 * A rule on how many of some fields are given. Null, an empty text or list, and an unticked checkbox
 * are not. It is reported at the last of them.
 */
export type CountRule<Name = string> = (
  | { readonly exactlyOne: readonly Name[] }
  | {
      readonly atLeastOne: readonly Name[];
      /** Counts whatever was sent, also null and what is empty, as a PATCH needs. */
      readonly sent?: boolean;
    }
) & {
  readonly message?: ByLanguage;
  /** The code. Default `'exactly_one'` or `'at_least_one'`. */
  readonly code?: string;
};

export type AnyRule<Seen, Name = keyof Seen & string> = Rule<Seen, Name> | CountRule<Name>;

/** A union that also takes `string`, to which a literal widens in a plain object or a class. */
export type Loose<Known extends string> = Known | (string & {});

/** The data, with text allowed in place of any single value or list. */
export type Coerced<Input> = Input extends readonly (infer Item)[]
  ? readonly Coerced<Item>[] | string
  : Input extends Readonly<Record<string, unknown>>
    ? { [Name in keyof Input]: Coerced<Input[Name]> }
    : Input | string;
