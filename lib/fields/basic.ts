import { describing } from '../description/description.js';
import { fileMatcher } from '../description/formats/file-match.js';
import { sniffableIn } from '../description/formats/file-types.js';
import { isByLanguage, type ByLanguage } from '../errors/by-language.js';
import type { Literal } from '../errors/issue.js';
import { assertKnownOptions, assertOption, isStringList } from '../errors/options.js';
import { isMediaRange } from '../parsers/media-range.js';
import { isList, isPlainObject } from '../support/plain.js';
import { assertCount } from './bounds.js';
import { Field } from './field.js';

/** True or false. From text also 1/0, on/off and yes/no, in any case. */
export function boolean(): Field<boolean, boolean> {
  return new Field(describing({ kind: 'boolean' }));
}

/** A boolean that is false when absent, and true if any of its repeated values is. */
export function checkbox(): Field<boolean, boolean, { absent: [never]; checkbox: true }> {
  return new Field(describing({ kind: 'checkbox' }));
}

export interface OneOfOptions<Option extends Literal> {
  /** What people call the options, in a form and in a locale's messages. */
  readonly labels?: Readonly<Partial<Record<`${Option}`, ByLanguage>>>;
}

/**
 * One of some literals, or of a TypeScript enum's values.
 *
 * @example
 * oneOf(['free', 'pro'], { labels: { free: { en: 'Free', de: 'Kostenlos' }, pro: 'Pro' } })
 */
export function oneOf<const Option extends Literal>(
  options: readonly Option[],
  more?: OneOfOptions<NoInfer<Option>>,
): Field<Option, Option>;
export function oneOf<const Enum extends Readonly<Record<keyof Enum, string | number>>>(
  enumeration: Enum,
  more?: OneOfOptions<NoInfer<Enum[keyof Enum]>>,
): Field<Enum[keyof Enum], Enum[keyof Enum]>;
export function oneOf(given: unknown, second: OneOfOptions<string> | number = {}): unknown {
  // `lists.map(oneOf)` passes an index.
  const more = typeof second === 'number' ? {} : second;
  assertKnownOptions('oneOf()', more, ['labels']);
  const values = isList(given) ? given : isPlainObject(given) ? enumValues(given) : [];
  assertOption(
    values.length > 0 && values.every(isLiteral),
    'oneOf() needs a list of strings, finite numbers or booleans, or an enum',
  );
  const { labels: byOption = {} } = more;
  const names = new Set(values.map(String));
  const isLabel = ([name, label = '']: [string, unknown]): boolean =>
    names.has(name) && isByLanguage(label);
  assertOption(
    isPlainObject(byOption) && Object.entries(byOption).every(isLabel),
    'oneOf(): labels must be a map of its options to text',
  );
  const labels = new Map(Object.entries(byOption));
  const options = Object.freeze([...new Set(values)]);
  return new Field(describing({ kind: 'oneOf', options, labels }));
}

function isLiteral(value: unknown): value is Literal {
  const { isFinite } = Number;
  return (
    typeof value === 'string' || typeof value === 'boolean' || value === null || isFinite(value)
  );
}

/** A numeric enum also maps each number back to its name. */
function enumValues(enumeration: Readonly<Record<string, unknown>>): unknown[] {
  const isReverse = ([key, value]: [string, unknown]): boolean =>
    typeof value === 'string' && enumeration[value] === Number(key);
  return Object.entries(enumeration)
    .filter((entry) => !isReverse(entry))
    .map(([, value]) => value);
}

export interface FileOptions {
  readonly maxBytes?: number;
  /** The types that are taken, such as `image/png` or `image/*`. */
  readonly types?: readonly string[];
  /** Has the file's first bytes decide its type. */
  readonly sniff?: boolean;
}

/**
 * An upload, as a web `File`.
 *
 * @example
 * file({ maxBytes: 5_000_000, types: ['image/png', 'image/jpeg'], sniff: true })
 */
export function file(options: FileOptions = {}): Field<File, File> {
  assertKnownOptions('file()', options, ['maxBytes', 'types', 'sniff']);
  const { maxBytes = Infinity, types = [], sniff = false } = options;
  assertCount(maxBytes, 'file(): maxBytes');
  assertOption(
    isStringList(types) && types.every(isMediaRange) && options.types?.length !== 0,
    'file(): types must list media types, such as "image/png" or "image/*"',
  );
  const ranges = Object.freeze(types.map((type) => type.toLowerCase()));
  if (sniff) {
    assertOption(ranges.length > 0, 'file(): sniff needs the types to check');
    const unknown = ranges.find((range) => sniffableIn(range).length === 0);
    assertOption(
      unknown === undefined,
      `file(): ${unknown ?? ''} has no signature that sniff can check`,
    );
  }
  return new Field(
    describing({
      kind: 'file',
      maxBytes,
      types: ranges,
      sniff,
      matcher: fileMatcher({ types: ranges, sniff }),
    }),
  );
}

/** A bound that was passed and not applied would go unnoticed. */
export function assertNoOptions(owner: string, given: readonly unknown[]): void {
  assertOption(given.length === 0, `${owner} takes no options; add a rule with .check()`);
}
