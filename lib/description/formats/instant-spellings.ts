import { once } from '../../support/bounded-cache.js';
import { isRealDay } from './calendar.js';
import { DECIMAL } from './decimal.js';
import type { InstantSpelling } from './instant.js';

export type InstantFormat = InstantSpelling['name'];

const iso8601 = /* @__PURE__ */ once(
  () =>
    new RegExp(
      String.raw`^(\d{4})-?(\d\d)-?(\d\d)[Tt](\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?` +
        String.raw`(?:[Zz]|([+-]\d\d)(?::?(\d\d))?)$`,
    ),
);

/** Other spellings of ISO 8601 as RFC 3339. Any other text is given back. */
function fromIso8601(text: string): string {
  const match = iso8601().exec(text);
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

const MONTH = '(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const WEEKDAY = '(Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const CLOCK = '(\\d\\d:\\d\\d:\\d\\d)';

/** RFC 9110 has a recipient read two obsolete spellings too: RFC 850's, and that of asctime(). */
const httpDate = /* @__PURE__ */ once(
  () =>
    new RegExp(
      String.raw`^${WEEKDAY}(?:[a-z]*, (\d\d)[ -]${MONTH}[ -](\d{4}|\d\d) ${CLOCK} GMT| ${MONTH} ([ \d]\d) ${CLOCK} (\d{4}))$`,
    ),
);

/** An HTTP date as RFC 3339. Any other text, or one whose weekday is wrong, is given back. */
function fromHttpDate(text: string): string {
  const match = httpDate().exec(text);
  if (match === null) return text;
  const order = match[2] === undefined ? [7, 6, 9, 8] : [2, 3, 4, 5];
  const [day = '', month = '', spelledYear = '', clock = ''] = order.map((group) => match[group]);
  // Two digits are the latest such year that is at most fifty years ahead.
  const latest = new Date().getUTCFullYear() + 50;
  const year =
    spelledYear.length === 4
      ? spelledYear
      : String(latest - ((latest - Number(spelledYear)) % 100));
  const iso = `${year}-${String((MONTH.indexOf(month) + 3) / 4).padStart(2, '0')}-${day.replace(' ', '0')}`;
  const contradicts = isRealDay(iso) && !new Date(iso).toUTCString().startsWith(text.slice(0, 3));
  return contradicts ? text : `${iso}T${clock}Z`;
}

/** Milliseconds since 1970. By its digits, since multiplying a fraction could lose one. */
function fromUnix(sent: string | number, format: 'unix' | 'unix-ms'): number | undefined {
  if (typeof sent === 'number' && Number.isInteger(sent)) {
    return sent * (format === 'unix' ? 1000 : 1) + 0;
  }
  if (typeof sent === 'number' && String(sent).includes('e')) return Math.trunc(sent) + 0;
  const [, sign = '', whole, fraction = ''] = DECIMAL.exec(String(sent)) ?? [];
  if (whole === undefined) return undefined;
  return Number(sign + whole + (format === 'unix' ? fraction.slice(0, 3).padEnd(3, '0') : '')) + 0;
}

export function spellingNamed(name: InstantFormat): InstantSpelling {
  if (name === 'iso8601') {
    const expected = 'a date and time, as YYYY-MM-DDThh:mm:ss followed by Z or an offset from UTC';
    return { name, expected, text: { pattern: iso8601(), toStandard: fromIso8601 } };
  }
  if (name === 'http') {
    const expected = 'an HTTP date, such as Mon, 01 Mar 2027 10:00:00 GMT';
    return { name, expected, text: { pattern: httpDate(), toStandard: fromHttpDate } };
  }
  const expected = `a time, as a number of ${name === 'unix' ? '' : 'milli'}seconds since 1970`;
  return { name, expected, fromNumber: (sent) => fromUnix(sent, name) };
}
