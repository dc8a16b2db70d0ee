import type { FieldLike, InputOf, TraitsOf, ValueOf } from '../fields/types.js';
import type { Awaitable } from '../support/awaitable.js';

/** The value, in which a member that is optional as input may be left out too. */
export type Loosened<Value, Input> = Value extends readonly (infer Item)[]
  ? readonly Loosened<Item, At<Input, number>>[]
  : Value extends Readonly<Record<string, unknown>>
    ? {
        readonly [
          Name in keyof Value as undefined extends At<Input, Name> ? never : Name
        ]: Loosened<Value[Name], At<Input, Name>>;
      } & {
        readonly [Name in keyof Value as undefined extends At<Input, Name> ? Name : never]?:
          Loosened<Value[Name], At<Input, Name>> | undefined;
      }
    : Widened<Value, Input>;

type At<Input, Name> = unknown extends Input
  ? unknown
  : Input extends object
    ? Name extends keyof Input
      ? Input[Name]
      : never
    : never;

/** A class for one value, such as a Date, a Decimal or an ObjectId. */
export interface Wrapped<Json> {
  toJSON(): Json;
}

/** As pg gives one. */
export interface Interval {
  toPostgres(): string;
  toISOString(): string;
}

type Numeric = number | bigint | `${number}` | (Wrapped<string | number> & { getTime?: never });

/**
 * What a database's driver may give for a value. Literals are widened too, since the compiler does
 * that to a result before it knows `returns`, and `as const` is a chore.
 */
type Widened<Value, Input> = Value extends string
  ? string | Wrapped<string> | Interval | (number extends Input ? Numeric : never)
  : Value extends number | bigint
    ? Numeric
    : Value extends boolean
      ? boolean | 0 | 1 | '0' | '1'
      : Value extends Date
        ? Date | `${number}-${string}` | Wrapped<string> | (number extends Input ? Numeric : never)
        : Value;

/**
 * Undefined, if the responder lists a 204 among its statuses. The compiler first checks `execute`
 * without looking at the responder, so statuses that are not yet known may have one.
 */
export type EmptyFor<Status, Key> = unknown extends Status
  ? 'respond' extends Key
    ? undefined
    : never
  : number extends Status
    ? never
    : 204 extends Status
      ? undefined
      : never;

/** What `execute` may return, given its `returns` and the kind of thing that it does return. */
export type Fitting<Returns, Result, Empty = never> = [Returns] extends [FieldLike]
  ? // Most results fit as they are, which is far cheaper for the compiler to see.
    [Result] extends [Awaitable<ValueOf<Returns> | Empty>]
    ? unknown
    : Delivered<Loosened<ValueOf<Returns>, InputOf<Returns>>, Result, Empty>
  : unknown;

/** One type and not a union of them, so that the compiler names the member that does not fit. */
type Delivered<Value, Result, Empty> = [Result] extends [Promise<infer Later>]
  ? Promise<
      ([Later] extends [AsyncIterable<unknown> | Empty] ? AsyncIterable<Value> : Value) | Empty
    >
  : [Result] extends [AsyncIterable<unknown> | Empty]
    ? AsyncIterable<Value> | Empty
    : [Extract<Result, Promise<unknown>>] extends [never]
      ? Value | Empty
      : Awaitable<Value | Empty>;

/** What a responder is given. While the compiler is inferring, an absent `returns` is never. */
export type Shown<Returns, Result> = [Returns] extends [never]
  ? Awaited<Result>
  : [Returns] extends [FieldLike]
    ? ValueOf<Returns>
    : [Returns] extends [null]
      ? undefined
      : Awaited<Result>;

/**
 * What a form's `initial` may give. It cannot be the row that a lookup finds, in place of its id. A
 * required field is left alone, since it may come from the path, and is then not read.
 */
export type Initial<Optional> =
  | ({
      readonly [Name in keyof Optional]?: TraitsOf<Optional[Name]> extends { mapped: true }
        ? Unmapped<InputOf<Optional[Name]>>
        : unknown;
    } & AnyObject)
  | null
  | undefined;

/** Without this, a row that has none of the optional fields would not compile. */
export interface AnyObject {
  valueOf(): unknown;
}

type Unmapped<Input> = [Input] extends [string | number | null]
  ? string | number | bigint | Wrapped<unknown> | null | undefined
  : unknown;
