import type { FieldLike, ValueOf } from '../fields/types.js';
import type { Awaitable } from '../support/awaitable.js';

/** A member that may be null or undefined may also be left out. */
type Loosened<Value> = Value extends readonly (infer Item)[]
  ? readonly Loosened<Item>[]
  : Value extends Readonly<Record<string, unknown>>
    ? {
        readonly [
          Name in keyof Value as Nullish<Value[Name]> extends true ? never : Name
        ]: Loosened<Value[Name]>;
      } & {
        readonly [Name in keyof Value as Nullish<Value[Name]> extends true ? Name : never]?:
          Loosened<Value[Name]> | undefined;
      }
    : Widened<Value>;

/** The compiler widens the literals in a result before it knows `returns`, and `as const` is a chore. */
type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Value;

type Nullish<Value> = null extends Value ? true : undefined extends Value ? true : false;

/** What `execute` may return, given its `returns`. */
export type Fitting<Returns> = [Returns] extends [FieldLike]
  ? Awaitable<Loosened<ValueOf<Returns>>>
  : unknown;

/** What a responder is given. While the compiler is inferring, an absent `returns` is never. */
export type Shown<Returns, Result> = [Returns] extends [never]
  ? Awaited<Result>
  : [Returns] extends [FieldLike]
    ? ValueOf<Returns>
    : [Returns] extends [null]
      ? undefined
      : Awaited<Result>;
