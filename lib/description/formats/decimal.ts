export const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;

/** Without a plus, leading zeros, or a minus before zero. */
export function withNormalStart(text: string): string {
  const minus = text.startsWith('-') && /[1-9]/.test(text) ? '-' : '';
  return minus + text.replace(/^[+-]?0*(?=\d)/, '');
}

/** Compares two decimals with normal starts, digit by digit, since one may have a million. */
export function isBelow(one: string, other: string): boolean {
  const isNegative = one.startsWith('-');
  if (isNegative !== other.startsWith('-')) return isNegative;
  return isNegative ? isSmaller(other, one) : isSmaller(one, other);
}

function isSmaller(one: string, other: string): boolean {
  const [whole = '', fraction = ''] = one.split('.');
  const [otherWhole = '', otherFraction = ''] = other.split('.');
  if (whole.length !== otherWhole.length) return whole.length < otherWhole.length;
  if (whole !== otherWhole) return whole < otherWhole;
  return fraction.padEnd(otherFraction.length, '0') < otherFraction.padEnd(fraction.length, '0');
}
