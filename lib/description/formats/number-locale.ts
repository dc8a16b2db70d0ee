import { SpecError } from '../../errors/programmer-errors.js';

/** How people write numbers in one locale. */
export interface NumberLocale {
  readonly point: string;
  /** Such as "1.234.567,5". */
  readonly example: string;
  /** The number with ASCII digits, "." and no grouping; undefined if the locale has no such spelling. */
  readonly plain: (text: string) => string | undefined;
}

/** People type whichever of these their keyboard has. */
const ALIKE = [' \u00a0\u202f', "'\u2019"];
const DIRECTION_MARKS = /[\u061c\u200e\u200f]/g;

const FULL_WIDTH = /[\u3000-\u3002\u30fc\uff01-\uff5e]/g;
/** What the keys for a space, a comma, a point and a minus type in Japanese and Chinese. */
const IDEOGRAPHIC: Readonly<Record<string, string>> = {
  '\u3000': ' ',
  '、': ',',
  '。': '.',
  ー: '-',
};

/** Not NFKC, which would also read "2²" as 22. */
function halfWidth(sign: string): string {
  return IDEOGRAPHIC[sign] ?? String.fromCharCode(sign.charCodeAt(0) - 0xfee0);
}

export function numberLocale(name: string): NumberLocale {
  const formatter = formatterFor(name);
  const parts = formatter.formatToParts(1234567890.5);
  const part = (type: string): string => parts.find((one) => one.type === type)?.value ?? '';
  const [point, group] = [part('decimal'), part('group')];
  const separator = `[${ALIKE.find((signs) => signs.includes(group)) ?? group}]`;
  // India groups the last three digits, and then by twos.
  const [last = 3, others = 3] = parts
    .filter(({ type }) => type === 'integer')
    .map(({ value }) => Array.from(value).length)
    .reverse();
  const grouped = String.raw`[1-9]\d{0,${others - 1}}(?:${separator}\d{${others}})*${separator}\d{${last}}`;
  // Where "." does not group digits, it can only be meant as the decimal mark.
  const points = group === '.' ? point : `${point}.`;
  const pattern = new RegExp(
    String.raw`^([+\u2212-]?)(\d*|${grouped})(?:[${points}](\d+))?([eE][+-]?\d+)?$`,
  );
  const digits = Array.from({ length: 10 }, (_, digit) => formatter.format(digit));
  const toAscii = (sign: string): string =>
    digits.includes(sign) ? String(digits.indexOf(sign)) : sign;

  const plain = (typed: string): string | undefined => {
    // In Chinese this comma only separates the items of a list.
    if (typed.includes('、') && !/^ja\b/i.test(name)) return undefined;
    const text = typed.replace(FULL_WIDTH, halfWidth);
    const ascii = digits[0] === '0' ? text : text.replace(/\p{Nd}/gu, toAscii);
    const [, sign = '', whole = '', fraction, exponent = ''] =
      pattern.exec(ascii.replace(DIRECTION_MARKS, '')) ?? [];
    if (whole === '' && fraction === undefined) return undefined;
    const start = sign.replace('\u2212', '-') + (whole.replace(/\D/g, '') || '0');
    return (fraction === undefined ? start : `${start}.${fraction}`) + exponent;
  };
  return { point, example: formatter.format(1234567.5), plain };
}

function formatterFor(name: string): Intl.NumberFormat {
  try {
    // For a locale that it lacks, Intl would use the machine's own.
    if (Intl.NumberFormat.supportedLocalesOf([name]).length > 0) return new Intl.NumberFormat(name);
  } catch {
    // The name is malformed, which the same message covers.
  }
  throw new SpecError(`"${name}" is not a locale that this runtime knows, such as "de" or "en-US"`);
}

/** A number in plain notation, as the locale writes it. */
export function inLocale(plain: string, locale: Pick<NumberLocale, 'point'> | undefined): string {
  return locale ? plain.replace('.', locale.point) : plain;
}
