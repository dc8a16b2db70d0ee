import { ENGLISH, closestTag } from '../errors/by-language.js';
import type { MessagesByLanguage, LocaleInfo } from '../errors/issue.js';
import { assertOption } from '../errors/options.js';
import { LOCALE_INFO, type Catalogue } from '../errors/wording.js';
import { isPlainObject } from '../support/plain.js';
import { covers, listedTag, siblingTag } from './language-ranges.js';

/** By language tag: a locale, or messages of your own. English is there without being listed. */
export type Languages = Readonly<Record<string, MessagesByLanguage>>;

export interface LanguagesOption {
  /** The languages that errors are given in, by what each request asks for. */
  readonly languages?: Languages | undefined;
}

export type ChooseLanguage = (acceptLanguage: string | undefined, stated?: string) => Catalogue;

interface Range {
  readonly range: string;
  readonly weight: number;
}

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
    const own = typeof stated === 'string' ? stated.replaceAll('_', '-') : undefined;
    const language =
      bestTag(own ? [{ range: own, weight: 1 }] : [], tags) ??
      bestTag(rangesIn(acceptLanguage ?? ''), tags) ??
      ENGLISH;
    const catalogue: Catalogue = languages[language] ?? {};
    const isFinal = closestTag(language, [ENGLISH]) === undefined;
    const localeInfo = { ...catalogue[LOCALE_INFO], language, isChosen: true, isFinal };
    return { ...catalogue, [LOCALE_INFO]: localeInfo };
  };
}

/** The ranges of an Accept-Language header, with the most wanted first. */
function rangesIn(header: string): Range[] {
  const ranges = header.split(',', MOST_RANGES).flatMap((entry) => {
    const [, range, weight = '1'] = RANGE.exec(entry) ?? [];
    return range === undefined ? [] : { range, weight: Number(weight) };
  });
  return ranges.sort((a, b) => b.weight - a.weight);
}

/** A language that the reader has listed comes first, and then another region's. */
function bestTag(ranges: readonly Range[], tags: readonly string[]): string | undefined {
  const narrowestFirst = ranges.toSorted((a, b) => b.range.length - a.range.length);
  const weightOf = (tag: string): number | undefined =>
    narrowestFirst.find(({ range }) => covers(range, tag))?.weight;
  const allowed = tags.filter((tag) => weightOf(tag) !== 0);
  const earlier: string[] = [];
  const sibling = (): string | undefined =>
    earlier.map((range) => siblingTag(range, allowed)).find((tag) => tag !== undefined);
  for (const { range } of ranges.filter(({ weight }) => weight > 0)) {
    const tag =
      range === '*'
        ? (sibling() ?? allowed.find((one) => weightOf(one) === undefined))
        : listedTag(range, allowed, earlier);
    if (tag !== undefined) return tag;
    earlier.push(range);
  }
  return sibling();
}

/** For a reply in a language that was chosen for its request. */
export function languageHeaders(
  localeInfo: LocaleInfo | undefined,
): Record<string, string> | undefined {
  if (!localeInfo?.isChosen) return undefined;
  return { 'content-language': localeInfo.language, vary: 'Accept-Language' };
}
