import type { ShapeOf } from '../../description/description.js';
import { dayOf, isIsoDay, isRealDay, type DateFormat } from '../../description/formats/calendar.js';
import {
  RFC_3339,
  fromIso8601,
  fromUnix,
  instantSpelling,
  isUnix,
  parseInstant,
} from '../../description/formats/instant.js';
import { faults } from '../../errors/field-faults.js';
import { plainValue } from '../../parsers/annotated.js';
import { frozenDate } from '../../seal/frozen-date.js';
import { isDate } from '../../support/kinds.js';
import type { Mode } from '../mode.js';
import { FAILED, type Reader } from '../reading.js';
import { plainLiteral } from './exact-numbers.js';
import { mismatch, misspelled } from './mismatch.js';

export function dateReader({ min, max, format }: ShapeOf<'date'>, mode: Mode): Reader {
  const expected = `a date, as ${format?.spelling ?? 'YYYY-MM-DD'}`;
  return (value, reading) => {
    if (typeof value !== 'string') return mismatch(value, expected, mode, reading);
    const day = isIsoDay(value) ? value : respelled(mode.converts ? value.trim() : value, format);
    if (day === undefined) return reading.refuse(faults.format('date', expected));
    if (!isRealDay(day)) return reading.refuse(faults.noSuchDate());
    if (min !== undefined && day < dayOf(min)) return reading.refuse(faults.tooEarly(min));
    if (max !== undefined && day > dayOf(max)) return reading.refuse(faults.tooLate(max));
    return day;
  };
}

function respelled(text: string, format: DateFormat | undefined): string | undefined {
  return isIsoDay(text) ? text : format?.toIso(text);
}

export function dateTimeReader(shape: ShapeOf<'dateTime'>, mode: Mode): Reader {
  const { min, max } = shape;
  const readTime = timeReader(shape, mode);
  const shown = (bound: number | 'now'): string =>
    bound === 'now' ? bound : new Date(bound).toISOString();
  return (value, reading) => {
    const time = readTime(value, reading);
    if (typeof time !== 'number') return FAILED;
    if (time < (min === 'now' ? Date.now() : min)) {
      return reading.refuse(faults.tooEarly(shown(min)));
    }
    if (time > (max === 'now' ? Date.now() : max)) {
      return reading.refuse(faults.tooLate(shown(max)));
    }
    return mode.asTime ? time : frozenDate(time);
  };
}

function timeReader({ zone, format }: ShapeOf<'dateTime'>, mode: Mode): Reader {
  const expected = instantSpelling(zone, format);
  const standard = (text: string): string => (format === 'iso8601' ? fromIso8601(text) : text);
  const spelling = {
    name: 'date-time',
    expected,
    test: (text: string) => RFC_3339.test(standard(text)),
  };
  const unit = isUnix(format) ? format : undefined;
  return (sent, reading) => {
    if (typeof sent === 'string') {
      const text = mode.converts ? sent.trim() : sent;
      const time =
        (unit && mode.converts ? fromUnix(text, unit) : undefined) ??
        parseInstant(standard(text), zone);
      if (typeof time === 'number') return time;
      return time.code === 'format'
        ? misspelled(sent, spelling, mode, reading)
        : reading.refuse(time);
    }
    const value = plainValue(sent);
    if (isDate(value)) {
      return Number.isNaN(value.getTime()) ? reading.refuse(faults.noSuchDate()) : value.getTime();
    }
    const time =
      unit && typeof value === 'number' ? fromUnix(plainLiteral(sent) ?? value, unit) : undefined;
    return time ?? mismatch(value, expected, mode, reading);
  };
}
