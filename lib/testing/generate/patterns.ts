import fc, { type Arbitrary } from 'fast-check';
import { boundedCache } from '../../support/bounded-cache.js';
import { CannotGenerate, anyOneOf, type Scope } from './scope.js';

/** An escape, a class, the start of a group, a repeat, or one character. */
const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|u....|x..|.)|\[(?:\\.|[^\]\\])*\]|\((?:\?(?::|<\w+>))?|(?:[*+?]|\{\d+,?\d*\})\??|./gsu;

const MOST_STRETCHED = 4;
const PROBES = { seed: 0, numRuns: 20 };

/** By `flags/source`. Each can take fast-check a while to build, and every format asks for it. */
const matchesOf = boundedCache(200, (pattern) => {
  const slash = pattern.indexOf('/');
  const regExp = new RegExp(pattern.slice(slash + 1), pattern.slice(0, slash));
  return fc.stringMatching(regExp, { size: 'small' });
});

export function matching(
  { source, flags }: Pick<RegExp, 'source' | 'flags'>,
  { key }: Scope,
): Arbitrary<string> {
  try {
    // What matches with case also matches without.
    return matchesOf(`${flags.replace('i', '')}/${source}`);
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
  const lengths = fc.sample(usual, PROBES).map((text) => Array.from(text).length);
  if (lengths.filter((length) => length >= min && length <= max).length > PROBES.numRuns / 2) {
    return usual;
  }
  const tokens = anchored(pattern.source).match(TOKEN) ?? [];
  const repeats = [...tokens.keys()].filter((at) => countsOf(tokens[at]));
  const sources = [min, Math.floor((min + max) / 2), max].flatMap((length) =>
    repeats
      .slice(0, MOST_STRETCHED)
      .map((_, first) =>
        stretched(tokens, [...repeats.slice(first), ...repeats.slice(0, first)], length),
      ),
  );
  const exact = [...new Set(sources)].map((source) =>
    matching({ source, flags: pattern.flags }, scope),
  );
  return anyOneOf(...exact, usual);
}

/** Without an anchor, any text may stand beside a match, so that is one more repeat to stretch. */
function anchored(source: string): string {
  const [start, end] = [source.startsWith('^'), /(?<!\\)\$$/.test(source)];
  const inner = source.slice(Number(start), end ? -1 : undefined);
  return start && end ? source : `^${start ? '' : '[a-z]*'}(?:${inner})${end ? '' : '[a-z]*'}$`;
}

/** The least and the greatest count, if the token is a repeat. */
function countsOf(token = ''): readonly [number, number] | undefined {
  const [, sign, least, comma, most] = /^(?:([*+])|\{(\d+)(,?)(\d*)\})/.exec(token) ?? [];
  if (sign) return [Number(sign === '+'), Infinity];
  return least ? [Number(least), comma ? Number(most || Infinity) : Number(least)] : undefined;
}

/** Raises the count of each repeat in turn, as far as the length allows. */
function stretched(pattern: readonly string[], repeats: readonly number[], length: number): string {
  let tokens = pattern;
  for (const at of repeats) {
    const [least = 0, most = 0] = countsOf(tokens[at]) ?? [];
    const before = lengthOf(tokens);
    const step = lengthOf(tokens.with(at, `{${least + 1}}`)) - before;
    const more = step > 0 ? Math.max(0, Math.floor((length - before) / step)) : 0;
    tokens = tokens.with(at, `{${Math.min(least + more, most)}}`);
  }
  return tokens.join('');
}

/** That of a match with the least counts, no optional parts, and the last of each choice. */
function lengthOf(tokens: readonly string[]): number {
  const outer: number[] = [];
  let [total, last] = [0, 0];
  for (const token of tokens) {
    const count = token.startsWith('?') ? 0 : countsOf(token)?.[0];
    if (count !== undefined) total += last * (count - 1);
    else if (token === ')') [total, last] = [(outer.pop() ?? 0) + total, total];
    else if (token === '|' || token.startsWith('(')) {
      if (token !== '|') outer.push(total);
      total = 0;
    } else if (token !== '^' && token !== '$') [total, last] = [total + 1, 1];
  }
  return total;
}
