import type { Declared, FieldLike, Flat } from '../fields/types.js';
import type { Advice, FullContext } from '../pipeline/contracts.js';

// How a group's options decide the types of what is inside it.

/** Has the compiler infer type parameters from `Pattern`, and then asks nothing of the value. */
type InferredFrom<Pattern, Parameter> = [Parameter] extends [never] ? Pattern : unknown;

type Marked<Services, User, IsMarked> = Advice<Services, User> & {
  readonly '~signedIn'?: IsMarked;
};

/**
 * `IsMarked` says whether some advice is from `authorize`, and `List` is the type of the list. That
 * stays unknown if the list has a function that is typed only after the handler is.
 */
export type WithAdvices<Services, User, IsMarked, List> = {
  /** They run around each endpoint's own, and its `execute`. */
  readonly advices?:
    | ((readonly [] | readonly Marked<Services, User, IsMarked>[]) & InferredFrom<List, List>)
    | undefined;
} & InferredFrom<{ readonly advices: List }, List>;

/** True if the advices of the groups around, or those given here, are sure to ask for a user. */
export type IsSignedIn<Outer, IsMarked, List> = [Outer] extends [true]
  ? true
  : [IsMarked] extends [true]
    ? unknown extends List
      ? true
      : [HasMark<List>] extends [true]
        ? true
        : false
    : false;

/** For each list that the type allows. An array has no item for sure, so only a tuple counts. */
export type HasMark<List> = List extends readonly [infer First, ...infer Rest]
  ? HasMarkIn<First, Rest>
  : List extends readonly [...infer Rest, infer Last]
    ? HasMarkIn<Last, Rest>
    : false;

export type HasMarkIn<One, Rest> = [One] extends [{ readonly '~signedIn': true }]
  ? true
  : HasMark<Rest>;

export type ContextIf<IsSignedIn, Services, User> = [IsSignedIn] extends [true]
  ? Flat<Omit<FullContext<Services, User>, 'user'> & { readonly user: User }>
  : FullContext<Services, User>;

export type Both<Outer, Own> = [keyof Own] extends [never] ? Outer : Outer & Own;

/** The services, with what `provide` gives in place of any member of the same name. */
export type Joined<Services, Provided> = [Provided] extends [never]
  ? Services
  : Provided extends object
    ? Provided & Besides<Services, keyof Provided>
    : Services;

type Besides<Services, Names extends PropertyKey> = [Services] extends [undefined]
  ? unknown
  : [keyof Services & Names] extends [never]
    ? Services
    : Omit<Services, Names>;

/** Fields as they are written. Once something is provided, a lookup among them needs no annotation. */
export type DeclaredFor<Services, AppServices> = [Services, AppServices] extends [
  AppServices,
  Services,
]
  ? Declared
  : Readonly<
      Record<
        string,
        Declared[string] | (FieldLike & { readonly '~traits': { services: Services } })
      >
    >;
