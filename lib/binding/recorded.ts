import { whenAbsent, type Member } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import type { Source } from '../errors/issue.js';
import type { PlainObject } from '../support/plain.js';
import type { ValidationContext } from '../validation/context.js';
import { AMBIGUOUS, render, type Rendering, type Snapshot } from '../validation/snapshot.js';
import type { Search } from './binding-key.js';
import { locate } from './candidates.js';
import type { Submission } from './sources.js';

/** A member's value before any `map`, `into` or `lookup`, and where it came from. */
export interface Recorded {
  readonly name: string;
  readonly snapshot: Snapshot;
  readonly source: Source;
  readonly wasSent: boolean;
}

/** Gathers the members of a valid input, once it has been validated in a mode that records. */
export class Recording {
  values: readonly Recorded[] = [];

  take(searches: readonly Search[], submission: Submission, context: ValidationContext): void {
    this.values = recordedValues(searches, submission, context);
  }
}

function recordedValues(
  searches: readonly Search[],
  submission: Submission,
  context: ValidationContext,
): Recorded[] {
  const { parts } = context.recorder;
  const snapshots = new Map<Snapshot, Snapshot>();
  for (let index = 0; index < parts.length; index += 2) {
    snapshots.set(parts[index], parts[index + 1]);
  }
  return searches.flatMap((search) => {
    const { name } = search.member;
    const { source, get } = locate(search, submission);
    const wasSent = get(submission) !== undefined;
    const own = snapshots.get(name);
    const ifBlank = wasSent && !isServerSource(source) ? blankSnapshot(search.member) : undefined;
    const snapshot: Snapshot = (rendering) => {
      const data = render(own, rendering);
      return data === undefined ? render(ifBlank, rendering) : data;
    };
    return { name, snapshot, source, wasSent };
  });
}

/** A blank wins over the server's own sources. Left out of a command, it would yield to them. */
function blankSnapshot(member: Member): Snapshot {
  if (!member.field.sources?.some(({ source }) => isServerSource(source))) return undefined;
  if (whenAbsent(member)?.value === null) return null;
  return (rendering) => (rendering.as === 'replay' ? AMBIGUOUS : undefined);
}

/** The values by name, without the members that a replay would come to by itself. */
export function rendered(values: readonly Recorded[], as: Rendering['as']): PlainObject {
  const rendering = { as };
  const all = values.map(({ name, snapshot }) => [name, render(snapshot, rendering)] as const);
  return Object.fromEntries(all.filter(([, data]) => data !== undefined));
}
