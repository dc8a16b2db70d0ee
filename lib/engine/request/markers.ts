import { isInputKey } from '../../binding/form-inputs.js';
import type { Path } from '../../errors/issue.js';
import { requestErrors } from '../../errors/request-errors.js';
import type { Limits } from '../../parsers/limits.js';

// A browser sends the same blank, or nothing, for several meanings. A marker is a hidden input that
// says which was meant. Its value is entries such as `/lines:list/0/note:null`, separated by spaces.

/** The name of every marker's input. */
export const MARKER_NAME = '_safe_input';

/** What a marker can say of one place in a form, and the pattern of its detail if it has one. */
const WORDS = {
  /** It held something, or was an unticked box. */
  drawn: undefined,
  /** Left blank, it is not provided. */
  unset: undefined,
  /** It is required and holds a secret or a file, so a blank must not pass for its value. */
  withheld: undefined,
  /** Left blank, it is null. */
  null: undefined,
  /** Left blank, it is the empty text. */
  empty: undefined,
  /** It is a list, however many of its items are sent. */
  list: undefined,
  /** It is a container that held no text, so it is there even if all its inputs are blank. */
  kept: undefined,
  /** It is read as JSON would be, since text cannot tell its type. */
  typed: undefined,
  /** Within such a value, the input holds a JSON literal and not a string. */
  json: undefined,
  /** Its key is encoded, since the name of an input could not hold it. */
  escaped: undefined,
  /** Its line breaks: n for LF, r for CR and b for both. One letter stands for all. */
  breaks: /^[nrb]+$/,
  /** The number of the variant's branch that its inputs were filled from. */
  branch: /^\d{1,4}$/,
} as const;

export type Word = keyof typeof WORDS;

const NONE: ReadonlyMap<never, never> = new Map<never, never>();

/** One place in a form, with what is said of it and the places under it. */
export class Markers {
  // Made when needed, since a deeply nested body has many places of which nothing is said.
  private said: Map<Word, string> | undefined;
  private under: Map<string, Markers> | undefined;

  /** With the detail of each, or ''. */
  get words(): ReadonlyMap<Word, string> {
    return this.said ?? NONE;
  }

  get children(): ReadonlyMap<string, Markers> {
    return this.under ?? NONE;
  }

  has(word: Word): boolean {
    return this.words.has(word);
  }

  say(word: Word, detail = ''): void {
    (this.said ??= new Map()).set(word, detail);
  }

  find(keys: readonly string[]): Markers | undefined {
    return keys.reduce<Markers | undefined>((place, key) => place?.children.get(key), this);
  }

  /** As `find`, but makes the places that are not there. */
  reach(keys: readonly string[]): Markers {
    return keys.reduce<Markers>((place, key) => {
      const child = place.children.get(key) ?? new Markers();
      (place.under ??= new Map()).set(key, child);
      return child;
    }, this);
  }
}

/** The marker for one place: what is said of it, of those around it and of those under it. */
export function writeMarker(root: Markers, keys: readonly string[], isHeld: boolean): string {
  const steps = keys.map((key) => `/${spelledKey(key)}`);
  let entry = spelledWords(root, 'breaks');
  let place: Markers | undefined = root;
  for (const [index, key] of keys.entries()) {
    const isOwn = index === keys.length - 1;
    place = place?.children.get(key);
    const ifSilent = (isOwn ? isHeld : place) ? ':drawn' : ':unset';
    entry += `${steps[index]}${spelledWords(place, isOwn ? undefined : 'breaks') || ifSilent}`;
  }
  const start = steps.join('');
  const under = place ? entriesUnder(place) : [];
  return [entry, ...under.map((rest) => start + rest)].join(' ');
}

/** Each starts from the place itself. Only a key that leads to a word is spelled. */
function entriesUnder({ children }: Markers): string[] {
  const entries: string[] = [];
  for (const [key, child] of children) {
    if (child.words.size > 0) entries.push(`/${spelledKey(key)}${spelledWords(child)}`);
    for (const rest of entriesUnder(child)) entries.push(`/${spelledKey(key)}${rest}`);
  }
  return entries;
}

function spelledWords(place: Markers | undefined, except?: Word): string {
  if (!place?.words.size) return '';
  return [...place.words]
    .filter(([word]) => word !== except)
    .map(([word, detail]) => (detail === '' ? `:${word}` : `:${word}=${detail}`))
    .join('');
}

