import type { Description, Member, Setting, Shape } from '../../description/description.js';
import type { Path } from '../../errors/issue.js';
import { inputName, quoted } from '../../errors/names.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { Markers, breaksIn, keyInName, type Word } from '../request/markers.js';

/** One thing that a form has for a value. Its path starts at that value. */
export type Piece = { readonly path: readonly string[] } &
  /** An input. A tick is that of a box or a multi-select, which sends nothing once it is cleared. */
  (
    | { readonly kind: 'text' | 'tick'; readonly text: string }
    /** An item of a list that is joined into one input, for a view that draws its rows instead. */
    | { readonly kind: 'row'; readonly text: string }
    | { readonly kind: 'marker'; readonly word: Word; readonly detail: string }
    /** A value that would come back as another one, if it were drawn without its markers. */
    | { readonly kind: 'fragile' }
  );

/** A stored value as its field would be sent it: as typed data, and as the pieces of a form. */
export interface Spelling {
  /** Undefined if it is not sent. */
  readonly data: unknown;
  readonly pieces: readonly Piece[];
}

export interface Spot {
  readonly path: Path;
  /** Inside `embeddedJson`, only the data is sent. */
  readonly inJson: boolean;
  /** Whether a value that has a second spelling is given that: a JSON number, or a local time. */
  readonly isUnusual?: boolean;
  /** Whether the form's parser splits names at dots. */
  readonly dots: boolean;
  /** What a field there inherits, which it needs since it is read back by itself. */
  readonly setting: Setting;
  /** The choices that have been made for this page, by place. */
  readonly choices: Map<string, MadeChoice[]>;
}

/** How a value of `anyOf` is sent: as one branch spells it, or else as typed data. */
export interface Choice {
  readonly data: unknown;
  readonly branch?: Description;
}

interface MadeChoice {
  readonly shape: Shape;
  readonly value: unknown;
  choice: Choice | Unspellable | undefined;
}

export const NOTHING: Spelling = { data: undefined, pieces: [] };

export class Unspellable extends SpecError {
  readonly path: Path;

  constructor({ path }: Pick<Spot, 'path'>, reason: string) {
    super(`The value that "initial" gives for ${quoted(inputName(path))} ${reason}`);
    this.path = path;
  }
}

export function asEntry(field: Description): Member {
  return { name: '', field, required: true };
}

export function marker(word: Word, detail = ''): Piece {
  return { path: [], kind: 'marker', word, detail };
}

export function textPieces(text: string, kind: 'text' | 'tick' = 'text'): Piece[] {
  const input: Piece = { path: [], kind, text };
  if (text === '') return [input, marker('empty')];
  const breaks = breaksIn(text);
  return breaks === '' ? [input] : [input, marker('breaks', breaks)];
}

/** Null as an input of its own. */
export function nullPieces(): Piece[] {
  return [{ path: [], kind: 'text', text: '' }, marker('null')];
}

export function under(start: readonly string[], pieces: readonly Piece[]): Piece[] {
  return pieces.map((piece) => ({ ...piece, path: [...start, ...piece.path] }));
}

/** For a key that the data has chosen. */
export function underKey(key: string, pieces: readonly Piece[], { dots }: Spot): Piece[] {
  const spelled = keyInName(key, dots);
  return under([spelled], spelled === key ? pieces : [marker('escaped'), ...pieces]);
}

/** The pieces of a list. Its single values share its name, as in a form that repeats one. */
export function listPieces(items: readonly (readonly Piece[])[], mayShareName: boolean): Piece[] {
  const isSingle = (pieces: readonly Piece[]): boolean =>
    pieces.filter(isInput).length === 1 &&
    pieces.every(({ path }) => path.length === 0) &&
    !pieces.some((piece) => piece.kind === 'marker' && piece.word === 'list');
  const shareName = mayShareName && items.every(isSingle);
  const pieces = items.flatMap((own, index) =>
    own.map((piece) =>
      shareName && isInput(piece) ? piece : { ...piece, path: [String(index), ...piece.path] },
    ),
  );
  return containerPieces([marker('list'), ...pieces]);
}

/** The same list in one input, if its items share its name. */
export function joinedPieces(pieces: readonly Piece[], separator: string): readonly Piece[] {
  const inputs = pieces.filter(isInput);
  if (inputs.length === 0 || inputs.some(({ path }) => path.length > 0)) return pieces;
  const text = inputs.map((input) => input.text).join(separator);
  const kind = inputs.some(hasText) ? 'text' : 'tick';
  const joined: readonly Piece[] =
    text === '' ? [{ path: [], kind, text }] : textPieces(text, kind);
  const rows = inputs.map((input, index): Piece => ({
    ...input,
    kind: 'row',
    path: [String(index)],
  }));
  return [...rows, ...pieces.filter((piece) => !isInput(piece)), ...joined];
}

function hasText(piece: Piece): boolean {
  return piece.kind === 'text' && piece.text !== '';
}

/** A container with no text in it cannot be cleared, so blank inputs do not mean that it is gone. */
export function containerPieces(pieces: readonly Piece[]): Piece[] {
  return pieces.some(hasText) ? [...pieces] : [marker('kept'), ...pieces];
}

export function isInput(piece: Piece): piece is Extract<Piece, { kind: 'text' | 'tick' }> {
  return piece.kind === 'text' || piece.kind === 'tick';
}

/** Each input has a place too, so that the places are in the order of the data. */
export function markersOf(pieces: readonly Piece[]): Markers {
  const root = new Markers();
  for (const piece of pieces) {
    const place = root.reach(piece.path);
    if (piece.kind === 'marker') place.say(piece.word, piece.detail);
  }
  return root;
}
