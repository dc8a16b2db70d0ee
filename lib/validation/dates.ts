import type { ShapeOf } from '../description/description.js';
import { ISO_DATE, dayOf, isRealDay } from '../description/formats/calendar.js';
import { instantSpelling, parseInstant } from '../description/formats/instant.js';
import { faults } from '../errors/field-faults.js';
import { frozenDate } from '../seal/copies.js';
import { convertible, mismatch } from './mismatch.js';
import type { Failed, Reading } from './reading.js';

export function readDate(
  shape: ShapeOf<'date'>,
  value: unknown,
  reading: Reading,
): string | Failed {
  const { min, max, format } = shape;
  const expected = format ? `a date, as ${format.spelling}` : 'a date, as YYYY-MM-DD';
  const text = convertible(value, reading) ?? value;
  if (typeof text !== 'string') return mismatch(value, expected, reading);
  const day = ISO_DATE.test(text) ? text : format?.toIso(text);
  if (day === undefined) return reading.refuse(faults.format('date', expected));
  if (!isRealDay(day)) return reading.refuse(faults.noSuchDate());
  if (min !== undefined && day < dayOf(min)) return reading.refuse(faults.tooEarly(min));
  if (max !== undefined && day > dayOf(max)) return reading.refuse(faults.tooLate(max));
  return day;
}

export function readDateTime(
  { min, max, zone }: ShapeOf<'dateTime'>,
  value: unknown,
  reading: Reading,
): Date | Failed {
  const given = convertible(value, reading) ?? value;
  if (typeof given !== 'string' && !(given instanceof Date)) {
    return mismatch(value, instantSpelling(zone), reading);
  }
  const time = typeof given === 'string' ? parseInstant(given, zone) : given.getTime();
  if (typeof time !== 'number') return reading.refuse(time);
  if (Number.isNaN(time)) return reading.refuse(faults.noSuchDate());
  if (time < min) return reading.refuse(faults.tooEarly(new Date(min).toISOString()));
  if (time > max) return reading.refuse(faults.tooLate(new Date(max).toISOString()));
  return frozenDate(time);
}
