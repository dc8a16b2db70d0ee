const REFERENCE = /&(#x|#)?(\w+);/g;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};

export function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(REFERENCE, (reference, radix: string | undefined, name: string) =>
    radix === undefined
      ? (ENTITIES[name] ?? reference)
      : String.fromCodePoint(parseInt(name, radix === '#x' ? 16 : 10)),
  );
}
