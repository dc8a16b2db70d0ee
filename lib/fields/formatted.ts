import { describing } from '../description/description.js';
import { dateFormat, isIsoDay, isRealDay, timeOfDay } from '../description/formats/calendar.js';
import { spellingNamed, type InstantFormat } from '../description/formats/instant-spellings.js';
import { FIRST_INSTANT, LAST_INSTANT, parseInstant } from '../description/formats/instant.js';
import {
  durationFormat,
  emailFormat,
  internationalEmailFormat,
  ipFormat,
  ipv4Format,
  ipv6Format,
  uuidFormat,
  type StringFormat,
} from '../description/formats/strings.js';
import { urlFormat, withDomain } from '../description/formats/url.js';
import { zoneNamed, type Zone } from '../description/formats/zone.js';
import { assertKnownOptions, assertOption, isStringList } from '../errors/options.js';
import { assertNoOptions } from './basic.js';
import { countRange, ordered, patternFrom } from './bounds.js';
import { Field } from './field.js';
import type { TextOptions } from './text.js';
import type { Loose } from './types.js';

function formatted(format: StringFormat, none: readonly unknown[] = []): Field<string, string> {
  assertNoOptions(`${format.name}()`, none);
  return new Field(describing({ kind: 'string', format, max: Infinity, pattern: undefined }));
}

/**
 * An e-mail address whose domain has a dot. It is ASCII, unless `international` takes letters of any
 * script. `max` lowers its limit of 254 characters.
 */
export function email(
  options: { readonly max?: number; readonly international?: boolean } = {},
): Field<string, string> {
  assertKnownOptions('email()', options, ['max', 'international']);
  const { international = false } = options;
  assertOption(typeof international === 'boolean', 'email(): international must be true or false');
  const { max } = countRange('email()', options);
  const format = international ? internationalEmailFormat() : emailFormat();
  return new Field(describing({ kind: 'string', format, max, pattern: undefined }));
}

/** A UUID of any version, in either case. */
export function uuid(...none: []): Field<string, string> {
  return formatted(uuidFormat(), none);
}

/** An ISO 8601 duration, such as `PT1H30M`. */
export function duration(...none: []): Field<string, string> {
  return formatted(durationFormat(), none);
}

export interface UrlOptions extends Pick<TextOptions, 'max' | 'pattern'> {
  /** Default: http and https. */
  readonly protocols?: readonly string[];
  /** With `'domain'`, the host must be a well-formed domain name with a dot, in any script. */
  readonly host?: 'any' | 'domain';
}

/** An absolute URL, kept as it was sent. By default its protocol is http or https. */
export function url(options: UrlOptions = {}): Field<string, string> {
  assertKnownOptions('url()', options, ['protocols', 'host', 'max', 'pattern']);
  const { protocols = ['http', 'https'], host = 'any' } = options;
  assertOption(['any', 'domain'].includes(host), "url(): host must be 'any' or 'domain'");
  const sound =
    isStringList(protocols) && protocols.every((name) => /^[a-z][\da-z+.-]*:?$/i.test(name));
  assertOption(sound && protocols.length > 0, 'url(): protocols must list names, such as "https"');
  const anyUrl = urlFormat(protocols.map((name) => name.toLowerCase().replace(':', '')));
  const format = host === 'domain' ? withDomain(anyUrl) : anyUrl;
  const { max } = countRange('url()', options);
  const pattern = patternFrom('url()', options.pattern);
  return new Field(describing({ kind: 'string', format, max, pattern }));
}

/** An IP address, by default of either version. */
export function ip(options: { readonly version?: 4 | 6 } = {}): Field<string, string> {
  assertKnownOptions('ip()', options, ['version']);
  const { version } = options;
  assertOption([undefined, 4, 6].includes(version), 'ip(): version must be 4 or 6');
  return formatted((version === undefined ? ipFormat : version === 4 ? ipv4Format : ipv6Format)());
}

export interface DateOptions {
  /** `YYYY-MM-DD`, or `'today'` for the current day in `zone`. */
  readonly min?: Loose<'today'>;
  readonly max?: Loose<'today'>;
  /** Another spelling to read, made of YYYY, MM or M, and DD or D. */
  readonly format?: string;
  /** The IANA zone that says which day is today. Default: UTC. */
  readonly zone?: string;
  /** With `'ignore'`, `2017-11-13+01:00` gives the day as it was written. */
  readonly offset?: 'reject' | 'ignore';
}

function ignoresOffset(owner: string, { offset }: Pick<DateOptions, 'offset'>): boolean {
  assertOption(
    [undefined, 'reject', 'ignore'].includes(offset),
    `${owner}: offset must be 'reject' or 'ignore'`,
  );
  return offset === 'ignore';
}

/** A real calendar day, as `YYYY-MM-DD`. */
export function date(options: DateOptions = {}): Field<string, string> {
  assertKnownOptions('date()', options, ['min', 'max', 'format', 'zone', 'offset']);
  const { min, max } = options;
  for (const bound of [min, max]) {
    const sound = bound === undefined || bound === 'today' || (isIsoDay(bound) && isRealDay(bound));
    assertOption(sound, "date(): a bound must be a day as YYYY-MM-DD, or 'today'");
  }
  if (min !== 'today' && max !== 'today') ordered('date()', min ?? '0', max ?? 'A');
  const format = options.format === undefined ? undefined : dateFormat(options.format);
  const zone = options.zone === undefined ? undefined : zoneNamed(options.zone);
  return new Field(
    describing({
      kind: 'date',
      min,
      max,
      format,
      zone,
      ignoresOffset: ignoresOffset('date()', options),
    }),
  );
}

/**
 * A time of day, as `HH:MM:SS`. The seconds may be left out, as `<input type="time">` does.
 *
 * @example
 * time({ min: '09:00', max: '17:30' }) // "09:30" gives '09:30:00'
 */
export function time(
  options: { readonly min?: string; readonly max?: string } & Pick<DateOptions, 'offset'> = {},
): Field<string, string> {
  assertKnownOptions('time()', options, ['min', 'max', 'offset']);
  const [min, max] = [options.min ?? '00:00', options.max ?? '23:59:59'].map(timeOfDay);
  assertOption(
    min !== undefined && max !== undefined,
    'time(): a bound must be a time such as "09:30"',
  );
  return new Field(
    describing({
      kind: 'time',
      ...ordered('time()', min, max),
      ignoresOffset: ignoresOffset('time()', options),
    }),
  );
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
): Field<Date, Date | string | (Format extends 'iso8601' | 'http' ? never : number)> {
  assertKnownOptions('dateTime()', options, ['min', 'max', 'zone', 'format']);
  const { format } = options;
  assertOption(
    [undefined, 'iso8601', 'http', 'unix', 'unix-ms'].includes(format),
    "dateTime(): format must be 'iso8601', 'http', 'unix' or 'unix-ms'",
  );
  const zone = options.zone === undefined ? undefined : zoneNamed(options.zone);
  const min = options.min === undefined ? FIRST_INSTANT : instantBound(options.min, zone);
  const max = options.max === undefined ? LAST_INSTANT : instantBound(options.max, zone);
  if (min !== 'now' && max !== 'now') ordered('dateTime()', min, max);
  return new Field(
    describing({ kind: 'dateTime', min, max, zone, format: format && spellingNamed(format) }),
  );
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
