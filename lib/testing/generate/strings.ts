import fc, { type Arbitrary } from 'fast-check';
import type { ShapeOf } from '../../description/description.js';
import { FORBIDDEN } from '../../description/formats/lines.js';
import type { StringFormat } from '../../description/formats/strings.js';
import { matching, matchingWithin } from './patterns.js';
import { anyOneOf, integerNearBounds, type Scope } from './scope.js';
import { spellsText } from '../encode/spelling.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** What trips up encoders, parsers, lengths and displays. */
const AWKWARD = Array.from(
  ' \t\n\r\0&=+%#[]<>"\'\\/,;:.-0' +
    'éßİ表😀' +
    '\u0301\u00a0\u200d\u202e\u2028\ufeff\ufffd\u{10ffff}',
);

const LONGEST = 10_000;
const LONGEST_IN_LIST = 300;

function lettered(alphabet: string, minLength: number, maxLength: number): Arbitrary<string> {
  return fc.string({ unit: fc.constantFrom(...Array.from(alphabet)), minLength, maxLength });
}

export function codePoint({ plain, formats }: Scope): Arbitrary<string> {
  const letter = lettered(LETTERS, 1, 1);
  if (plain) return letter;
  const one = { minLength: 1, maxLength: 1 };
  return anyOneOf(
    letter,
    fc.string({ unit: 'grapheme-ascii', ...one }),
    fc.constantFrom(...AWKWARD),
    fc.string({ unit: 'binary', ...one }),
  ).filter((character) => formats.every((format) => spellsText(format, character)));
}

export function anyText(
  { min, max, pattern, lines }: ShapeOf<'text'>,
  scope: Scope,
): Arbitrary<string> {
  const longest = Math.max(
    min,
    Math.min(max === Infinity ? 100 : max, scope.inList ? LONGEST_IN_LIST : LONGEST),
  );
  if (pattern) return matchingWithin(pattern, min, longest, scope);
  const forbidden = lines && new RegExp(`[${FORBIDDEN[lines]}\\r]`);
  const unit = codePoint(scope).filter((character) => !forbidden?.test(character));
  const least = scope.plain ? Math.min(Math.max(min, 4), max) : min;
  const short = fc.string({
    unit,
    minLength: least,
    maxLength: Math.min(max, least + 12),
    size: 'max',
  });
  const long = fc
    .tuple(unit, integerNearBounds(min, longest))
    .map(([one, length]) => one.repeat(length));
  return scope.plain ? short : anyOneOf(short, short, long);
}

/** The field itself sorts out the values that miss its pattern. */
export function anyFormatted(
  { format, max, pattern }: ShapeOf<'string'>,
  scope: Scope,
): Arbitrary<string> {
  const shortest = format.protocols ? `${format.protocols[0] ?? ''}://a.b` : 'a@b.c';
  const usual = formattedText(format, scope).map((text) => (text.length > max ? shortest : text));
  if (pattern === undefined) return usual;
  // A pattern often gives only the start or the end of a URL.
  const piece = matching(pattern, scope).map((text) => text.replace(/[^\w.~:/?=&-]/g, ''));
  const joined = fc.tuple(usual, piece).map((pieces) => pieces.join(''));
  return anyOneOf(
    usual,
    piece,
    joined,
    piece.map((start) => `${start}a.example`),
  );
}

function formattedText(format: StringFormat, { plain }: Scope): Arbitrary<string> {
  const word = lettered(LETTERS, 1, 8);
  switch (format.name) {
    case 'email': {
      const simple = word.map((name) => `${name}@example.com`);
      if (plain) return simple;
      const foreign = fc.constantFrom('zoë@example.com', 'info@bücher.example', '用户@例子.测试');
      return anyOneOf(
        simple,
        fc.emailAddress().filter((address) => address.length <= 254),
        ...(format.isInternational ? [foreign] : []),
      );
    }
    case 'url': {
      const path = fc.webPath();
      const query = fc.option(
        fc.webQueryParameters().map((text) => `?${text}`),
        { nil: '' },
      );
      return fc
        .tuple(fc.constantFrom(...(format.protocols ?? [])), word, path, query)
        .map(
          ([protocol, host, ...rest]) =>
            `${protocol}://${host}.example${plain ? '' : rest.join('')}`,
        );
    }
    case 'uuid':
      return anyOneOf(
        fc.uuid(),
        fc.uuid().map((id) => id.toUpperCase()),
      );
    case 'ipv4':
      return fc.ipV4();
    case 'ipv6':
      return fc.ipV6();
    case 'ip':
      return anyOneOf(fc.ipV4(), fc.ipV6());
    case 'duration':
      return anyDuration();
  }
}

function anyDuration(): Arbitrary<string> {
  const amounts = (units: string): Arbitrary<string> =>
    fc
      .tuple(
        ...Array.from(units, (unit) =>
          fc.option(
            fc.nat(400).map((n) => `${n}${unit}`),
            { nil: '', freq: 2 },
          ),
        ),
      )
      .map((parts) => parts.join(''));
  const mixed = fc
    .tuple(amounts('YMD'), amounts('HMS'))
    .map(([days, time]) => (time === '' ? `P${days || '0D'}` : `P${days}T${time}`));
  return anyOneOf(
    mixed,
    fc.nat(99).map((n) => `P${n}W`),
    fc.nat(999).map((n) => `PT0.${n}S`),
  );
}

export function digits(minLength: number, maxLength: number): Arbitrary<string> {
  return lettered('0123456789', minLength, maxLength);
}

export function anyKey(scope: Scope): Arbitrary<string> {
  const word = lettered(LETTERS, 1, 6);
  const tricky = fc.constantFrom(
    'constructor',
    'toString',
    'then',
    'length',
    '0',
    '17',
    'a.b',
    'é',
  );
  const wild = fc.string({ unit: codePoint(scope), maxLength: 6 });
  return scope.plain ? word : anyOneOf(word, tricky, wild);
}
