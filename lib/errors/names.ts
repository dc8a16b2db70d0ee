import type { Path } from './issue.js';

const LONGEST_NAME = 64;
const BEYOND_PRINTABLE_ASCII = /[^ -~]/;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function shorten(text: string, longest: number = LONGEST_NAME): string {
  return text.length <= longest ? text : `${text.slice(0, longest - 1).toWellFormed()}…`;
}

/** Spells out the characters that could end a log line, reorder it or steer a terminal. */
export function printable(text: string): string {
  if (!BEYOND_PRINTABLE_ASCII.test(text)) return text;
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A submitted name, made fit for a message. */
export function quoted(name: string): string {
  return `"${printable(shorten(name))}"`;
}

export function dotted(path: Path): string {
  return printable(path.length === 1 ? String(path[0]) : path.join('.'));
}

/** A JSON Pointer in the fragment form that RFC 9457's examples use. */
export function pointer(path: Path): string {
  let spelled = '#';
  for (const key of path) {
    const step = String(key);
    const escaped = /^\w*$/.test(step)
      ? step
      : encodeURIComponent(step.replaceAll('~', '~0').replaceAll('/', '~1').toWellFormed());
    spelled += `/${escaped}`;
  }
  return spelled;
}

/** The name that a form's input has: `address[city]`. */
export function inputName([first, ...rest]: Path): string {
  return `${first ?? ''}${rest.map((key) => `[${key}]`).join('')}`;
}

export function pathOfPointer(spelled: string): Path {
  const steps = spelled.split('/').slice(1).map(decodeURIComponent);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}
