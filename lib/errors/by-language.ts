import { isPlainObject } from '../support/plain.js';

/** One value for every language, or one for each, as in `{ en: 'Postcode', de: 'Postleitzahl' }`. */
export type ByLanguage<Value = string> = Value | Readonly<Record<string, Value>>;

export const ENGLISH = 'en';

/** The tag among `tags` that is `wanted`, or the longest start of it: `de` for `de-AT`. */
export function closestTag(wanted: string, tags: readonly string[]): string | undefined {
  const padded = `${wanted.toLowerCase()}-`;
  return tags
    .filter((tag) => padded.startsWith(`${tag.toLowerCase()}-`))
    .sort((a, b) => b.length - a.length)[0];
}

/** The value for a language; or else the English one, or else the first. */
export function inLanguage<Value extends string | ((...parameters: never) => string)>(
  given: ByLanguage<Value> | undefined,
  language = ENGLISH,
): Value | undefined {
  if (typeof given !== 'object') return given;
  const tags = Object.keys(given);
  return given[closestTag(language, tags) ?? closestTag(ENGLISH, tags) ?? tags[0] ?? ''];
}

export function isByLanguage(given: unknown, types = ['string']): boolean {
  const values = isPlainObject(given) ? Object.values(given) : [given];
  return values.length > 0 && values.every((value) => types.includes(typeof value));
}
