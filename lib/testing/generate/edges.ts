import fc, { type Arbitrary } from 'fast-check';
import type { Description, Member, ScalarShape, ShapeOf } from '../../description/description.js';
import { accepts } from '../acceptance.js';
import { anyScalar } from './scalars.js';
import { isPossible, narrowed, type Generated, type Scope } from './scope.js';

// Valid values that break ordinary code. In each choice the usual generator comes first, since the
// others shrink towards it.

const FOR_OBJECTS = ['constructor', '__proto__', 'toString', 'hasOwnProperty', 'length'];
const FOR_URLS = ['a/b', 'a?b=c', 'a#b', '100%', 'a%20b', 'a+b', 'a&b', 'a.b', 'two words'];
const FOR_PATTERNS = ['(', '[a', '*', 'a)', 'c++', '?', '\\', '$&'];
const FOR_SQL = ["O'Brien", '%', '_', '"a"', 'a;--'];
const FOR_TEXT = [
  '',
  ' ',
  '!!!',
  '---',
  'a,b',
  'a\nb',
  '<b>',
  '@a',
  '{a}',
  'null',
  '0',
  '007',
  'ABC',
];
const OTHER_SCRIPTS = ['日本語', 'Привет', 'مرحبا', 'Zoë', 'İß', '😀'];
const TEXTS = [FOR_OBJECTS, FOR_URLS, FOR_PATTERNS, FOR_SQL, FOR_TEXT, OTHER_SCRIPTS];

export const isEdgeText = (text: string): boolean => TEXTS.some((group) => group.includes(text));

const ADDRESSES = [
  'Zoe@Example.COM',
  "o'brien+tag@mail.example.com",
  `${'a'.repeat(64)}@${'b'.repeat(60)}.${'c'.repeat(60)}.example`,
  'HTTPS://Shop.Example',
  'https://a.example:8443/a%20b?c=d&e#f',
  'https://bücher.example/日本語',
  `https://a.example/${'a'.repeat(2100)}`,
];

const SMALL = [0, 1, 2, 3];
const WHOLE = [-1, 2 ** 15, 2 ** 31 - 1, 2 ** 31, 2 ** 32, -(2 ** 31) - 1, Number.MAX_SAFE_INTEGER];
const FRACTIONS = [0.01, 0.07, 0.1, 0.5, 1.1, 19.99, -0.5];
const DAYS = ['1969-12-31', '1970-01-01', '2024-02-29', '2027-01-31', '2027-12-31', '2038-01-20'];

/** One, two, three and four bytes in UTF-8. */
const UNITS = ['a', 'ß', '表', '😀'];
const LONGEST = 10_000;
const LONGEST_IN_LIST = 300;

/** Groups of values, each of which is as likely as the others. The field sorts out what it refuses. */
function edgesOf(shape: ScalarShape): (readonly unknown[])[] {
  switch (shape.kind) {
    case 'text':
      return TEXTS;
    case 'string':
      return [ADDRESSES];
    case 'integer':
      return [SMALL, WHOLE, [shape.min, shape.max]];
    case 'number':
      return [SMALL, WHOLE, FRACTIONS, [shape.min, shape.max]];
    case 'bigInteger':
    case 'decimal':
      return [SMALL, [...WHOLE, 2n ** 63n], FRACTIONS].map((group) => group.map(String));
    case 'date':
      return [DAYS, [shape.min, shape.max]];
    case 'dateTime':
      return [DAYS.flatMap((day) => [`${day}T00:00:00Z`, `${day}T23:59:59.999Z`])];
    default:
      return [];
  }
}

/** Half of them have the greatest length, and the others let it shrink. */
function longTexts({ min, max }: ShapeOf<'text'>, { inList }: Scope): Arbitrary<string> {
  const longest = Math.max(min, Math.min(max, inList ? LONGEST_IN_LIST : LONGEST));
  return fc
    .tuple(fc.constantFrom(...UNITS), fc.integer({ min, max: 2 * longest }))
    .map(([unit, length]) => unit.repeat(Math.min(length, longest)));
}

/** Ordinary values are mixed in too, since only those lead far into an app. */
export function edgyScalar(field: Description, shape: ScalarShape, scope: Scope): Generated {
  const usual = anyScalar(shape, scope);
  const ordinary = anyScalar(shape, { ...scope, plain: true });
  if (!isPossible(usual) || !isPossible(ordinary)) return usual;
  // Without its steps, which the caller tries.
  const fits = (value: unknown): boolean =>
    value !== undefined && accepts({ ...field, steps: [] }, value, scope);
  const groups = edgesOf(shape)
    .map((group) => group.filter(fits))
    .filter((group) => group.length > 0)
    .map((group) => fc.constantFrom(...group));
  const edges = groups.length > 0 ? fc.oneof(...groups) : usual;
  const long: Generated[] =
    shape.kind === 'text' ? [narrowed(longTexts(shape, scope), fits, '', '')] : [];
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 2, arbitrary: usual },
    { weight: 4, arbitrary: ordinary },
    { weight: 3, arbitrary: edges },
    ...long.filter(isPossible).map((arbitrary) => ({ weight: 2, arbitrary })),
  );
}

/** Adds the shortest list, and one item several times. */
export function edgyLists(
  usual: Arbitrary<unknown[]>,
  item: Arbitrary<unknown>,
  min: number,
  max: number,
): Arbitrary<unknown[]> {
  const repeated = (length: number): Arbitrary<unknown[]> =>
    item.map((one) => Array.from({ length }, () => one));
  const twice = Math.min(Math.max(min, 2), max);
  return fc.oneof({ withCrossShrink: true }, usual, usual, usual, repeated(min), repeated(twice));
}

type Entries = [name: string, value: unknown][];

/** Often sends no optional member, or only one, as a partial update does. */
export function edgyMembers(
  usual: Arbitrary<Entries>,
  members: readonly Member[],
): Arbitrary<Entries> {
  const optional = members.filter(({ required }) => !required).map(({ name }) => name);
  if (optional.length === 0) return usual;
  const kept = fc.oneof(
    fc.constant(optional),
    fc.constant(optional),
    fc.constantFrom([], ...optional.map((name) => [name])),
  );
  return fc
    .tuple(usual, kept)
    .map(([entries, names]) =>
      entries.filter(([name]) => names.includes(name) || !optional.includes(name)),
    );
}
