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

/**
 * Marks an endpoint so that no engine takes it. As a test of its definition, this would also refuse
 * those whose services are a type parameter.
 */
export type LookupsFit<Fields, Services> = [Unserved<Fields, Services>] extends [never]
  ? unknown
  : { readonly '~mistake': "A lookup asks for other services than the app's" };
