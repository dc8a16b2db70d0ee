import { parseCookie } from 'cookie/dist/index.js';
import type { Values } from '../description/description.js';
import { readingFrom } from '../errors/input-error.js';
import { percentDecode } from '../parsers/percent.js';
import { headerText } from '../parsers/utf-8.js';
import { interned } from '../support/bounded-cache.js';
import { isHeaders } from '../support/built-ins.js';
import { isList, own } from '../support/plain.js';
import type { RequestSources } from './sources.js';

type Getter = (sources: RequestSources) => unknown;

const AS_SENT = { decode: (raw: string) => raw };

const NO_SPELLINGS: readonly string[] = [];
const COOKIE = ['cookie'];
const MOST_DASHES = 3;

export function headerKey(name: string): string {
  return name.toLowerCase().replaceAll('_', '-');
}

/** Two spellings of one header are two values, so that neither can shadow the other. */
function valueIn(
  headers: RequestSources['header'],
  wanted: string,
  spellings = NO_SPELLINGS,
): unknown {
  if (headers === undefined) return undefined;
  let found: unknown;
  if (Symbol.iterator in headers) {
    if (spellings.length > 0 && isHeaders(headers)) {
      for (const name of spellings) found = both(found, headers.get(name));
      return found;
    }
    for (const [key, value] of headers) if (isSpelling(key, wanted)) found = both(found, value);
  } else {
    for (const key in headers) {
      if (isSpelling(key, wanted) && Object.hasOwn(headers, key)) found = both(found, headers[key]);
    }
  }
  return single(found);
}

/** Asking a Headers for each costs far less than listing it. Empty if there are many, or it would throw. */
function spellingsOf(key: string): readonly string[] {
  const [first = '', ...words] = key.split('-');
  if (words.length > MOST_DASHES || !/^[\w-]+$/.test(key)) return NO_SPELLINGS;
  return words.reduce(
    (starts, word) => starts.flatMap((start) => [`${start}-${word}`, `${start}_${word}`]),
    [first],
  );
}

function isSpelling(key: string, wanted: string): boolean {
  if (key.length !== wanted.length) return false;
  if (key === wanted) return true;
  // Most keys of the same length differ at once, and need not be converted.
  const mayStartAlike =
    (key.charCodeAt(0) | 0x20) === (wanted.charCodeAt(0) | 0x20) || wanted.startsWith('-');
  return mayStartAlike && headerKey(key) === wanted;
}

function both(earlier: unknown, value: unknown): unknown {
  if (earlier === undefined || value === undefined || value === null) {
    return earlier ?? value ?? undefined;
  }
  return [earlier, value].flat();
}

/** Some frameworks give every value as a list. */
export function single(value: unknown): unknown {
  return isList(value) && value.length <= 1 ? value[0] : value;
}

export function headerGetter(name: string): Getter {
  const wanted = interned(headerKey(name));
  const spellings = spellingsOf(wanted);
  const decoded = (value: unknown): unknown =>
    typeof value === 'string' ? headerText(value) : value;
  return ({ header }) => {
    const value = valueIn(header, wanted, spellings);
    return isList(value) ? value.map(decoded) : decoded(value);
  };
}

export function cookieGetter(name: string): Getter {
  return (sources) => {
    if (typeof sources.cookie === 'object') return own(sources.cookie, name);
    // Only the wanted cookie is decoded, so that another program's cookie cannot fail the request.
    const sent = own((sources.jar ??= cookiesIn(sources)), name);
    if (typeof sent !== 'string') return undefined;
    const text = headerText(sent.startsWith('"') ? sent.replace(/^"(.*)"$/, '$1') : sent);
    return text.includes('%') ? readingFrom('cookie', () => percentDecode(text, name)) : text;
  };
}

function cookiesIn({ cookie, header }: RequestSources): Values {
  const lines = cookie ?? valueIn(header, 'cookie', COOKIE);
  const line = isList(lines) ? lines.join('; ') : lines;
  return typeof line === 'string' ? parseCookie(line, AS_SENT) : {};
}
