import { closestTag } from '../errors/by-language.js';
import { boundedCache } from '../support/bounded-cache.js';

// Matches what a reader asks for with the tags of an app's languages, by RFC 4647. Each tag is given
// its likely script first, since a reader of Traditional Chinese is not served by Simplified.

interface Tag {
  readonly language: string;
  /** The language and its script, such as `zh-hant`. */
  readonly written: string;
  /** The same with its other subtags, such as `zh-hant-hk`. */
  readonly full: string;
}

const START = /^([a-z]{2,3})(-[a-z]{4}\b)?(-(?:[a-z]{2}|\d{3})\b)?(?=-|$)/;
const MOST_TAGS = 200;

const parsed = /* @__PURE__ */ boundedCache(MOST_TAGS, (given): Tag => {
  const tag = given.toLowerCase();
  const [start, language = tag, script = ''] = START.exec(tag) ?? [];
  const likely = start && new Intl.Locale(start).maximize().script;
  const written = likely ? `${language}-${likely.toLowerCase()}` : language;
  return { language, written, full: written + tag.slice(language.length + script.length) };
});

const startsWith = (tag: string, start: string): boolean => closestTag(tag, [start]) !== undefined;

/** Whether a range takes in a tag, as `zh` and `zh-Hant` take in `zh-TW`. */
export function covers(range: string, tag: string): boolean {
  const { language, full } = parsed(tag);
  return range.toLowerCase() === language || startsWith(full, parsed(range).full);
}

/**
 * The longest start of the range, as `de` is of `de-AT`, or else a tag that the range takes in.
 * A range that names only a language leaves its script to the reader's `earlier` ranges.
 */
export function listedTag(
  range: string,
  tags: readonly string[],
  earlier: readonly string[],
): string | undefined {
  const { language, full } = parsed(range);
  const first = earlier.find((one) => parsed(one).language === language) ?? range;
  const starts = tags
    .filter((tag) => startsWith(full, parsed(tag).full))
    .sort((a, b) => parsed(b).full.length - parsed(a).full.length);
  const found = [...starts, ...tags.filter((tag) => covers(range, tag))];
  return siblingTag(first, found) ?? found[0];
}

/** A tag of the same language and script, as `de-DE` is for `de-AT`. */
export function siblingTag(range: string, tags: readonly string[]): string | undefined {
  return tags.find((tag) => parsed(tag).written === parsed(range).written);
}
