import type { Table, Values } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import { closestName } from '../errors/suggest.js';
import { TEXT_KEY } from '../parsers/tree.js';
import type { Reading } from './reading.js';

/** Space inside an element that has only attributes is layout, unless a field asks for it. */
export function isLayout(data: Values, key: string, reading: Reading): boolean {
  if (key !== TEXT_KEY || reading.dialect !== 'markup') return false;
  const text = data[key];
  return typeof text === 'string' && /^[ \t\r\n]*$/.test(text);
}

/** Gives whether there were any to report. */
export function reportUnknownKeys(
  { names, allowed }: Pick<Table, 'names' | 'allowed'>,
  data: Values,
  reading: Reading,
): boolean {
  if (reading.unknown === 'ignore') return false;
  let found = false;
  for (const key of Object.keys(data)) {
    if (allowed.has(key) || isLayout(data, key, reading)) continue;
    found = true;
    reading.refuse(faults.unexpected(closestName(key, names)), 'unexpected', [key]);
    if (reading.full) break;
  }
  return found;
}
