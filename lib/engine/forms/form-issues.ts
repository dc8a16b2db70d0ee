import { labelledParams, typedBound } from '../../description/shown-params.js';
import { issues } from '../../errors/field-issues.js';
import { NOTES, noted, type Issue, type NotedIssue, type Params } from '../../errors/issue.js';
import { localeInfoIn, translate } from '../../errors/wording.js';
import { isList } from '../../support/plain.js';

/** The same issue for the person who fills in a form: with labels, and a bound that can be typed in. */
export function inFormWords(issue: NotedIssue): Issue {
  const { catalogue = {}, ...notes } = issue[NOTES] ?? {};
  if (!notes.shape && !notes.fields && !notes.causes) return issue;
  const language = localeInfoIn(catalogue)?.language;
  const shown = { ...labelledParams(issue, language), ...typedBound(issue) };
  const causes = notes.causes?.map(inFormWords);
  const original =
    fragment(notes.usualCode ?? issue.code, shown, causes) ?? notes.original ?? issue.message;
  return translate(noted({ ...issue }, { ...notes, shown, causes, original }), catalogue);
}

const BOUNDS = new Map([
  ['too_small', issues.tooSmall],
  ['too_big', issues.tooBig],
  ['not_above', issues.notAbove],
  ['not_below', issues.notBelow],
  ['too_early', issues.tooEarly],
  ['too_late', issues.tooLate],
]);

const LISTS = new Map([
  ['one_of', issues.oneOf],
  ['exactly_one', issues.exactlyOne],
  ['at_least_one', issues.atLeastOne],
]);

/** The message that it has in no locale, made again from what is shown. */
function fragment(code: string, shown: Params, causes: readonly Issue[] = []): string | undefined {
  if (code === 'no_match') return issues.noMatch(causes).message;
  if (code === 'bad_key') return issues.badKey(causes[0]).message;
  const [value] = Object.values(shown);
  const detail = isList(value)
    ? LISTS.get(code)?.(value.map(String))
    : BOUNDS.get(code)?.(String(value));
  return detail?.message;
}
