export type Lines = 'one' | 'many';

/** As the inside of a character class: the control characters that such text may not hold. */
export const FORBIDDEN: Readonly<Record<Lines, string>> = {
  one: String.raw`\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029`,
  many: String.raw`\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f`,
};
