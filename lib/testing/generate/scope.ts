import fc, { type Arbitrary } from 'fast-check';
import type { Description, Setting } from '../../description/description.js';
import { SpecError } from '../../errors/programmer-errors.js';
import type { Format } from '../encode/spelling.js';

/** By a field's key, such as `code`, `address.zip` or `lines[].sku`. */
export type Arbitraries = Readonly<Record<string, Arbitrary<unknown>>>;

/** Where in a spec a generator is being built. */
export interface Scope extends Setting {
  readonly key: string;
  /** Empty when the data need only be valid in memory. */
  readonly formats: readonly Format[];
  readonly arbitraries: Arbitraries;
  /** The keys of `arbitraries` that have been met. */
  readonly used: Set<string>;
  /** Ordinary values and required fields only, for a unit test's filler. */
  readonly plain: boolean;
  /** Whether values lean towards those that break ordinary code. */
  readonly edgy: boolean;
  /** Whether sending nothing here is read as the empty list or object. */
  readonly mayVanish: boolean;
  readonly inList: boolean;
  /** Whether it is inside `.coerce({ blanks: 'form' })`. */
  readonly formBlanks: boolean;
  /** The fields around this one, outermost first. */
  readonly outer: readonly { readonly field: Description; readonly key: string }[];
}

/** A field has no value here. A container may get by without it. */
export class Impossible {
  constructor(
    readonly key: string,
    readonly reason: string,
  ) {}
}

export type Generated = Arbitrary<unknown> | Impossible;
export type Generate = (field: Description, scope: Scope) => Generated;

export function isPossible(generated: Generated): generated is Arbitrary<unknown> {
  return !(generated instanceof Impossible);
}

export function isTextual({ formats }: Scope): boolean {
  return formats.some((format) => format !== 'json');
}

export function hasForms({ formats }: Scope): boolean {
  return formats.includes('form') || formats.includes('multipart');
}

export class CannotGenerate extends SpecError {
  constructor(
    readonly key: string,
    readonly reason: string,
    remedy = key === ''
      ? 'Give the fields concerned { arbitraries }'
      : `Pass { arbitraries: { ${JSON.stringify(key)}: ... } }`,
  ) {
    super(`Cannot generate ${key === '' ? 'input' : `"${key}"`}: ${reason}. ${remedy}.`);
  }
}

const PROBE_ROUNDS = 20;
const PROBE_SIZE = 20;
const ENOUGH_HITS = 4;
const MOST_MISSES = 10_000;

/** `filter`, except that it gives up where `filter` would spin. */
export function narrowed<T>(
  arbitrary: Arbitrary<T>,
  test: (value: T) => boolean,
  key: string,
  reason: string,
): Arbitrary<T> | Impossible {
  let hits = 0;
  for (let seed = 0; seed < PROBE_ROUNDS && hits < ENOUGH_HITS; seed++) {
    hits += fc.sample(arbitrary, { seed, numRuns: PROBE_SIZE }).filter(test).length;
  }
  if (hits < ENOUGH_HITS) return new Impossible(key, reason);
  let misses = 0;
  return arbitrary.filter((value) => {
    misses = test(value) ? 0 : misses + 1;
    if (misses > MOST_MISSES) throw new CannotGenerate(key, reason);
    return misses === 0;
  });
}

export function possible<T>(generated: Arbitrary<T> | Impossible): Arbitrary<T> {
  if (generated instanceof Impossible) throw new CannotGenerate(generated.key, generated.reason);
  return generated;
}

/** A whole number that often sits on a bound, and can still shrink away from it. */
export function integerNearBounds(min: number, max: number): Arbitrary<number> {
  const [low, high] = [BigInt(min), BigInt(max)];
  const slack = (high - low) / 8n;
  return fc
    .bigInt({ min: low - slack, max: high + slack })
    .map((value) => Number(value < low ? low : value > high ? high : value));
}

/** The first is the simplest, and the others shrink towards it. */
export function anyOneOf<T>(...choices: Arbitrary<T>[]): Arbitrary<T> {
  return fc.oneof({ withCrossShrink: true }, ...choices);
}
