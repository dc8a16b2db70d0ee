// Programs pass part of their services to a test, and advices add to them. So the compiler refuses
// only what has nothing at all in common with what is wanted.

/** True if no code that uses a `Wanted` could work with a `Given`. */
export type IsUnrelated<Given, Wanted> = [Given] extends [Wanted]
  ? false
  : [Wanted] extends [Given]
    ? false
    : [Given, Wanted] extends [object, object]
      ? [keyof Given & keyof Wanted] extends [never]
        ? true
        : false
      : [Given, Wanted] extends [object, string | number] | [string | number, object]
        ? true
        : false;

type Unserved<Fields, Services> = Fields extends { readonly '~traits': { services: infer Wanted } }
  ? IsUnrelated<Services, Wanted> extends true
    ? Wanted
    : never
  : never;

/** Nothing fits the second type, which is for the compiler to print. */
export type LookupsFit<Fields, Services> = [Unserved<Fields, Services>] extends [never]
  ? unknown
  : { readonly "A lookup asks for other services than the app's": Unserved<Fields, Services> };