function spelledKey(key: string): string {
  return encodeURIComponent(key.toWellFormed());
}

/** Reads the markers that were sent. What we would not have written is passed over. */
export function readMarkers(sent: readonly unknown[], limits: Limits): Markers {
  const root = new Markers();
  const left = { parameters: limits.parameters, bytes: limits.bytes };
  for (const entry of sent.flatMap((one) => (typeof one === 'string' ? one.split(' ') : []))) {
    const steps = entry.split('/', limits.depth + 2).map((step) => step.split(':'));
    const keys = steps.slice(1).map(([key = '']) => decodedKey(key) ?? '');
    if (keys.length > limits.depth || !keys.every(isInputKey)) continue;
    let place = root;
    let length = 0;
    for (const [index, [, ...words]] of steps.entries()) {
      const key = keys[index - 1];
      length += key?.length ?? 0;
      if (key !== undefined && !place.children.has(key)) {
        // Each place may be drawn again by its whole name, so it counts as an input would.
        if (--left.parameters < 0) throw requestErrors.limit('parameters', limits.parameters);
        if ((left.bytes -= length) < 0) throw requestErrors.limit('bytes', limits.bytes);
      }
      if (key !== undefined) place = place.reach([key]);
      for (const word of words) addWord(place, word);
    }
  }
  return root;
}

function addWord(place: Markers, spelled: string): void {
  const [word = '', detail = ''] = spelled.split('=');
  if (isWord(word) && (WORDS[word]?.test(detail) ?? detail === '')) place.say(word, detail);
}

function isWord(text: string): text is Word {
  return Object.hasOwn(WORDS, text);
}

/** Undefined for a malformed key, and for the one that no input may have. */
function decodedKey(spelled: string): string | undefined {
  try {
    const key = decodeURIComponent(spelled);
    return key === '__proto__' ? undefined : key;
  } catch {
    return undefined;
  }
}

const ESCAPE = '%key-';

/** A browser would change a line break or a NUL in a name, and multipart has escapes of its own. */
const UNSAFE_IN_NAME = /[\0\r\n]|%(?:22|0D|0A)/;

/** The key as the name of an input can hold it. */
export function keyInName(key: string, dots: boolean): string {
  const isPlain = isInputKey(key) && !UNSAFE_IN_NAME.test(key) && !(dots && key.includes('.'));
  return isPlain && !key.startsWith(ESCAPE) ? key : escapedKey(key);
}

/** Percent-encoded, with "~" for "%" so that no parser of multipart decodes it. */
function escapedKey(key: string): string {
  const encoded = spelledKey(key).replaceAll('.', '%2E').replaceAll('~', '%7E');
  return ESCAPE + encoded.replaceAll('%', '~');
}

/** The path of an issue as the form names it, where a marker says that a key was escaped. */
export function pathInForm(path: Path, root: Markers | undefined): Path {
  let place = root;
  return path.map((key) => {
    const escaped = escapedKey(String(key));
    const spelled = place?.children.get(escaped)?.has('escaped') ? escaped : key;
    place = place?.children.get(String(spelled));
    return spelled;
  });
}

/** The key that stands in the name of an input, as it is in the data. */
export function keyInData(key: string, place: Markers | undefined): string {
  if (!place?.has('escaped')) return key;
  return decodedKey(key.slice(ESCAPE.length).replaceAll('~', '%')) ?? key;
}

const LINE_BREAK = /\r\n?|\n/g;
const BREAKS = { n: '\n', r: '\r', b: '\r\n' };

/** The detail of `breaks` for a text, or '' if it has none. */
export function breaksIn(text: string): string {
  const letters = (text.match(LINE_BREAK) ?? []).map((one) =>
    one === BREAKS.n ? 'n' : one === BREAKS.r ? 'r' : 'b',
  );
  return new Set(letters).size === 1 ? (letters[0] ?? '') : letters.join('');
}

/** A browser sends each break as CRLF. Once lines were added or removed, all are like the first. */
export function withBreaks(text: string, letters: string): string {
  const isSameCount = text.match(LINE_BREAK)?.length === letters.length;
  let index = 0;
  return text.replace(LINE_BREAK, () => {
    const letter = letters[isSameCount ? index++ : 0];
    return letter === 'n' || letter === 'r' ? BREAKS[letter] : BREAKS.b;
  });
}
