import { isDate } from '../../support/built-ins.js';
import { isList, isPlainObject } from '../../support/plain.js';
import {
  containerPieces,
  listPieces,
  marker,
  nullPieces,
  textPieces,
  underKey,
  type Piece,
  type Spot,
} from './spelling.js';

/** For a value whose type no field tells, or whose text another alternative would take. */
export function typedPieces(data: unknown, spot: Spot): Piece[] {
  return [marker('typed'), ...piecesOf(data, spot)];
}

/** A spelling's data as JSON, in which a bigint is a number with all its digits. */
export function jsonOf(data: unknown): string {
  if (typeof data === 'bigint') return String(data);
  if (isList(data)) return `[${data.map(jsonOf).join()}]`;
  if (!isPlainObject(data)) return JSON.stringify(data ?? null);
  const members = Object.entries(data).map(([key, value]) => `${jsonOf(key)}:${jsonOf(value)}`);
  return `{${members.join()}}`;
}

function piecesOf(data: unknown, spot: Spot): Piece[] {
  if (data === null) return nullPieces();
  if (isList(data)) {
    return listPieces(
      data.map((item) => piecesOf(item, spot)),
      true,
    );
  }
  if (isPlainObject(data)) {
    const members = Object.entries(data).flatMap(([key, value]) =>
      underKey(key, memberPieces(value, spot), spot),
    );
    return containerPieces(members);
  }
  if (isDate(data)) return textPieces(data.toISOString());
  // No page can hold a NUL, so such a string is written as JSON too.
  if (typeof data === 'string' && !data.includes('\0')) return textPieces(data);
  return [...textPieces(jsonOf(data), typeof data === 'boolean' ? 'tick' : 'text'), marker('json')];
}

function memberPieces(value: unknown, spot: Spot): Piece[] {
  // A group that is null has no input of its own.
  if (value === null) return [marker('null')];
  const pieces = piecesOf(value, spot);
  // Once it is cleared, only its marker tells a text from a spare input.
  return typeof value === 'string' || isDate(value) ? [...pieces, marker('drawn')] : pieces;
}
