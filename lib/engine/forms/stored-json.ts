import { isList, isPlainObject, toJsonText } from '../../support/plain.js';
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
  return [marker('typed'), ...piecesOf(JSON.parse(toJsonText(data)), spot)];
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
    // A group that is null has no input of its own.
    const members = Object.entries(data).flatMap(([key, value]) =>
      underKey(key, value === null ? [marker('null')] : piecesOf(value, spot), spot),
    );
    return containerPieces(members);
  }
  // No page can hold a NUL, so such a string is written as JSON too.
  if (typeof data === 'string' && !data.includes('\0')) return textPieces(data);
  return [
    ...textPieces(JSON.stringify(data), typeof data === 'boolean' ? 'tick' : 'text'),
    marker('json'),
  ];
}
