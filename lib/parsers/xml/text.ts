import { quoted } from '../../errors/names.js';
import { isList, isPlainObject, own } from '../../support/plain.js';
import { TEXT_KEY } from '../tree.js';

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

export function isSpace(text: unknown): boolean {
  return typeof text === 'string' && !/[^ \t\r\n]/.test(text);
}

/** An element that mixes text with elements has the runs of its text as a list. */
export function isMixed(value: unknown): boolean {
  return isPlainObject(value) && isList(own(value, TEXT_KEY));
}

export function mixedText(name: string): string {
  return `The element ${quoted(name)} mixes text with elements`;
}
