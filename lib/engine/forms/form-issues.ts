import { MOST_LISTED, shownParams, withoutCutFigures } from '../../description/shown-params.js';
import { ENGLISH } from '../../errors/by-language.js';
import { issues } from '../../errors/field-issues.js';
import { notesOf, noted, type Issue, type Notes } from '../../errors/issue.js';
import { LOCALE_INFO, localeInfoIn, translate } from '../../errors/wording.js';
import { isList } from '../../support/plain.js';

/** The same issue for the person who fills in a form: with labels, and a bound that can be typed in. */
export function inFormWords(issue: Issue): Issue {
  const { catalogue, ...before } = notesOf(issue);
  if (!before.shape && !before.fields && !before.causes) return issue;
  const notes = { ...before, inForm: true, causes: before.causes?.map(inFormWords) };
  const original = fragment(issue, { ...notes, catalogue }) ?? notes.original ?? issue.message;
  const localeInfo = { language: ENGLISH, ...localeInfoIn(catalogue), params: shownParams };
  return translate(noted({ ...issue }, { ...notes, original }), {
    ...catalogue,
    [LOCALE_INFO]: localeInfo,
  });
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
function fragment(issue: Issue, notes: Notes): string | undefined {
  const { usualCode: code = issue.code, causes = [] } = notes;
  if (code === 'no_match') return withoutCutFigures(issues.noMatch(causes).message);
  if (code === 'bad_key') return issues.badKey(causes[0]).message;
  // Each of these codes has one param.
  const [value] = Object.values(shownParams(noted({ ...issue }, notes)));
  const detail = isList(value)
    ? LISTS.get(code)?.(value.slice(0, MOST_LISTED).map(String))
    : BOUNDS.get(code)?.(String(value));
  return detail?.message;
}
