import type { Values } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import { refusals } from '../../errors/request-faults.js';
import { plainValue } from '../../parsers/annotated.js';
import { isList, isPlainObject, put, type PlainObject } from '../../support/plain.js';
import { keyed } from '../pending.js';
import { FAILED, isFailed, type Reader, type Reading } from '../reading.js';
import { faithfulNumber } from '../scalars/numbers.js';

export interface Copier {
  /** For anything that is no string, number, list or plain object. */
  leaf(value: unknown, reading: Reading): unknown;
  newObject(): PlainObject;
  finish(container: object): unknown;
}

const AS_JSON: Copier = {
  leaf: (value, reading) =>
    value === null || typeof value === 'boolean' ? value : reading.refuse(faults.type('JSON data')),
  newObject: () => ({}),
  finish: Object.freeze,
};

export const readAnyJson: Reader = (value, reading) => copyData(value, reading, AS_JSON);

/** Copies data of an open shape, refusing the strings and numbers that no field would take. */
export function copyData(sent: unknown, reading: Reading, copier: Copier, depth = 1): unknown {
  const value = plainValue(sent);
  if (typeof value === 'string') {
    return value.isWellFormed() ? value : reading.refuse(faults.unicode());
  }
  if (typeof value === 'number') return faithfulNumber(sent) ?? reading.refuse(faults.rounded());
  if (!isList(value) && !isPlainObject(value)) return copier.leaf(value, reading);
  // Values from the server have not been through a parser, and may be cyclic.
  if (depth > reading.limits.depth * 2) throw refusals.limit('depth', reading.limits.depth);
  const start = reading.findings.length;
  const copy = isList(value)
    ? copyItems(value, reading, copier, depth + 1)
    : copyMembers(value, reading, copier, depth + 1);
  return reading.findings.length > start ? FAILED : copier.finish(copy);
}

function copyItems(
  items: readonly unknown[],
  reading: Reading,
  copier: Copier,
  depth: number,
): object {
  const copy: unknown[] = [];
  for (let index = 0; index < items.length; index++) {
    const mark = reading.findings.length;
    const item = keyed(copyData(items[index], reading, copier, depth), index, mark, reading);
    if (isFailed(item) && reading.full) break;
    copy.push(item);
  }
  return copy;
}

function copyMembers(members: Values, reading: Reading, copier: Copier, depth: number): object {
  const copy = copier.newObject();
  for (const key of Object.keys(members)) {
    const mark = reading.findings.length;
    const sent = key.isWellFormed() ? members[key] : key;
    const member = keyed(copyData(sent, reading, copier, depth), key, mark, reading);
    if (isFailed(member) && reading.full) break;
    put(copy, key, member);
  }
  return copy;
}
