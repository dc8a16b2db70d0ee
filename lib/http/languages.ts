import { ENGLISH, closestTag } from '../errors/by-language.js';
import type { MessagesByLanguage, LocaleInfo } from '../errors/issue.js';
import { assertOption } from '../errors/options.js';
import { LOCALE_INFO, type Catalogue } from '../errors/wording.js';
import { isPlainObject } from '../support/plain.js';

/** By language tag: a locale, or messages of your own. English is there without being listed. */
export type Languages = Readonly<Record<string, MessagesByLanguage>>;

export interface LanguagesOption {
  /** The languages that errors are given in, by what each request asks for. */
  readonly languages?: Languages | undefined;
}

export type ChooseLanguage = (acceptLanguage: string | undefined, stated?: string) => Catalogue;

const TAG = /^[a-z]{2,3}(?:-[a-z\d]{1,8})*$/i;
const RANGE = /^\s*(\*|[a-z\d-]+)\s*(?:;\s*q\s*=\s*([01](?:\.\d*)?)\s*)?$/i;
const MOST_RANGES = 32;

export function assertLanguages(languages: Languages = {}): void {
  assertOption(
    isPlainObject(languages) &&
      Object.entries(languages).every(([tag, one]) => TAG.test(tag) && isPlainObject(one)),
    '"languages" must be a map of language tags to locales, such as { de, fr }',
  );
}

/** Undefined for an app that has no `languages`. */
export function languageChooser(languages: Languages | undefined): ChooseLanguage | undefined {
  if (languages === undefined) return undefined;
  assertLanguages(languages);
  const tags = [...new Set([ENGLISH, ...Object.keys(languages)])];
  return (acceptLanguage, stated) => {
    const language =
      (typeof stated === 'string' ? offered(stated, tags) : undefined) ??
      accepted(acceptLanguage ?? '', tags);
    const catalogue: Catalogue = languages[language] ?? {};
    const isFinal = closestTag(language, [ENGLISH]) === undefined;
    const localeInfo = { ...catalogue[LOCALE_INFO], language, isChosen: true, isFinal };
    return { ...catalogue, [LOCALE_INFO]: localeInfo };
  };
}

/** `de` serves a reader of `de-AT`, and so does `de-DE` if there is no `de`. */
function offered(range: string, tags: readonly string[]): string | undefined {
  const [primary = ''] = range.split(/[-_]/);
  return (
    closestTag(range.replaceAll('_', '-'), tags) ?? tags.find((tag) => closestTag(tag, [primary]))
  );
}

function accepted(header: string, tags: readonly string[]): string {
  const ranges = header.split(',', MOST_RANGES).flatMap((entry) => {
    const [, range, weight = '1'] = RANGE.exec(entry) ?? [];
    return range === undefined ? [] : { range, weight: Number(weight) };
  });
  const named = ranges.map(({ range }) => range);
  const weightOf = (tag: string): number | undefined =>
    ranges.find(({ range }) => range === closestTag(tag, named))?.weight;
  const allowed = tags.filter((tag) => weightOf(tag) !== 0);
  for (const { range, weight } of ranges.toSorted((a, b) => b.weight - a.weight)) {
    const tag =
      range === '*' ? allowed.find((one) => weightOf(one) === undefined) : offered(range, allowed);
    if (tag !== undefined && weight > 0) return tag;
  }
  return ENGLISH;
}

/** For a reply in a language that was chosen for its request. */
export function languageHeaders(
  localeInfo: LocaleInfo | undefined,
): Record<string, string> | undefined {
  if (!localeInfo?.isChosen) return undefined;
  return { 'content-language': localeInfo.language, vary: 'Accept-Language' };
}
