import type { Table, Values } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import { closestName } from '../errors/suggest.js';
import { isLayout } from './markup.js';
import type { Mode } from './mode.js';
import type { Reading } from './reading.js';

/** Gives whether there were any to report. */
export function reportUnknownKeys(
  { names, allows }: Pick<Table, 'names' | 'allows'>,
  data: Values,
  mode: Mode,
  reading: Reading,
): boolean {
  if (mode.unknown === 'ignore') return false;
  let found = false;
  for (const key of Object.keys(data)) {
    if (allows(key) || isLayout(data, key, mode.dialect)) continue;
    found = true;
    reading.refuse(faults.unexpected(closestName(key, names)), 'unexpected', [key]);
    if (reading.full) break;
  }
  return found;
}
