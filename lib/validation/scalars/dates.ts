import type { ShapeOf } from '../../description/description.js';
import { dayOf, isIsoDay, isRealDay, type DateFormat } from '../../description/formats/calendar.js';
import { RFC_3339, instantSpelling, parseInstant } from '../../description/formats/instant.js';
import { faults } from '../../errors/field-faults.js';
import type { Fault } from '../../errors/issue.js';
import { frozenDate } from '../../seal/frozen-date.js';
import { isDate } from '../../support/kinds.js';
import type { Mode } from '../mode.js';
import type { Reader } from '../reading.js';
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

export function dateTimeReader({ min, max, zone }: ShapeOf<'dateTime'>, mode: Mode): Reader {
  const expected = instantSpelling(zone);
  const format = { name: 'date-time', expected, test: (text: string) => RFC_3339.test(text) };
  return (value, reading) => {
    let time: number | Fault;
    if (typeof value === 'string') {
      time = parseInstant(mode.converts ? value.trim() : value, zone);
      if (typeof time !== 'number') {
        return time.code === 'format'
          ? misspelled(value, format, mode, reading)
          : reading.refuse(time);
      }
    } else if (isDate(value)) {
      time = value.getTime();
      if (Number.isNaN(time)) return reading.refuse(faults.noSuchDate());
    } else {
      return mismatch(value, expected, mode, reading);
    }
    if (time < min) return reading.refuse(faults.tooEarly(new Date(min).toISOString()));
    if (time > max) return reading.refuse(faults.tooLate(new Date(max).toISOString()));
    return mode.asTime ? time : frozenDate(time);
  };
}
