import type { ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import type { Mode } from '../mode.js';
import type { Reader } from '../reading.js';

/** Gives `read` the plain spelling of a number that a person has typed. */
export function localized(
  { kind, locale }: ShapeOf<'integer' | 'number' | 'decimal'>,
  mode: Mode,
  read: Reader,
): Reader {
  if (locale === undefined || !mode.converts) return read;
  const [whole = ''] = locale.example.split(locale.point);
  const expected =
    kind === 'integer' ? `a whole number, such as ${whole}` : `a number, such as ${locale.example}`;
  const unfit = { integer: /[.e]/i, decimal: /e/i, number: undefined }[kind];
  return (value, reading) => {
    if (typeof value !== 'string') return read(value, reading);
    const plain = locale.plain(value.trim());
    if (plain === undefined || unfit?.test(plain)) {
      return reading.refuse(faults.format(kind, expected));
    }
    return read(plain, reading);
  };
}
