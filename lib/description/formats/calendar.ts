import { assertOption } from '../../errors/options.js';
import type { Zone } from './zone.js';

/** Whether the text looks like `YYYY-MM-DD`. Starting a RegExp would cost more than this loop. */
export function isIsoDay(text: string): boolean {
  if (text.length !== 10) return false;
  for (let at = 0; at < 10; at++) {
    const code = text.charCodeAt(at);
    if (at === 4 || at === 7 ? code !== 0x2d : code < 0x30 || code > 0x39) return false;
  }
  return true;
}

/** Another spelling of a date, such as `DD.MM.YYYY`. */
export interface DateFormat {
  readonly spelling: string;
  /** A pattern for JSON Schema, without named groups. */
  readonly source: string;
  /** Gives `YYYY-MM-DD`, which may still be no real day. */
  readonly toIso: (text: string) => string | undefined;
}

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function twoDigitsAt(text: string, at: number): number {
  return (text.charCodeAt(at) - 0x30) * 10 + text.charCodeAt(at + 1) - 0x30;
}

export function yearOf(text: string): number {
  return twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
}

/** The text must start with `YYYY-MM-DD`. */
export function isRealDay(text: string): boolean {
  const month = twoDigitsAt(text, 5);
  const day = twoDigitsAt(text, 8);
  if (month !== 2 || day !== 29) return day >= 1 && day <= (MONTH_LENGTHS[month - 1] ?? 0);
  const year = yearOf(text);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** A date bound as `YYYY-MM-DD`. Today is the day in the zone, or in UTC. */
export function dayOf(bound: string, zone: Zone | undefined): string {
  if (bound !== 'today') return bound;
  const now = Date.now();
  return new Date(now + (zone?.offsetAt(now) ?? 0)).toISOString().slice(0, 10);
}

/** Browsers and databases may add a fraction. One that is not zero would be lost. */
export const TIME_OF_DAY = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.0+)?)?$/;

/** What xs:date and xs:time may end in. */
export const OFFSET = /(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))$/;

/** As `HH:MM:SS`. */
export function timeOfDay(text: string): string | undefined {
  return TIME_OF_DAY.test(text) ? `${text}:00`.slice(0, 8) : undefined;
}

export function dateFormat(spelling: string): DateFormat {
  const pieces = spelling.split(/(YYYY|MM?|DD?)/);
  const tokens = pieces.filter((_, index) => index % 2 === 1);
  const order = tokens.map((token) => token.charAt(0));
  assertOption(
    order.toSorted().join('') === 'DMY' && !/Y/.test(spelling.replace('YYYY', '')),
    'A date format needs YYYY, MM or M, and DD or D, once each',
  );
  // ISO dates are always read as well, so no other spelling may look like one.
  const likeIso = /^YYYY-DD?-MM?$/.test(spelling);
  const runTogether = /(?<![MD])(?:MD|DM)(?![MD])|^[MD]YYYY[MD]$/.test(spelling);
  assertOption(!likeIso && !runTogether, `The date format "${spelling}" could be read in two ways`);
  const source = pieces
    .map((piece, index) => {
      if (index % 2 === 0) return piece.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&');
      return piece.length === 1 ? String.raw`(\d{1,2})` : String.raw`(\d{${piece.length}})`;
    })
    .join('');
  const pattern = new RegExp(`^${source}$`);
  const toIso = (text: string): string | undefined => {
    const match = pattern.exec(text);
    const part = (letter: string): string => match?.[order.indexOf(letter) + 1] ?? '';
    return match ? ['Y', 'M', 'D'].map((name) => part(name).padStart(2, '0')).join('-') : undefined;
  };
  return { spelling, source: pattern.source, toIso };
}
