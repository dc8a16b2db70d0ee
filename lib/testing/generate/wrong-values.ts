import type { Description, Setting, Shape, ShapeOf } from '../../description/description.js';
import { dayOf } from '../../description/formats/calendar.js';
import { FIRST_INSTANT, LAST_INSTANT } from '../../description/formats/instant.js';
import { inLocale } from '../../description/formats/number-locale.js';
import { validateAlone } from '../../validation/standalone.js';
import { justOutside } from './exact-numbers.js';
import { clockAt, secondsIntoDay } from './scalars.js';

const DAY = 86_400_000;
const LONGEST = 100_000;
const JUNK = '?not valid?';

/** Values that the field refuses with one issue, at its own path. */
export function wrongValues(field: Description, setting: Setting): unknown[] {
  const { shape } = field;
  const converts = setting.converts || field.coerce;
  const blankIsAbsent = converts || field.nullify;
  const unconverted = (value: string): string[] => (converts ? [] : [value]);
  switch (shape.kind) {
    case 'text': {
      const lengths = [shape.min - 1, shape.max + 1].filter(
        (length) => length >= (blankIsAbsent ? 1 : 0) && length <= LONGEST,
      );
      return [
        42,
        ['text'],
        ...(shape.lines ? ['a\u007fb'] : []),
        ...lengths.map((length) => 'x'.repeat(length)),
      ];
    }
    case 'integer':
      return [JUNK, 0.5, true, ...unconverted('1'), ...beyond(shape, 1)];
    case 'number':
      return [
        JUNK,
        true,
        ...unconverted('1'),
        ...beyond(shape, 0.5),
        ...[shape.above, shape.below].filter(Number.isFinite),
      ];
    case 'bigInteger':
      return [JUNK, 0.5, '1e3', ...justOutside(shape)];
    case 'decimal': {
      const tooFine = shape.scale === undefined ? [] : [`0.${'1'.repeat(shape.scale + 1)}`];
      const locale = converts ? shape.locale : undefined;
      const outside = [...tooFine, ...justOutside(shape)].map((plain) => inLocale(plain, locale));
      return [JUNK, true, '1,5,', ...outside];
    }
    case 'boolean':
    case 'checkbox':
      return [JUNK, 1, ...unconverted('true')];
    case 'oneOf':
      return [JUNK, ['option']].filter(
        (value) => !shape.options.some((option) => option === value),
      );
    case 'string':
      return [JUNK, 42, ...(shape.max < LONGEST ? [tooLong(shape)] : [])];
    case 'time': {
      const seconds = [secondsIntoDay(shape.min) - 1, secondsIntoDay(shape.max) + 1];
      return [
        JUNK,
        42,
        '24:00',
        ...seconds.filter((one) => one >= 0 && one < DAY / 1000).map(clockAt),
      ];
    }
    case 'file':
      return [JUNK, 42];
    case 'date':
      return [JUNK, 42, '2023-02-29', ...daysBeyond(shape)];
    case 'dateTime': {
      const early = shape.min === 'now' ? Date.now() - DAY : shape.min - 1;
      const late = shape.max === 'now' ? Date.now() + DAY : shape.max + 1;
      const times = [early, late].filter((time) => time >= FIRST_INSTANT && time <= LAST_INSTANT);
      return [
        JUNK,
        shape.format?.fromNumber ? true : 42,
        '2023-02-29T00:00:00Z',
        ...times.map((time) => new Date(time).toISOString()),
      ];
    }
    case 'list':
      return [42, ...unconverted(JUNK), ...(shape.min > 0 ? [[]] : [])];
    case 'object':
    case 'record':
    case 'variant':
      return [JUNK, 42, []];
    case 'embeddedJson':
      return [JUNK, 42];
    case 'anyJson':
      return [];
    case 'anyOf':
    case 'codec':
    case 'schema':
      return [JUNK, 42, true, [], {}].filter((value) => isRefusedWhole(field, value, setting));
  }
}

function beyond({ min, max }: { min: number; max: number }, step: number): number[] {
  return [Math.ceil(min / step) * step - step, Math.floor(max / step) * step + step].filter(
    (value) => Number.isFinite(value) && (value < min || value > max),
  );
}

function tooLong({ format, max }: ShapeOf<'string'>): string {
  const filler = 'a'.repeat(max + 1);
  return format.protocols ? `${format.protocols[0] ?? ''}://a/${filler}` : `${filler}@b.c`;
}

function daysBeyond({ min, max, zone }: Extract<Shape, { kind: 'date' }>): string[] {
  // Two days, in case midnight passes while a test runs.
  const moved = (bound: string | undefined, days: number): string[] => {
    if (bound === undefined) return [];
    const distance = bound === 'today' ? days * 2 : days;
    return [new Date(Date.parse(dayOf(bound, zone)) + distance * DAY).toISOString().slice(0, 10)];
  };
  return [...moved(min, -1), ...moved(max, 1)];
}

export function isRefusedWhole(field: Description, value: unknown, setting: Setting): boolean {
  try {
    const outcome = validateAlone(field, value, setting);
    return 'issues' in outcome && outcome.issues.every(({ path }) => path.length === 0);
  } catch {
    return false;
  }
}
