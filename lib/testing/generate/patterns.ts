import fc, { type Arbitrary } from 'fast-check';
import { CannotGenerate, type Scope } from './scope.js';

/** Where in a text a piece is tried, before a smaller one is. */
const MOST_PLACES = 40;

export function matching({ source, flags }: RegExp, { key }: Scope): Arbitrary<string> {
  try {
    // What matches with case also matches without.
    return fc.stringMatching(new RegExp(source, flags.replace('i', '')), { size: 'small' });
  } catch {
    throw new CannotGenerate(key, 'its pattern uses syntax that fast-check cannot generate from');
  }
}

/**
 * fast-check cannot be asked for a length, so this repeats or cuts pieces of a match, as long as it
 * still matches. It may stop short, and the field then sorts that value out.
 */
export function toLength(match: string, length: number, pattern: RegExp): string {
  let characters = Array.from(match);
  while (characters.length !== length) {
    const closer = firstMatch(changesOf(characters, length - characters.length), pattern);
    if (closer === undefined) break;
    characters = closer;
  }
  return characters.join('');
}

function firstMatch(candidates: Iterable<string[]>, pattern: RegExp): string[] | undefined {
  for (const candidate of candidates) if (pattern.test(candidate.join(''))) return candidate;
  return undefined;
}

/** The largest changes come first. `lacking` is negative for a text that is too long. */
function* changesOf(characters: readonly string[], lacking: number): Generator<string[]> {
  const largest = Math.min(Math.abs(lacking), characters.length);
  for (let size = largest; size > 0; size = size > 12 ? Math.ceil(size / 2) : size - 1) {
    const last = characters.length - size;
    for (let start = 0; start <= last; start += Math.ceil((last + 1) / MOST_PLACES)) {
      yield lacking > 0
        ? characters.slice(0, start + size).concat(characters.slice(start))
        : characters.toSpliced(start, size);
    }
  }
}
