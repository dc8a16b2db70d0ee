/** Compiles only if the two types are the same, `any` and `readonly` included. */
export declare function exact<Wanted>(): <Got>(got: Got, ...same: Same<Got, Wanted>) => Got;

type Same<A, B> =
  (<T>(a: T) => T extends A ? 1 : 2) extends <T>(b: T) => T extends B ? 1 : 2
    ? []
    : [typesDiffer: never];
