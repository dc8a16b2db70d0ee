import type { ShapeOf } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import { InputError } from '../errors/input-error.js';
import { refusals } from '../errors/request-faults.js';
import { parseJson } from '../parsers/json/parse.js';
import { textOfUpload } from '../parsers/multipart/upload.js';
import type { Tree } from '../parsers/tree.js';
import { isList, isPlainObject, put, type PlainObject } from '../support/plain.js';
import { mismatch } from './mismatch.js';
import { isFaithful } from './numbers.js';
import { keyed } from './pending.js';
import { FAILED, type Reading } from './reading.js';
import { embedded } from './wire.js';

export function readEmbeddedJson(
  { inner }: ShapeOf<'embeddedJson'>,
  value: unknown,
  reading: Reading,
): unknown {
  let parsed: Tree;
  let text: string | undefined;
  try {
    text = typeof value === 'string' ? value : textOfUpload(value);
    if (text === undefined) return mismatch(value, 'text that holds JSON', reading);
    const { depth } = reading.limits;
    if (reading.embedded >= depth) throw refusals.limit('depth', depth);
    parsed = reading.parsedTexts?.get(text) ?? parseJson(text, depth);
    if (reading.open) (reading.parsedTexts ??= new Map()).set(text, parsed);
  } catch (error) {
    if (!(error instanceof InputError) || error.code === 'limit') throw error;
    return reading.refuse(faults.embeddedJson(error.message));
  }
  reading.embedded++;
  const result = reading.readTyped(inner, parsed.data, parsed.rounded);
  reading.embedded--;
  if (reading.recording) reading.wire = embedded(text, reading.wire);
  return result;
}

export function readAnyJson(value: unknown, reading: Reading): unknown {
  return copyData(value, reading, {
    leaf: (leaf) =>
      leaf === null || typeof leaf === 'boolean' ? leaf : reading.refuse(faults.type('JSON data')),
    finish: Object.freeze,
  });
}

export interface Copier {
  /** For anything that is no string, number, list or plain object. */
  leaf(value: unknown): unknown;
  finish(container: object): unknown;
}

/** Copies data of an open shape, refusing the strings and numbers that no field would take. */
export function copyData(value: unknown, reading: Reading, copier: Copier, depth = 1): unknown {
  if (typeof value === 'string') {
    return value.isWellFormed() ? value : reading.refuse(faults.unicode());
  }
  if (typeof value === 'number') {
    return isFaithful(value, reading) ? value : reading.refuse(faults.rounded());
  }
  if (!isList(value) && !isPlainObject(value)) return copier.leaf(value);
  // Values from the server have not been through a parser, and may be cyclic.
  if (depth > reading.limits.depth * 2) throw refusals.limit('depth', reading.limits.depth);
  const start = reading.findings.length;
  const copy: PlainObject | unknown[] = isList(value) ? [] : {};
  for (const [key, item] of isList(value) ? value.entries() : Object.entries(value)) {
    const mark = reading.findings.length;
    const wellNamed = typeof key === 'number' || key.isWellFormed();
    const copied = copyData(wellNamed ? item : key, reading, copier, depth + 1);
    if (keyed(copied, key, mark, reading) === FAILED && reading.full) break;
    if (Array.isArray(copy)) copy.push(copied);
    else put(copy, String(key), copied);
  }
  return reading.findings.length > start ? FAILED : copier.finish(copy);
}
