export const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;

/** Without a plus, leading zeros, or a minus before zero. */
export function withNormalStart(text: string): string {
  const minus = text.startsWith('-') && /[1-9]/.test(text) ? '-' : '';
  return minus + text.replace(/^[+-]?0*(?=\d)/, '');
}

/** xs:decimal may have spare zeros, and no digits on one side of its point. */
export function fromXsDecimal(text: string, scale = Infinity): string {
  const [, sign, whole, fraction = ''] = /^([+-]?)(?=\.?\d)(\d*)\.(\d*)$/.exec(text) ?? [];
  if (sign === undefined) return text;
  const places = /[1-9]/.test(fraction.slice(scale)) ? fraction : fraction.slice(0, scale);
  return `${sign}${whole || '0'}${places && `.${places}`}`;
}

/** Compares two decimals with normal starts, digit by digit, since one may have a million. */
export function isBelow(one: string, other: string): boolean {
  const isNegative = one.startsWith('-');
  if (isNegative !== other.startsWith('-')) return isNegative;
  return isNegative ? isSmaller(other, one) : isSmaller(one, other);
}

function isSmaller(one: string, other: string): boolean {
  const point = pointIn(one);
  if (point !== pointIn(other)) return point < pointIn(other);
  // As text, "1.5" is below "1.50".
  return one < other && !(other.startsWith(one) && /^[.0]*$/.test(other.slice(one.length)));
}

function pointIn(decimal: string): number {
  const point = decimal.indexOf('.');
  return point === -1 ? decimal.length : point;
}
