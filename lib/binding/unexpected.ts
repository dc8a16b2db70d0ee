import type { Description } from '../description/description.js';
import { isIgnored } from '../description/object-shape.js';
import { isServerSource } from '../description/places.js';
import { issues, requestIssues } from '../errors/field-issues.js';
import type { IssueDetail, Source } from '../errors/issue.js';
import { closestName } from '../errors/suggest.js';
import { tree, type Tree } from '../parsers/tree.js';
import { isPlainObject } from '../support/plain.js';
import type { ValidationContext } from '../validation/context.js';
import type { Matcher } from '../validation/xml/matcher.js';
import type { BindingKey, Candidate, Search } from './binding-key.js';
import { unknownKeysOf } from './placement.js';
import type { Plan } from './plan.js';
import { repeatsParameter } from './repeated-parameter.js';
import type { Submission } from './sources.js';

/** Looks at the keys of the body, the query and the arguments that no field takes from there. */
export type Inspection = (submission: Submission, context: ValidationContext) => void;

export function inspection(
  plan: Plan,
  searches: readonly Search[],
  bindingKey: BindingKey,
  ofXml: Matcher | undefined,
): Inspection {
  const sought = searches
    .flatMap(({ member, candidates }) =>
      candidates.map((place) => ({ ...place, field: member.field })),
    )
    .filter(({ source }) => !isServerSource(source));
  const takesDocument = sought.some(({ key }) => key === undefined);
  const reporter = (source: Source): Reporter => {
    const matcher = source === 'body' ? ofXml : undefined;
    const names =
      matcher?.names ??
      sought.flatMap((place) => (place.source === source ? (place.key ?? []) : []));
    const issueOf =
      unknownKeysOf(plan, source) === 'ignore'
        ? lostField(plan, searches, bindingKey)
        : strayKey(source, sought, names);
    if (matcher) {
      return (_, submission, context) => {
        const others = submission.match?.others ?? {};
        matcher.report(others, context, (key) => issueOf(key, others[key], submission));
      };
    }
    return keyReporter(source, (key) => names.includes(key) || isIgnored(plan.shape, key), issueOf);
  };
  const inBody = reporter('body');
  const beside = reporter(bindingKey.byName ? 'arguments' : 'query');
  return (submission, context) => {
    const { body, sources, byName } = submission;
    if (!takesDocument) inBody(body, submission, context);
    beside(tree(byName ? byName.arguments : sources.query, 'text'), submission, context);
  };
}

type Reporter = (sent: Tree, submission: Submission, context: ValidationContext) => void;
type IssueOf = (key: string, sent: unknown, submission: Submission) => IssueDetail | undefined;

function keyReporter(
  source: Source,
  isKnown: (key: string) => boolean,
  issueOf: IssueOf,
): Reporter {
  return ({ data, dialect, formatName }, submission, context) => {
    if (!isPlainObject(data)) return;
    for (const key of Object.keys(data)) {
      if (context.isFull) return;
      if (isKnown(key) || key === formatName) continue;
      const detail = issueOf(key, data[key], submission);
      if (detail === undefined) continue;
      const mark = context.issues.length;
      // As `curl -d` sends it. The whole text is then a name, which must not reach a log.
      const isJson = source === 'body' && dialect === 'text' && key.startsWith('{"');
      context.fail(isJson ? requestIssues.jsonAsForm() : detail, 'unexpected');
      context.locate(mark, isJson ? undefined : key, source);
    }
  };
}

type Sought = Candidate & { readonly field: Description };

function strayKey(source: Source, sought: readonly Sought[], names: readonly string[]): IssueOf {
  return (key, sent, submission) => {
    const place = sought.find((one) => one.key === key && one.source !== source);
    if (place === undefined) return issues.unexpected(closestName(key, names));
    // Clients send back the object that they have fetched, with its id.
    const inPath = source === 'body' && place.source === 'path' ? place.get(submission) : undefined;
    if (inPath === undefined) return requestIssues.misplaced(place.source);
    return repeatsParameter(place.field, inPath, sent) ? undefined : requestIssues.notAsInPath();
  };
}

/** Where unknown keys are ignored, a declared one in the wrong place would be lost with them. */
function lostField(plan: Plan, searches: readonly Search[], { byName }: BindingKey): IssueOf {
  const placedByMethod = new Map<string, Candidate>();
  for (const { member, reportAt } of searches) {
    const isPlaced = byName || plan.sources !== undefined || member.field.sources !== undefined;
    if (!isPlaced && reportAt.source !== 'path') placedByMethod.set(member.name, reportAt);
  }
  return (key, _sent, submission) => {
    const place = placedByMethod.get(key);
    return place && place.get(submission) === undefined
      ? requestIssues.misplaced(place.source)
      : undefined;
  };
}
