import { isPosition } from '../../description/descent.js';
import { alternativesOf } from '../../description/walk.js';
import type { Named } from './input-names.js';
import type { Markers } from '../request/markers.js';

/** The texts under a list's own name, one for each item. There are none if it holds a single value. */
export function itemsOf(
  { inputs }: Named,
  texts: readonly string[],
  place: Markers | undefined,
): readonly string[] {
  const shapes = inputs.flatMap(({ field }) => alternativesOf(field));
  const isList = place?.has('list') === true || shapes.every(({ kind }) => kind === 'list');
  return !isList && texts.length === 1 ? [] : texts;
}

/** The keys of what a place holds, also if that has no input that sends something. */
export function rowKeys(place: Markers | undefined, items: readonly string[]): string[] {
  const keys = [...new Set([...Object.keys(items), ...presentKeys(place)])];
  return keys.every(isPosition) ? keys.sort((a, b) => Number(a) - Number(b)) : keys;
}

export function hasRows(place: Markers | undefined): boolean {
  return presentKeys(place).length > 0;
}

function presentKeys(place: Markers | undefined): string[] {
  return [...(place?.children ?? [])].flatMap(([key, row]) => (row.has('withheld') ? [] : key));
}

/** Positions after the last of these keys, for as many rows as the list may still take. */
export function spareKeys({ inputs }: Named, keys: readonly string[], wanted: number): string[] {
  const limits = inputs
    .flatMap(({ field }) => alternativesOf(field))
    .flatMap((shape) => (shape.kind === 'list' || shape.kind === 'record' ? shape.max : []));
  const room = limits.length === 0 ? Infinity : Math.max(...limits) - keys.length;
  const positions = keys.map(Number).filter(Number.isSafeInteger);
  const last = positions.reduce((most, position) => Math.max(most, position), -1);
  return Array.from({ length: Math.min(wanted, room) }, (_, index) =>
    String(BigInt(last) + BigInt(index + 1)),
  );
}
