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
import { issues } from '../../errors/field-issues.js';
import { plainValue } from '../../parsers/annotated.js';
import { frozenDate } from '../../seal/frozen-date.js';
import { isDate } from '../../support/built-ins.js';
import type { Mode } from '../mode.js';
import { FAILED, type Validator } from '../context.js';
import { plainLiteral } from './exact-numbers.js';
import { mismatch, misspelled } from './mismatch.js';

export function dateValidator({ min, max, format }: ShapeOf<'date'>, mode: Mode): Validator {
  const expected = `a date, as ${format?.spelling ?? 'YYYY-MM-DD'}`;
  return (value, context) => {
    if (typeof value !== 'string') return mismatch(value, expected, mode, context);
    const day = isIsoDay(value) ? value : respelled(mode.converts ? value.trim() : value, format);
    if (day === undefined) return context.fail(issues.format('date', expected));
    if (!isRealDay(day)) return context.fail(issues.noSuchDate());
    if (min !== undefined && day < dayOf(min)) return context.fail(issues.tooEarly(min));
    if (max !== undefined && day > dayOf(max)) return context.fail(issues.tooLate(max));
    return day;
  };
}

function respelled(text: string, format: DateFormat | undefined): string | undefined {
  return isIsoDay(text) ? text : format?.toIso(text);
}

export function dateTimeValidator(shape: ShapeOf<'dateTime'>, mode: Mode): Validator {
  const { min, max } = shape;
  const validateTime = timeValidator(shape, mode);
  const shown = (bound: number | 'now'): string =>
    bound === 'now' ? bound : new Date(bound).toISOString();
  return (value, context) => {
    const time = validateTime(value, context);
    if (typeof time !== 'number') return FAILED;
    if (time < (min === 'now' ? Date.now() : min)) {
      return context.fail(issues.tooEarly(shown(min)));
    }
    if (time > (max === 'now' ? Date.now() : max)) {
      return context.fail(issues.tooLate(shown(max)));
    }
    return mode.asTime ? time : frozenDate(time);
  };
}

function timeValidator({ zone, format }: ShapeOf<'dateTime'>, mode: Mode): Validator {
  const expected = instantSpelling(zone, format);
  const standard = (text: string): string => (format === 'iso8601' ? fromIso8601(text) : text);
  const spelling = {
    name: 'date-time',
    expected,
    test: (text: string) => RFC_3339.test(standard(text)),
  };
  const unit = isUnix(format) ? format : undefined;
  return (sent, context) => {
    if (typeof sent === 'string') {
      const text = mode.converts ? sent.trim() : sent;
      const time =
        (unit && mode.converts ? fromUnix(text, unit) : undefined) ??
        parseInstant(standard(text), zone);
      if (typeof time === 'number') return time;
      return time.code === 'format'
        ? misspelled(sent, spelling, mode, context)
        : context.fail(time);
    }
    const value = plainValue(sent);
    if (isDate(value)) {
      return Number.isNaN(value.getTime()) ? context.fail(issues.noSuchDate()) : value.getTime();
    }
    const time =
      unit && typeof value === 'number' ? fromUnix(plainLiteral(sent) ?? value, unit) : undefined;
    return time ?? mismatch(value, expected, mode, context);
  };
}
