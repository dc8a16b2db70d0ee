import type { ShapeOf } from '../../description/description.js';
import {
  OFFSET,
  dayOf,
  isIsoDay,
  isRealDay,
  timeOfDay,
} from '../../description/formats/calendar.js';
import {
  FIRST_INSTANT,
  LAST_INSTANT,
  RFC_3339,
  expectedInstant,
  parseInstant,
} from '../../description/formats/instant.js';
import type { Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import { plainValue } from '../../parsers/annotated.js';
import { frozenDate } from '../../seal/frozen-date.js';
import { isDate } from '../../support/built-ins.js';
import {
  FAILED,
  isFailed,
  type Failed,
  type ValidationContext,
  type Validator,
} from '../context.js';
import type { Mode } from '../mode.js';
import { plainLiteral } from './exact-numbers.js';
import { boundNotes, mismatch, misspelled } from './mismatch.js';

export function dateValidator(shape: ShapeOf<'date'>, mode: Mode): Validator {
  const { format, zone } = shape;
  const notes = boundNotes(shape, mode);
  const [min, max] = [shape.min, shape.max].map((bound) =>
    mode.timeless && bound === 'today' ? undefined : bound,
  );
  const spelling = format?.spelling ?? 'YYYY-MM-DD';
  const example = spelling.replace(/Y+/, '2030').replace(/M+/, '12').replace(/D+/, '31');
  const expected: Expectation = { name: 'date', expected: `a date, as ${spelling}`, example };
  const read = reader(
    (text) => (isIsoDay(text) ? text : format?.toIso(text)),
    shape,
    expected,
    mode,
  );
  return (value, context) => {
    if (typeof value !== 'string') return mismatch(value, expected, mode, context);
    const day = isIsoDay(value) ? value : read(value, context);
    if (isFailed(day)) return day;
    if (!isRealDay(day)) return context.fail(issues.noSuchDate());
    if (min !== undefined && day < dayOf(min, zone)) {
      return context.fail(issues.tooEarly(min, notes));
    }
    if (max !== undefined && day > dayOf(max, zone)) {
      return context.fail(issues.tooLate(max, notes));
    }
    return day;
  };
}

/** Reads a day or a time of day, which may end in an offset from UTC. */
function reader(
  parse: (text: string) => string | undefined,
  { ignoresOffset }: ShapeOf<'date' | 'time'>,
  expected: Expectation,
  { converts }: Mode,
): (sent: string, context: ValidationContext) => string | Failed {
  return (sent, context) => {
    const text = converts ? sent.trim() : sent;
    const plain = parse(text);
    const value = plain ?? parse(text.replace(OFFSET, ''));
    if (value === undefined) return context.fail(issues.format(expected));
    return plain || ignoresOffset ? value : context.fail(issues.offset(expected));
  };
}

export function timeOfDayValidator(shape: ShapeOf<'time'>, mode: Mode): Validator {
  const { min, max } = shape;
  const notes = boundNotes(shape, mode);
  const expected: Expectation = { name: 'time', expected: 'a time of day, as hh:mm or hh:mm:ss' };
  const read = reader(timeOfDay, shape, expected, mode);
  return (value, context) => {
    if (typeof value !== 'string') return mismatch(value, expected, mode, context);
    const time = read(value, context);
    if (isFailed(time)) return time;
    if (time < min) return context.fail(issues.tooEarly(min, notes));
    return time > max ? context.fail(issues.tooLate(max, notes)) : time;
  };
}

export function dateTimeValidator(shape: ShapeOf<'dateTime'>, mode: Mode): Validator {
  const min = mode.timeless && shape.min === 'now' ? FIRST_INSTANT : shape.min;
  const max = mode.timeless && shape.max === 'now' ? LAST_INSTANT : shape.max;
  const validateTime = timeValidator(shape, mode);
  const notes = boundNotes(shape, mode);
  const shown = (bound: number | 'now'): string =>
    bound === 'now' ? bound : new Date(bound).toISOString();
  return (value, context) => {
    const time = validateTime(value, context);
    if (typeof time !== 'number') return FAILED;
    if (time < (min === 'now' ? Date.now() : min)) {
      return context.fail(issues.tooEarly(shown(min), notes));
    }
    if (time > (max === 'now' ? Date.now() : max)) {
      return context.fail(issues.tooLate(shown(max), notes));
    }
    return mode.asTime ? time : frozenDate(time);
  };
}

function timeValidator({ zone, format }: ShapeOf<'dateTime'>, mode: Mode): Validator {
  const expected = expectedInstant(zone, format);
  const standard = format?.text?.toStandard ?? ((text: string) => text);
  const spelling = {
    ...expected,
    test: (text: string) => RFC_3339.test(standard(text)),
  };
  const fromNumber = format?.fromNumber;
  return (sent, context) => {
    if (typeof sent === 'string') {
      const text = mode.converts ? sent.trim() : sent;
      const time =
        (mode.converts ? fromNumber?.(text) : undefined) ?? parseInstant(standard(text), zone);
      if (typeof time === 'number') return time;
      return time.code === 'format'
        ? misspelled(sent, spelling, mode, context)
        : context.fail(time);
    }
    const value = plainValue(sent);
    if (isDate(value)) {
      const instant = value.getTime();
      return Number.isNaN(instant) ? context.fail(issues.noSuchDate()) : instant;
    }
    const time = typeof value === 'number' ? fromNumber?.(plainLiteral(sent) ?? value) : undefined;
    return time ?? mismatch(value, expected, mode, context);
  };
}
