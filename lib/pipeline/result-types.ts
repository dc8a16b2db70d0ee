import type { FieldLike, InputOf, ValueOf } from '../fields/types.js';
import type { Awaitable } from '../support/awaitable.js';

/** The value, in which a member that is optional as input may be left out too. */
type Loosened<Value, Input> = Value extends readonly (infer Item)[]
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
    : Widened<Value>;

type At<Input, Name> = unknown extends Input
  ? unknown
  : Input extends object
    ? Name extends keyof Input
      ? Input[Name]
      : never
    : never;

/** The compiler widens the literals in a result before it knows `returns`, and `as const` is a chore. */
type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Value;

/** What `execute` may return, given its `returns`. */
export type Fitting<Returns> = [Returns] extends [FieldLike]
  ? Awaitable<Loosened<ValueOf<Returns>, InputOf<Returns>>>
  : unknown;

/** What a responder is given. While the compiler is inferring, an absent `returns` is never. */
export type Shown<Returns, Result> = [Returns] extends [never]
  ? Awaited<Result>
  : [Returns] extends [FieldLike]
    ? ValueOf<Returns>
    : [Returns] extends [null]
      ? undefined
      : Awaited<Result>;
