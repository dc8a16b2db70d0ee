import type { Member } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import type { Source } from '../errors/issue.js';
import { ambiguous } from '../validation/serialized.js';
import { locate, type Search } from './candidates.js';
import type { Submission } from './sources.js';

/** A member's value before any `map`, `into` or `lookup`, and where it came from. */
export interface Recorded {
  readonly name: string;
  readonly serialized: unknown;
  readonly source: Source;
  readonly wasSent: boolean;
}

/** `trace` has one entry for each member of a valid input. */
export function recordedValues(
  searches: readonly Search[],
  submission: Submission,
  trace: readonly unknown[],
): Recorded[] {
  return searches.flatMap((search, index) => {
    const { source, get } = locate(search, submission);
    const wasSent = get(submission) !== undefined;
    const entry = trace[index];
    const wasBlank = entry === undefined && wasSent && !isServerSource(source);
    const serialized = wasBlank ? blankEntry(search.member) : entry;
    return serialized === undefined
      ? []
      : { name: search.member.name, serialized, source, wasSent };
  });
}

/** A blank wins over the server's own sources. Left out of a command, it would yield to them. */
function blankEntry({ field }: Member): unknown {
  if (!field.sources?.some(({ source }) => isServerSource(source))) return undefined;
  return (field.fallback ? field.fallback.value : null) === null
    ? null
    : ambiguous(undefined, undefined);
}
