import { describing } from '../description/description.js';
import { dateFormat, isIsoDay, isRealDay } from '../description/formats/calendar.js';
import { parseInstant } from '../description/formats/instant.js';
import { ANY_IP, DURATION, EMAIL, IPV4, IPV6, UUID } from '../description/formats/strings.js';
import type { StringFormat } from '../description/formats/strings.js';
import { urlFormat } from '../description/formats/url.js';
import { zoneNamed, type Zone } from '../description/formats/zone.js';
import { assertKnownOptions, assertOption, isStringList } from '../errors/options.js';
import { assertNoOptions } from './basic.js';
import { ordered } from './bounds.js';
import { Field } from './field.js';
import type { Loose } from './types.js';

function formatted(format: StringFormat, none: readonly unknown[] = []): Field<string, string> {
  assertNoOptions(`${format.name}()`, none);
  return new Field(describing({ kind: 'string', format }));
}

/** An ASCII e-mail address whose domain has a dot. */
export function email(...none: []): Field<string, string> {
  return formatted(EMAIL, none);
}

/** A UUID of any version, in either case. */
export function uuid(...none: []): Field<string, string> {
  return formatted(UUID, none);
}

/** An ISO 8601 duration, such as `PT1H30M`. */
export function duration(...none: []): Field<string, string> {
  return formatted(DURATION, none);
}

/** An absolute URL, kept as it was sent. By default its protocol is http or https. */
export function url(
  options: { readonly protocols?: readonly string[] } = {},
): Field<string, string> {
  assertKnownOptions('url()', options, ['protocols']);
  const { protocols = ['http', 'https'] } = options;
  const sound =
    isStringList(protocols) && protocols.every((name) => /^[a-z][\da-z+.-]*:?$/i.test(name));
  assertOption(sound && protocols.length > 0, 'url(): protocols must list names, such as "https"');
  return formatted(urlFormat(protocols.map((name) => name.toLowerCase().replace(':', ''))));
}

/** An IP address, by default of either version. */
export function ip(options: { readonly version?: 4 | 6 } = {}): Field<string, string> {
  assertKnownOptions('ip()', options, ['version']);
  const { version } = options;
  assertOption([undefined, 4, 6].includes(version), 'ip(): version must be 4 or 6');
  return formatted(version === undefined ? ANY_IP : version === 4 ? IPV4 : IPV6);
}

export interface DateOptions {
  /** `YYYY-MM-DD`, or `'today'` for the current day in UTC. */
  readonly min?: Loose<'today'>;
  readonly max?: Loose<'today'>;
  /** Another spelling to read, made of YYYY, MM or M, and DD or D. */
  readonly format?: string;
}

/** A real calendar day, as `YYYY-MM-DD`. */
export function date(options: DateOptions = {}): Field<string, string> {
  assertKnownOptions('date()', options, ['min', 'max', 'format']);
  const { min, max } = options;
  for (const bound of [min, max]) {
    const sound = bound === undefined || bound === 'today' || (isIsoDay(bound) && isRealDay(bound));
    assertOption(sound, "date(): a bound must be a day as YYYY-MM-DD, or 'today'");
  }
  if (min !== 'today' && max !== 'today') ordered('date()', min ?? '0', max ?? 'A');
  const format = options.format === undefined ? undefined : dateFormat(options.format);
  return new Field(describing({ kind: 'date', min, max, format }));
}

export interface DateTimeOptions {
  readonly min?: Date | string;
  readonly max?: Date | string;
  /** An IANA zone, in which to read `datetime-local` and date-only values. */
  readonly zone?: string;
}

// Beyond these, an instant has no RFC 3339 spelling in UTC.
export const FIRST_INSTANT = Date.parse('0000-01-01T00:00:00.000Z');
export const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

/** An instant, as a `Date` whose setters throw. It is read from RFC 3339. */
export function dateTime(options: DateTimeOptions = {}): Field<Date, Date | string> {
  assertKnownOptions('dateTime()', options, ['min', 'max', 'zone']);
  const zone = options.zone === undefined ? undefined : zoneNamed(options.zone);
  const min = options.min === undefined ? FIRST_INSTANT : instantBound(options.min, zone);
  const max = options.max === undefined ? LAST_INSTANT : instantBound(options.max, zone);
  return new Field(describing({ kind: 'dateTime', ...ordered('dateTime()', min, max), zone }));
}

function instantBound(bound: Date | string, zone: Zone | undefined): number {
  const time = typeof bound === 'string' ? parseInstant(bound, zone) : Number(bound);
  const sound = typeof time === 'number' && time >= FIRST_INSTANT && time <= LAST_INSTANT;
  assertOption(sound, 'dateTime(): a bound must be a Date, or text such as "2026-01-01T00:00:00Z"');
  return time;
}
