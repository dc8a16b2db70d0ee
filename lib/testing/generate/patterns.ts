import fc, { type Arbitrary } from 'fast-check';
import { CannotGenerate, anyOneOf, type Scope } from './scope.js';

/** An escape and a class are matched only to be passed over. */
const REPEATS = /\\[pPu]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]|([*+]|\{\d+,\d*\})\??/gs;

type Pattern = Pick<RegExp, 'source' | 'flags'>;

const MOST_STRETCHED = 4;
const PROBES = { seed: 0, numRuns: 20 };

const lengthOf = (text: string): number => Array.from(text).length;

export function matching({ source, flags }: Pattern, { key }: Scope): Arbitrary<string> {
  try {
    // What matches with case also matches without.
    return fc.stringMatching(new RegExp(source, flags.replace('i', '')), { size: 'small' });
  } catch {
    throw new CannotGenerate(key, 'its pattern uses syntax that fast-check cannot generate from');
  }
}

/**
 * fast-check cannot be asked for a length. If its matches seldom have one within the bounds, it is
 * given patterns whose repeats have exact counts. The field sorts out those that still miss.
 */
export function matchingWithin(
  pattern: RegExp,
  min: number,
  max: number,
  scope: Scope,
): Arbitrary<string> {
  const usual = matching(pattern, scope);
  const hits = fc
    .sample(usual, PROBES)
    .filter((text) => lengthOf(text) >= min && lengthOf(text) <= max);
  if (hits.length > PROBES.numRuns / 2) return usual;
  const whole = { source: anchored(pattern.source), flags: pattern.flags };
  const repeats = repeatsIn(whole);
  const lengths = new Set([min, Math.floor((min + max) / 2), max]);
  const stretched = [...lengths].flatMap((length) =>
    repeats.slice(0, MOST_STRETCHED).map((_, first) => stretchedTo(length, first, whole, scope)),
  );
  return anyOneOf(...stretched, usual);
}

/** Without an anchor, any text may stand beside a match, so that is one more repeat to stretch. */
function anchored(source: string): string {
  const [start, end] = [source.startsWith('^'), /(?<!\\)\$$/.test(source)];
  const inner = source.slice(Number(start), end ? -1 : undefined);
  return start && end ? source : `^${start ? '' : '[a-z]*'}(?:${inner})${end ? '' : '[a-z]*'}$`;
}

/** The least and the greatest count of each. */
function repeatsIn({ source }: Pattern): (readonly [number, number])[] {
  return Array.from(source.matchAll(REPEATS), ([, repeat]) => repeat).flatMap((repeat) => {
    if (repeat === undefined) return [];
    const [least = repeat === '+' ? 1 : 0, most = Infinity] =
      repeat.match(/\d+/g)?.map(Number) ?? [];
    return [[least, most] as const];
  });
}

/** Raises the count of each repeat in turn, from the `first`, as far as the length allows. */
function stretchedTo(
  length: number,
  first: number,
  pattern: Pattern,
  scope: Scope,
): Arbitrary<string> {
  const repeats = repeatsIn(pattern);
  const withCounts = (counts: readonly number[]): Arbitrary<string> => {
    let index = 0;
    const source = pattern.source.replace(REPEATS, (whole, repeat: string | undefined) =>
      repeat === undefined ? whole : `{${counts[index++] ?? 0}}`,
    );
    return matching({ source, flags: pattern.flags }, scope);
  };
  const lengthWith = (counts: readonly number[]): number =>
    lengthOf(fc.sample(withCounts(counts), { seed: 0, numRuns: 1 })[0] ?? '');

  let counts = repeats.map(([least]) => least);
  for (let turn = 0; turn < repeats.length; turn++) {
    const index = (first + turn) % repeats.length;
    const [least = 0, most = 0] = repeats[index] ?? [];
    const before = lengthWith(counts);
    const step = lengthWith(counts.with(index, least + 1)) - before;
    const more = step > 0 ? Math.max(0, Math.floor((length - before) / step)) : 0;
    counts = counts.with(index, Math.min(least + more, most));
  }
  return withCounts(counts);
}
