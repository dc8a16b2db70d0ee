import { MOST_LISTED } from '../description/shown-params.js';
import type { Literal, Params } from '../errors/issue.js';
import { printable, shorten } from '../errors/names.js';
import { boundedCache, once } from '../support/bounded-cache.js';
import { isList } from '../support/plain.js';
import { kindOf } from './media-kinds.js';
import type { Sentences } from './sentences.js';

const LONGEST_LIST = 300;
const MOST_DECIMALS = 20;
const MOST_ZONES = 16;
const DECIMAL = /^-?\d+(?:\.\d{1,20})?$/;
const BYTE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

/** Writes one of an issue's params. An instant is written in `zone`. */
type ValueWriter = (name: string, value: Params[string], zone?: string) => string;

/** Writes values as a language does. */
export function valueWriter(language: string, sentences: Sentences): ValueWriter {
  const numbers = once(
    // With no separator in four digits, which are often a year.
    () =>
      new Intl.NumberFormat(language, {
        maximumFractionDigits: MOST_DECIMALS,
        useGrouping: 'min2',
      }),
  );
  const days = once(
    () => new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone: 'UTC' }),
  );
  const instants = boundedCache(
    MOST_ZONES,
    (timeZone) =>
      new Intl.DateTimeFormat(language, { dateStyle: 'long', timeStyle: 'long', timeZone }),
  );
  const either = once(() => new Intl.ListFormat(language, { type: 'disjunction' }));
  const both = once(() => new Intl.ListFormat(language, { type: 'conjunction' }));
  const quote = (text: Literal): string =>
    sentences.quoted.replace('{text}', () => printable(shorten(String(text))));

  const figure = (value: Literal, zone: string): string => {
    const text = String(value);
    // Sound: it is a decimal, which Intl writes exactly if it is given as text.
    if (DECIMAL.test(text)) return numbers().format(text as `${number}`);
    if (typeof value !== 'string' || !/^[1-9]\d{3}-\d\d-\d\d/.test(text)) return text;
    const date = (text.includes('T') ? instants(zone) : days()).format(new Date(text));
    return date.replace(/^1(?=\s)/, (day) => sentences.first_of_month ?? day);
  };

  const item = (name: string, value: Literal): string => {
    if (name === 'options' || name === 'fields') return quote(value);
    const text = String(value);
    return text.includes('/') ? kindOf(text, sentences.kinds) : text;
  };

  return (name, value, zone = 'UTC') => {
    if (isList(value)) {
      const items = new Set(value.slice(0, MOST_LISTED).map((one) => item(name, one)));
      return shorten((name === 'fields' ? both : either)().format(items), LONGEST_LIST);
    }
    if (name === 'suggestion' || name === 'name') return quote(value);
    return name === 'maxBytes' ? size(Number(value), language) : figure(value, zone);
  };
}

/** Rounded down, so that a file of the size that is named is taken. */
function size(bytes: number, language: string): string {
  const power = Math.min(Math.floor((String(bytes).length - 1) / 3), BYTE_UNITS.length - 1);
  const amount = Math.floor((bytes * 10) / 1000 ** power) / 10;
  // The short name of a byte is English in some languages, and has no plural in others.
  const unitDisplay = power === 0 ? 'long' : 'short';
  return amount.toLocaleString(language, { style: 'unit', unit: BYTE_UNITS[power], unitDisplay });
}
