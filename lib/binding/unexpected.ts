import { isServerSource } from '../description/places.js';
import { isIgnored } from '../description/table.js';
import { faults } from '../errors/field-faults.js';
import type { Fault, Source } from '../errors/issue.js';
import { closestName } from '../errors/suggest.js';
import { tree, type Tree } from '../parsers/tree.js';
import { isPlainObject } from '../support/plain.js';
import { isLayout } from '../validation/markup.js';
import type { Reading } from '../validation/reading.js';
import type { Candidate, Search } from './candidates.js';
import { unknownKeysOf, type Outline } from './outline.js';
import type { Situation } from './situation.js';
import type { Submission } from './sources.js';

/** Looks at the keys of the body, the query and the arguments that no field takes from there. */
export type Inspection = (submission: Submission, reading: Reading) => void;

export function inspection(
  plan: Outline,
  searches: readonly Search[],
  situation: Situation,
): Inspection {
  const sought = searches
    .flatMap(({ candidates }) => candidates)
    .filter(({ source }) => !isServerSource(source));
  const takesDocument = sought.some(({ key }) => key === undefined);
  const reporter = (source: Source): Reporter => {
    const names = sought.flatMap((place) => (place.source === source ? (place.key ?? []) : []));
    const faultOf =
      unknownKeysOf(plan, source) === 'ignore'
        ? lostField(plan, searches, situation)
        : (key: string): Fault => {
            const belongs = sought.find((place) => place.key === key)?.source;
            return belongs ? faults.misplaced(belongs) : faults.unexpected(closestName(key, names));
          };
    return keyReporter(source, (key) => names.includes(key) || isIgnored(plan.table, key), faultOf);
  };
  const inBody = reporter('body');
  const beside = reporter(situation.byName ? 'arguments' : 'query');
  return (submission, reading) => {
    const { body, sources, byName } = submission;
    if (!takesDocument) inBody(body, submission, reading);
    beside(tree(byName ? byName.arguments : sources.query, 'text'), submission, reading);
  };
}

type Reporter = (sent: Tree, submission: Submission, reading: Reading) => void;
type FaultOf = (key: string, submission: Submission) => Fault | undefined;

function keyReporter(
  source: Source,
  isKnown: (key: string) => boolean,
  faultOf: FaultOf,
): Reporter {
  return ({ data, dialect, formatName }, submission, reading) => {
    if (!isPlainObject(data)) return;
    for (const key of Object.keys(data)) {
      if (reading.full) return;
      if (isKnown(key) || key === formatName || isLayout(data, key, dialect)) continue;
      const fault = faultOf(key, submission);
      if (fault === undefined) continue;
      const mark = reading.findings.length;
      // As `curl -d` sends it. The whole text is then a name, which must not reach a log.
      const isJson = source === 'body' && dialect === 'text' && key.startsWith('{"');
      reading.refuse(isJson ? faults.jsonAsForm() : fault, 'unexpected');
      reading.locate(mark, isJson ? undefined : key, source);
    }
  };
}

/** Where unknown keys are ignored, a declared one in the wrong place would be lost with them. */
function lostField(plan: Outline, searches: readonly Search[], { byName }: Situation): FaultOf {
  const placedByMethod = new Map<string, Candidate>();
  for (const { member, fallback } of searches) {
    const isPlaced = byName || plan.sources !== undefined || member.field.sources !== undefined;
    if (!isPlaced && fallback.source !== 'path') placedByMethod.set(member.name, fallback);
  }
  return (key, submission) => {
    const place = placedByMethod.get(key);
    return place && place.get(submission) === undefined
      ? faults.misplaced(place.source)
      : undefined;
  };
}
