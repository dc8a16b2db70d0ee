import type { Literal, Params } from '../errors/issue.js';
import { printable, shorten } from '../errors/names.js';
import { once } from '../support/bounded-cache.js';
import { isList } from '../support/plain.js';

const LONGEST_LIST = 300;
const MOST_DECIMALS = 20;
const DECIMAL = /^-?\d+(?:\.\d{1,20})?$/;
const BYTE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

/** Writes an issue's params as a language does. `quoted` has `{text}` in that language's marks. */
export function valueWriter(
  language: string,
  quoted: string,
): (name: string, value: Params[string]) => string {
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
  const instants = once(
    () =>
      new Intl.DateTimeFormat(language, { dateStyle: 'long', timeStyle: 'long', timeZone: 'UTC' }),
  );
  const either = once(() => new Intl.ListFormat(language, { type: 'disjunction' }));
  const both = once(() => new Intl.ListFormat(language, { type: 'conjunction' }));
  const quote = (text: Literal): string =>
    quoted.replace('{text}', () => printable(shorten(String(text))));

  const figure = (value: Literal): string => {
    const text = String(value);
    // Sound: it is a decimal, which Intl writes exactly if it is given as text.
    if (DECIMAL.test(text)) return numbers().format(text as `${number}`);
    if (typeof value !== 'string' || !/^[1-9]\d{3}-\d\d-\d\d/.test(text)) return text;
    return (text.includes('T') ? instants : days)().format(new Date(text));
  };

  return (name, value) => {
    if (isList(value)) {
      const items = value.map(name === 'options' || name === 'fields' ? quote : String);
      return shorten((name === 'fields' ? both : either)().format(items), LONGEST_LIST);
    }
    if (name === 'suggestion' || name === 'name') return quote(value);
    return name === 'maxBytes' ? size(Number(value), language) : figure(value);
  };
}

/** Rounded down, so that a file of the size that is named is taken. */
function size(bytes: number, language: string): string {
  const power = Math.min(Math.floor((String(bytes).length - 1) / 3), BYTE_UNITS.length - 1);
  const amount = Math.floor((bytes * 10) / 1000 ** power) / 10;
  return amount.toLocaleString(language, { style: 'unit', unit: BYTE_UNITS[power] });
}
