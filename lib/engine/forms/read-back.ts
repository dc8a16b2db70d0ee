import type { Member, Setting } from '../../description/description.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { inputName } from '../../errors/names.js';
import { Nest } from '../../parsers/form/nest.js';
import { PLAIN_FORM } from '../../parsers/form/syntax.js';
import { sameData } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { FAILED, isFailed } from '../../validation/context.js';
import { markedValue } from './marked-body.js';
import { readAsData, readAsForm } from './round-trip.js';
import { isInput, markersOf, type Piece, type Spelling } from './spelling.js';

// What saving a form would make of a stored value.

/** A field at the top of a form may read such a text as JSON before it reads it as text. */
const LOOKS_LIKE_JSON = /^\s*[[{]/;

/** Whether sending it with its markers gives the very same data. Invalid data is shown as it is. */
export function comesBackExactly(
  member: Member,
  { data, pieces }: Spelling,
  setting: Setting,
): boolean {
  const before = readAsData(member, data, setting);
  if (isFailed(before)) return true;
  const markers = markersOf(pieces);
  const isAmbiguous = (text: string): boolean =>
    text.includes('\0') ||
    (member.field.shape.kind === 'anyOf' && !markers.has('typed') && LOOKS_LIKE_JSON.test(text));
  if (pieces.some((piece) => isInput(piece) && isAmbiguous(piece.text))) return false;
  const input = { ...member, isAlwaysRead: false, isSecret: false };
  return waysToDraw(pieces).every((inputs) => {
    const sent = sentFor(inputs);
    return (
      !isFailed(sent) &&
      sameData(before, readAsForm(member, markedValue(markers, sent, input), setting))
    );
  });
}

type Inputs = readonly { readonly path: readonly string[]; readonly text: string }[];

/** A list with a separator may be drawn as one input, or as rows. */
function waysToDraw(pieces: readonly Piece[]): Inputs[] {
  const inputs = pieces.filter(isInput);
  const rows = pieces.filter((piece) => piece.kind === 'row');
  const lists = new Set(rows.map(({ path }) => inputName(path.slice(0, -1))));
  const others = inputs.filter(({ path }) => !lists.has(inputName(path)));
  return rows.length === 0 ? [inputs] : [inputs, [...others, ...rows]];
}

/**
 * Whether sending it without its markers gives other data. If it is refused, nothing changes unseen,
 * and the form can be mended.
 */
export function comesBackChanged(member: Member, spelling: Spelling, setting: Setting): boolean {
  const sent = sentFor(spelling.pieces.filter(isInput));
  if (isFailed(sent)) return false;
  const before = readAsData(member, spelling.data, setting);
  const after = readAsForm(member, sent, setting);
  if (isFailed(before) || isFailed(after)) return false;
  return !sameData(withoutBlanks(before), withoutBlanks(after));
}

/** The inputs as a parser nests them, or FAILED. */
function sentFor(inputs: Inputs): unknown {
  const nest = new Nest(Infinity, PLAIN_FORM);
  const refusal = orInputError(() => {
    for (const { path, text } of inputs) {
      nest.addNamed(inputName(['v', ...path]), text);
    }
  });
  return refusal instanceof InputError ? FAILED : nest.root.v;
}

/** Without markers, a form has one way to say null, nothing, and an empty text, list or map. */
function withoutBlanks(data: unknown): unknown {
  if (isList(data)) return data.length === 0 ? undefined : data.map(withoutBlanks);
  if (!isPlainObject(data)) return data === null || data === '' ? undefined : data;
  const entries = Object.entries(data)
    .map(([key, value]) => [key, withoutBlanks(value)] as const)
    .filter(([, value]) => value !== undefined);
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}
