import { SLUG_LENGTH } from './fields.ts';

/** Leaves room for the suffix that tells namesakes apart. */
const STEM_LENGTH = SLUG_LENGTH - 8;

export function slugify(text, fallback, { length = STEM_LENGTH, unwanted = /[^a-z0-9]+/g } = {}) {
  const stem = text.toLowerCase().replace(unwanted, '-').slice(0, length);
  return stem.replace(/^-|-$/g, '') || fallback;
}

export function firstFree(stem, isTaken) {
  let candidate = stem;
  for (let suffix = 2; isTaken(candidate); suffix++) candidate = `${stem}-${suffix}`;
  return candidate;
}
