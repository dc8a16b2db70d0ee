import { describing } from '../description/description.js';
import { dateFormat, isIsoDay, isRealDay } from '../description/formats/calendar.js';
import {
  FIRST_INSTANT,
  LAST_INSTANT,
  parseInstant,
  type InstantFormat,
} from '../description/formats/instant.js';
import {
  ANY_IP,
  DURATION,
  EMAIL,
  IPV4,
  IPV6,
  UUID,
  type StringFormat,
} from '../description/formats/strings.js';
import { urlFormat } from '../description/formats/url.js';
import { zoneNamed, type Zone } from '../description/formats/zone.js';
import { assertKnownOptions, assertOption, isStringList } from '../errors/options.js';
import { assertNoOptions } from './basic.js';
import { countRange, ordered } from './bounds.js';
import { Field } from './field.js';
import type { Loose } from './types.js';

function formatted(format: StringFormat, none: readonly unknown[] = []): Field<string, string> {
  assertNoOptions(`${format.name}()`, none);
  return new Field(describing({ kind: 'string', format, max: Infinity }));
}

/** An ASCII e-mail address whose domain has a dot. `max` lowers its limit of 254 characters. */
export function email(options: { readonly max?: number } = {}): Field<string, string> {
  assertKnownOptions('email()', options, ['max']);
  const { max } = countRange('email()', options);
  return new Field(describing({ kind: 'string', format: EMAIL, max }));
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

export interface DateTimeOptions<Format = InstantFormat> {
  /** A Date, its text, or `'now'` for the moment of each validation. */
  readonly min?: Date | Loose<'now'>;
  readonly max?: Date | Loose<'now'>;
  /** An IANA zone, in which to read `datetime-local` and date-only values. */
  readonly zone?: string;
  /** A spelling to read beside RFC 3339. */
  readonly format?: Format;
}

/**
 * An instant, as a `Date` whose setters throw. It is read from RFC 3339.
 *
 * @example
 * dateTime({ min: 'now' }) // takes "2030-01-05T10:00:00+01:00"
 */
export function dateTime<Format extends InstantFormat = never>(
  options: DateTimeOptions<Format> = {},
): Field<Date, Date | string | (Format extends 'iso8601' ? never : number)> {
  assertKnownOptions('dateTime()', options, ['min', 'max', 'zone', 'format']);
  const { format } = options;
  assertOption(
    [undefined, 'iso8601', 'unix', 'unix-ms'].includes(format),
    "dateTime(): format must be 'iso8601', 'unix' or 'unix-ms'",
  );
  const zone = options.zone === undefined ? undefined : zoneNamed(options.zone);
  const min = options.min === undefined ? FIRST_INSTANT : instantBound(options.min, zone);
  const max = options.max === undefined ? LAST_INSTANT : instantBound(options.max, zone);
  if (min !== 'now' && max !== 'now') ordered('dateTime()', min, max);
  return new Field(describing({ kind: 'dateTime', min, max, zone, format }));
}

function instantBound(bound: Date | string, zone: Zone | undefined): number | 'now' {
  if (bound === 'now') return bound;
  const time = typeof bound === 'string' ? parseInstant(bound, zone) : Number(bound);
  const sound = typeof time === 'number' && time >= FIRST_INSTANT && time <= LAST_INSTANT;
  assertOption(
    sound,
    'dateTime(): a bound must be a Date, "now", or text such as "2026-01-01T00:00:00Z"',
  );
  return time;
}
