import { faults } from '../../errors/field-faults.js';
import { printable, shorten } from '../../errors/names.js';
import { withoutAnnotations } from '../../parsers/annotated.js';
import { frozenCopy } from '../../seal/copies.js';
import { isList, isPlainObject, own } from '../../support/plain.js';
import { copyData, type Copier } from '../containers/any-json.js';
import type { Mode } from '../mode.js';
import { FAILED, isFailed, type Reader, type Reading } from '../reading.js';
import { refuseThrown } from '../steps.js';
import { bareObject, type Complaint, type Foreign } from './contract.js';
import { droppedKeys } from './dropped-keys.js';

export function foreignReader(validate: Foreign, { unknown }: Mode): Reader {
  return (annotated, reading) => {
    const input = copyData(annotated, reading, FOR_LIBRARIES);
    if (isFailed(input)) return FAILED;
    let result: ReturnType<Foreign>;
    try {
      result = validate(input);
    } catch (error) {
      return refuseThrown(error, reading);
    }
    if ('complaints' in result) {
      return report(result.complaints, withoutAnnotations(annotated), reading);
    }
    const dropped = unknown === 'reject' ? droppedKeys(validate, annotated, result.value) : [];
    for (const path of dropped) {
      reading.refuse(faults.unexpected(), 'unexpected', [...path]);
      if (reading.full) break;
    }
    return dropped.length > 0 ? FAILED : frozenCopy(result.value);
  };
}

/** A copy that a library may change, with no NaN to accept and no inherited property to read. */
const FOR_LIBRARIES: Copier = {
  leaf: (leaf) => leaf,
  newObject: bareObject,
  finish: (copy) => copy,
};

function report(complaints: Iterable<Complaint>, sent: unknown, reading: Reading): unknown {
  const seen = new Set<string>();
  for (const { path, message } of complaints) {
    const place = JSON.stringify(path);
    if (seen.has(place)) continue;
    seen.add(place);
    const value = path.reduce(childAt, sent);
    if (value === undefined) reading.refuse(faults.required(), 'missing', [...path]);
    else reading.refuse(faults.foreign(withoutValue(message, value)), 'invalid', [...path]);
    if (reading.full) break;
  }
  return seen.size > 0 ? FAILED : reading.refuse(faults.foreign('is not valid'));
}

function childAt(parent: unknown, key: string | number): unknown {
  if (isList(parent)) return parent[Number(key)];
  return isPlainObject(parent) ? own(parent, String(key)) : undefined;
}

/** Valibot and ArkType quote the value in their messages, and ours never do. */
function withoutValue(message: string, value: unknown): string {
  const [head = ''] = message.split(/ \(was | but received |: Received |\) must be\.\.\./, 1);
  return repeats(head, value) ? 'is not valid' : printable(shorten(head, 200));
}

const SHORTEST_TELLING_VALUE = 4;

function repeats(message: string, value: unknown): boolean {
  if (typeof value === 'string' || typeof value === 'number') {
    const text = String(value).slice(0, 32);
    const spellings = [text, JSON.stringify(text).slice(1, -1)];
    return text.length >= SHORTEST_TELLING_VALUE && spellings.some((one) => message.includes(one));
  }
  const children = isList(value) ? value : isPlainObject(value) ? Object.values(value) : [];
  return children.some((child) => repeats(message, child));
}
