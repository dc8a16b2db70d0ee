import { shorten } from '../../errors/names.js';
import { boundedCache } from '../../support/bounded-cache.js';

// What names say about values. All words here are stems, so that "categories" meets "category".

/** `postId` and the `id` of a post both have the kind "post" and the key "id". */
export interface Label {
  /** The whole name, in lower case and without separators. */
  readonly name: string;
  /** What it belongs to. A name can suggest several things. */
  readonly kinds: readonly string[];
  /** Which of their members it is. Undefined for a field such as `post`, which does not say. */
  readonly key: string | undefined;
}

export const wordsIn = boundedCache(1000, (name): readonly string[] => {
  const words = shorten(name).match(/[A-Z]?[a-z\d]+|[A-Z]+(?![a-z])/g) ?? [];
  return words.map((word) => word.toLowerCase().replace(/(?<=.)[eisy]+$/, ''));
});

/** The last word, which is the noun in "timeEntries". */
export const kindsIn = (name: string): string[] => wordsIn(name).slice(-1);

const KEYS = wordsIn('id uuid slug code key sku handle number ref token');
const NAMES = wordsIn('name username login email');

/** Whether things are commonly named by such a member. */
export const identifies = (key = ''): boolean => KEYS.includes(key) || NAMES.includes(key);

export const isKey = (key = ''): boolean => KEYS.includes(key);

/** The label of a member of one of those kinds of thing. */
export function labelOf(member: string, owners: readonly string[]): Label {
  const words = wordsIn(member);
  const name = words.join('') || shorten(member);
  const [last, before] = words.toReversed();
  if (before === undefined || !isKey(last)) return { name, kinds: owners, key: name };
  // A comment's `parentId` is that of another comment.
  return { name, kinds: before === 'parent' ? [before, ...owners] : [before], key: last };
}

export function sharesKind(one: Label, other: Label): boolean {
  return one.kinds.some((kind) => other.kinds.includes(kind));
}
