import fc, { type Arbitrary } from 'fast-check';
import type { ScalarShape, ShapeOf } from '../../description/description.js';
import { dayOf } from '../../description/formats/calendar.js';
import { signaturesOf, sniffableIn } from '../../description/formats/file-types.js';
import { inLocale } from '../../description/formats/number-locale.js';
import { bytesOfByteString } from '../../support/bytes.js';
import { anyDecimal, exactBetween, isBounded } from './exact-numbers.js';
import { testFile } from '../encode/files.js';
import {
  Impossible,
  anyOneOf,
  isTextual,
  integerNearBounds,
  type Generated,
  type Scope,
} from './scope.js';
import { spellsText } from '../encode/spelling.js';
import { anyFormatted, anyKey, anyText, codePoint } from './strings.js';

const DAY = 86_400_000;
const MINUTE = 60_000;
const ORDINARY_TIMES = [Date.parse('2000-01-01'), Date.parse('2040-01-01')] as const;
const LARGEST_FILE = 4096;

export function anyScalar(shape: ScalarShape, scope: Scope): Generated {
  switch (shape.kind) {
    case 'text':
      return anyText(shape, scope);
    case 'string':
      return anyFormatted(shape, scope);
    case 'time': {
      const [first = 0, last = 0] = [shape.min, shape.max].map(secondsIntoDay);
      const times = integerNearBounds(first, last).map((seconds) =>
        clockAt(seconds).replace(/^(..:..):00$/, '$1'),
      );
      return withIgnoredOffsets(times, shape, scope);
    }
    case 'integer':
      return wholeNumber(Math.ceil(shape.min), Math.floor(shape.max), [1, 100], scope);
    case 'number':
      return anyNumber(shape, scope);
    case 'bigInteger':
      if (isBounded(shape)) return exactBetween(shape, 0, scope);
      return anyOneOf<unknown>(fc.nat(100), fc.bigInt().map(String));
    case 'decimal':
      return anyDecimal(shape, scope).map((plain) =>
        scope.converts ? inLocale(plain, shape.locale) : plain,
      );
    case 'boolean':
    case 'checkbox':
      return fc.boolean();
    case 'oneOf':
      return anyOption(shape, scope);
    case 'date':
      return anyDay(shape, scope);
    case 'dateTime':
      return anyInstant(shape, scope);
    case 'file':
      return anyFile(shape, scope);
    case 'anyJson':
      return anyData(scope);
  }
}

export const secondsIntoDay = (time: string): number => Date.parse(`1970-01-01T${time}Z`) / 1000;
export const clockAt = (seconds: number): string =>
  new Date(seconds * 1000).toISOString().slice(11, 19);

/** From the ordinary range where the bounds overlap it, and otherwise from near the closer bound. */
function wholeNumber(
  min: number,
  max: number,
  [from, to]: readonly [number, number],
  { plain }: Scope,
): Arbitrary<number> {
  const low = Math.max(min, Number.MIN_SAFE_INTEGER);
  const high = Math.min(max, Number.MAX_SAFE_INTEGER);
  const start = Math.max(low, Math.min(from, high - (to - from)));
  const ordinary = integerNearBounds(start, Math.min(high, start + (to - from)));
  return plain ? ordinary : anyOneOf(ordinary, integerNearBounds(low, high));
}

function anyNumber(shape: ShapeOf<'number'>, scope: Scope): Arbitrary<number> {
  const min = Math.max(shape.above ?? shape.min, -Number.MAX_VALUE) + 0;
  const max = Math.min(shape.below ?? shape.max, Number.MAX_VALUE) + 0;
  const clamp = (value: number): number => Math.min(Math.max(value, min), max) + 0;
  const ordinary = fc
    .integer({ min: scope.plain ? 4 : -400, max: 400 })
    .map((quarters) => clamp(quarters / 4));
  if (scope.plain && (shape.above ?? shape.below) === undefined) return ordinary;
  const between = fc.nat(1000).map((step) => clamp(min * (1 - step / 1000) + max * (step / 1000)));
  return anyOneOf(
    ordinary,
    between,
    fc.double({ min, max, noNaN: true }).map(clamp),
    fc.constantFrom(min, max),
  );
}

function anyOption({ options }: ShapeOf<'oneOf'>, scope: Scope): Generated {
  const carried = options.filter((option) => {
    if (typeof option === 'string') {
      return scope.formats.every((format) => spellsText(format, option));
    }
    // As text, 1 would be taken for the option "1".
    return !isTextual(scope) || (option !== null && !options.includes(String(option)));
  });
  return carried.length > 0
    ? fc.constantFrom(...carried)
    : new Impossible(scope.key, 'no option can be spelled');
}

