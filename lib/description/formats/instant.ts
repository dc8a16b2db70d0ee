import { issues } from '../../errors/field-issues.js';
import type { IssueDetail } from '../../errors/issue.js';
import { isRealDay, twoDigitsAt, yearOf } from './calendar.js';
import { DECIMAL } from './decimal.js';
import type { Zone } from './zone.js';

const DAY = String.raw`(\d{4}-\d\d-\d\d)`;
const MINUTE = String.raw`((?:[01]\d|2[0-3]):[0-5]\d)`;
const SECOND = String.raw`:([0-5]\d)(?:\.(\d+))?`;
const OFFSET = String.raw`([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)`;

export const RFC_3339 = new RegExp(`^${DAY}[Tt]${MINUTE}${SECOND}${OFFSET}$`);
export const LOCAL_TIME = new RegExp(`^${DAY}(?:[Tt ]${MINUTE}(?:${SECOND})?)?$`);

export const ISO_8601 = new RegExp(
  String.raw`^(\d{4})-?(\d\d)-?(\d\d)[Tt](\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?` +
    String.raw`(?:[Zz]|([+-]\d\d)(?::?(\d\d))?)$`,
);

// Beyond these, an instant has no RFC 3339 spelling in UTC.
export const FIRST_INSTANT = Date.parse('0000-01-01T00:00:00.000Z');
export const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

/** A spelling that is read beside RFC 3339. */
export type InstantFormat = 'iso8601' | 'unix' | 'unix-ms';

export function isUnix(format: InstantFormat | undefined): format is 'unix' | 'unix-ms' {
  return format === 'unix' || format === 'unix-ms';
}

/** Other spellings of ISO 8601 as RFC 3339. Any other text is given back. */
export function fromIso8601(text: string): string {
  const match = ISO_8601.exec(text);
  if (match === null) return text;
  const [
    ,
    year,
    month,
    day,
    hour,
    minute,
    second = '00',
    fraction = '0',
    hours = '+00',
    minutes = '00',
  ] = match;
  return `${[year, month, day].join('-')}T${[hour, minute, second].join(':')}.${fraction}${hours}:${minutes}`;
}

/** Milliseconds since 1970. By its digits, since multiplying a fraction could lose one. */
export function fromUnix(sent: string | number, format: 'unix' | 'unix-ms'): number | undefined {
  if (typeof sent === 'number' && Number.isInteger(sent)) {
    return sent * (format === 'unix' ? 1000 : 1) + 0;
  }
  if (typeof sent === 'number' && String(sent).includes('e')) return Math.trunc(sent) + 0;
  const [, sign = '', whole, fraction = ''] = DECIMAL.exec(String(sent)) ?? [];
  if (whole === undefined) return undefined;
  return Number(sign + whole + (format === 'unix' ? fraction.slice(0, 3).padEnd(3, '0') : '')) + 0;
}

const SPELLINGS = {
  rfc3339: 'a date and time, as YYYY-MM-DDThh:mm:ss followed by Z or an offset of ±hh:mm',
  iso8601: 'a date and time, as YYYY-MM-DDThh:mm:ss followed by Z or an offset from UTC',
  unix: 'a time, as a number of seconds since 1970',
  'unix-ms': 'a time, as a number of milliseconds since 1970',
};

export function instantSpelling(zone: Zone | undefined, format?: InstantFormat): string {
  const full = SPELLINGS[format ?? 'rfc3339'];
  return zone ? `${full}, or as YYYY-MM-DDThh:mm in ${zone.name}` : full;
}

/** Milliseconds since 1970, or why the text names no one instant. */
export function parseInstant(text: string, zone: Zone | undefined): number | IssueDetail {
  const hasOffset = RFC_3339.test(text);
  if (!hasOffset && !(zone && LOCAL_TIME.test(text))) {
    return issues.format('date-time', instantSpelling(zone));
  }
  if (!isRealDay(text)) return issues.noSuchDate();
  const clock = clockAsUtc(text);
  if (hasOffset || zone === undefined) return clock - offsetIn(text);
  const [instant, other] = zone.instantsAt(clock);
  if (instant === undefined) return issues.skippedTime(zone.name);
  return other === undefined ? instant : issues.repeatedTime(zone.name);
}

const MINUTE_MS = 60_000;
const FOUR_CENTURIES_MS = 146_097 * 24 * 60 * MINUTE_MS;

/** Each part has a fixed place, and may be left out from the minutes on. */
function clockAsUtc(text: string): number {
  // Date.UTC would read the year 99 as 1999, so it is asked about the same day 400 years on.
  const day = Date.UTC(yearOf(text) + 400, twoDigitsAt(text, 5) - 1, twoDigitsAt(text, 8));
  const minutes = text.length < 16 ? 0 : twoDigitsAt(text, 11) * 60 + twoDigitsAt(text, 14);
  const seconds = text[16] === ':' ? twoDigitsAt(text, 17) : 0;
  let time = day - FOUR_CENTURIES_MS + minutes * MINUTE_MS + seconds * 1000;
  for (let at = 20, unit = 100; text[19] === '.' && unit >= 1; at++, unit /= 10) {
    const digit = text.charCodeAt(at) - 0x30;
    if (!(digit >= 0 && digit <= 9)) break;
    time += digit * unit;
  }
  return time;
}

function offsetIn(text: string): number {
  const { length } = text;
  const sign = text[length - 6];
  if (sign !== '+' && sign !== '-') return 0;
  const minutes = twoDigitsAt(text, length - 5) * 60 + twoDigitsAt(text, length - 2);
  return (sign === '-' ? -minutes : minutes) * MINUTE_MS;
}
