import type { Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { IssueDetail } from '../../errors/issue.js';
import { isIsoDay, isRealDay, twoDigitsAt, yearOf } from './calendar.js';
import type { Zone } from './zone.js';

const DAY = String.raw`(\d{4}-\d\d-\d\d)`;
const MINUTE = String.raw`((?:[01]\d|2[0-3]):[0-5]\d)`;
const SECOND = String.raw`:([0-5]\d)(?:\.(\d+))?`;
const OFFSET = String.raw`([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)`;

export const RFC_3339 = new RegExp(`^${DAY}[Tt]${MINUTE}${SECOND}${OFFSET}$`);
export const LOCAL_TIME = new RegExp(`^${DAY}(?:[Tt ]${MINUTE}(?:${SECOND})?)?$`);

// Beyond these, an instant has no RFC 3339 spelling in UTC.
export const FIRST_INSTANT = Date.parse('0000-01-01T00:00:00.000Z');
export const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

/** A spelling that is read beside RFC 3339. */
export interface InstantSpelling {
  readonly name: 'iso8601' | 'http' | 'unix' | 'unix-ms';
  /** Completes "must be ...". */
  readonly expected: string;
  /** If it is text: what that looks like, and the same as RFC 3339. Other text is given back. */
  readonly text?: { readonly pattern: RegExp; readonly toStandard: (text: string) => string };
  /** If it is a number: the same as milliseconds since 1970. */
  readonly fromNumber?: (sent: string | number) => number | undefined;
}

const AS_RFC_3339 = 'a date and time, as YYYY-MM-DDThh:mm:ss followed by Z or an offset of ±hh:mm';

export function expectedInstant(zone: Zone | undefined, format?: InstantSpelling): Expectation {
  const full = format?.expected ?? AS_RFC_3339;
  const expected = zone ? `${full}, or as YYYY-MM-DDThh:mm in ${zone.name}` : full;
  return { name: 'date-time', expected, example: zone && '2030-12-31 14:30' };
}

/** Milliseconds since 1970, or why the text names no one instant. */
export function parseInstant(text: string, zone: Zone | undefined): number | IssueDetail {
  const hasOffset = RFC_3339.test(text);
  if (!hasOffset && !(zone && LOCAL_TIME.test(text))) {
    return issues.format(expectedInstant(zone));
  }
  if (!isRealDay(text)) return issues.noSuchDate();
  const clock = clockAsUtc(text);
  if (hasOffset || zone === undefined) return clock - offsetIn(text);
  if (isIsoDay(text)) return zone.startOfDay(clock) ?? issues.skippedTime(zone.name);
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