function anyDay(
  { min = '0000-01-01', max = '9999-12-31', zone, ignoresOffset }: ShapeOf<'date'>,
  scope: Scope,
): Generated {
  const [first = 0, last = 0] = [min, max].map((bound) => Date.parse(dayOf(bound, zone)) / DAY);
  if (first > last) return new Impossible(scope.key, 'no day lies between its bounds today');
  const days = wholeNumber(first, last, [ORDINARY_TIMES[0] / DAY, ORDINARY_TIMES[1] / DAY], scope);
  const texts = days.map((day) => new Date(day * DAY).toISOString().slice(0, 10));
  return withIgnoredOffsets(texts, { ignoresOffset }, scope);
}

function withIgnoredOffsets(
  texts: Arbitrary<string>,
  { ignoresOffset }: { readonly ignoresOffset: boolean },
  scope: Scope,
): Arbitrary<string> {
  if (!ignoresOffset || scope.plain) return texts;
  const offsets = fc.constantFrom('', 'Z', '+14:00', '-03:30');
  return fc.tuple(texts, offsets).map((parts) => parts.join(''));
}

function anyInstant(shape: ShapeOf<'dateTime'>, scope: Scope): Generated {
  // In whole days, so that the values hold while a test runs, and are the same in each run.
  const today = Date.now() - (Date.now() % DAY);
  const min = shape.min === 'now' ? today + 2 * DAY : shape.min;
  const max = shape.max === 'now' ? today : shape.max;
  if (min > max) return new Impossible(scope.key, 'no time lies between its bounds now');
  const times = wholeNumber(min, max, ORDINARY_TIMES, scope);
  const standard = withOffsets(times);
  if (shape.format?.fromNumber) {
    return anyOneOf<unknown>(
      times.map((time) => time / (shape.format?.name === 'unix' ? 1000 : 1)),
      standard,
    );
  }
  if (shape.format?.name === 'http') {
    const inSeconds = times
      .map((time) => Math.ceil(time / 1000) * 1000)
      .filter((time) => time <= max);
    return max - min < 1000
      ? standard
      : anyOneOf(
          inSeconds.map((time) => new Date(time).toUTCString()),
          standard,
        );
  }
  return shape.format
    ? anyOneOf(
        standard.map((text) => text.replace(/([+-]\d\d):(\d\d)$/, '$1$2')),
        standard,
      )
    : standard;
}

function withOffsets(times: Arbitrary<number>): Arbitrary<string> {
  const offsets = fc.constantFrom('Z', '+00:00', '+05:45', '-08:00');
  return fc.tuple(times, offsets).map(([time, offset]) => {
    const minutes = Number(offset.slice(0, 3)) * 60 + Number(offset.slice(4));
    const local = new Date(time + (offset === 'Z' ? 0 : minutes * MINUTE)).toISOString();
    // An offset can push the first and last hours out of four-digit years.
    return /^\d{4}-/.test(local) ? local.replace('Z', offset) : new Date(time).toISOString();
  });
}

function anyFile({ maxBytes, types, sniff }: ShapeOf<'file'>, scope: Scope): Generated {
  if (scope.formats.some((format) => format !== 'multipart')) {
    return new Impossible(scope.key, 'only multipart can carry a file');
  }
  const startOf = (type: string): Uint8Array =>
    bytesOfByteString(sniff ? (signaturesOf(type)[0] ?? '') : '');
  const concrete = (types.length > 0 ? types : ['text/plain', 'image/png'])
    .flatMap((range) =>
      sniff ? sniffableIn(range) : range.replace(/^\*/, 'application').replace('*', 'x-sample'),
    )
    .filter((type) => startOf(type).length <= maxBytes);
  if (concrete.length === 0) {
    return new Impossible(scope.key, 'no signature fits into its maxBytes');
  }
  const name = fc
    .string({ unit: codePoint(scope), minLength: 1, maxLength: 8 })
    .map((stem) => `${stem.replaceAll('%', '')}.bin`);
  const size = integerNearBounds(0, Math.min(maxBytes, LARGEST_FILE));
  return fc
    .tuple(name, fc.constantFrom(...concrete), size, fc.nat(255))
    .map(([fileName, type, size, first]) => {
      const length = Math.max(size, startOf(type).length);
      const bytes = Uint8Array.from({ length }, (_, index) => first + index);
      bytes.set(startOf(type));
      return testFile(bytes, fileName, { type });
    });
}

function anyData(scope: Scope): Arbitrary<unknown> {
  const text = fc.string({ unit: codePoint(scope), maxLength: 8 });
  if (isTextual(scope) || scope.plain) return text;
  const leaf = anyOneOf<unknown>(
    text,
    fc.constant(null),
    fc.boolean(),
    fc.integer().map((n) => n / 4),
  );
  const around = (inner: Arbitrary<unknown>): Arbitrary<unknown> =>
    anyOneOf(
      leaf,
      fc.array(inner, { maxLength: 3 }),
      fc.dictionary(anyKey(scope), inner, { maxKeys: 3, noNullPrototype: true }),
    );
  return around(around(leaf));
}
