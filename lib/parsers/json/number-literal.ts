const PARTS = /^[+-]?(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** A double keeps any decimal literal with this many significant digits. */
export const SAFE_DIGITS = 15;

/** A literal's significant digits, and the power of ten just above the first of them. */
export function significand(literal: string): { digits: string; magnitude: number } {
  const [, whole = '', fraction = '', exponent = '0'] = PARTS.exec(literal) ?? [];
  const all = whole + fraction;
  const start = all.search(/[1-9]/);
  if (start === -1) return { digits: '', magnitude: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return { digits: all.slice(start, end), magnitude: whole.length - start + Number(exponent) };
}

/** The same number as plain digits, with no spare zero. The exponent must be small. */
export function withoutExponent(literal: string): string {
  const { digits, magnitude } = significand(literal);
  if (digits === '') return '0';
  const minus = literal.startsWith('-') ? '-' : '';
  if (magnitude <= 0) return `${minus}0.${'0'.repeat(-magnitude)}${digits}`;
  if (magnitude >= digits.length) return minus + digits.padEnd(magnitude, '0');
  return `${minus}${digits.slice(0, magnitude)}.${digits.slice(magnitude)}`;
}

/** Whether `value`, written out again, is another number than the literal it was read from. */
export function wasRounded(literal: string, value: number): boolean {
  if (!Number.isFinite(value)) return true;
  if (String(value) === literal) return false;
  const sent = significand(literal);
  const kept = significand(String(value));
  return sent.digits !== kept.digits || sent.magnitude !== kept.magnitude;
}
