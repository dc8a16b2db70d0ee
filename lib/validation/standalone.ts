import { OUTERMOST, type Description, type Setting } from '../description/description.js';
import { isRefusal } from '../errors/input-error.js';
import type { Issue } from '../errors/issue.js';
import { SpecError } from '../errors/programmer-errors.js';
import { readFiles, unreadFiles } from '../parsers/files.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { adopt } from '../parsers/tree.js';
import { memberReader } from './member.js';
import { TYPED, modeWith } from './mode.js';
import { Pending } from './pending.js';
import { prepare } from './prepare.js';
import { FAILED, Reading, errorFrom, type Finding, type Reader } from './reading.js';
import { inspectFields } from './soundness.js';

export type Verdict<Value = unknown> =
  { readonly value: Value } | { readonly issues: readonly Issue[] };

const inspected = new WeakMap<Description, ReturnType<typeof inspectFields>>();

function inspect(field: Description): ReturnType<typeof inspectFields> {
  const known = inspected.get(field) ?? inspectFields([field]);
  inspected.set(field, known);
  return known;
}

export function hasLookups(field: Description): boolean {
  return inspect(field).hasLookups;
}

/** The files whose content must be fetched before the field can read the data. */
export function filesToRead(field: Description, data: unknown): File[] {
  return inspect(field).readsFiles ? unreadFiles(data) : [];
}

function outcome(value: unknown, findings: Finding[]): Verdict {
  return value === FAILED ? { issues: errorFrom(findings, DEFAULT_LIMITS).issues } : { value };
}

const readers = new WeakMap<Description, Reader>();

function readerAlone(field: Description, outer: Setting): Reader {
  const known = outer === OUTERMOST ? readers.get(field) : undefined;
  if (known) return known;
  const member = { name: '', field, required: field.fallback === undefined };
  const mode = modeWith(TYPED, { unknown: outer.unknown, converts: outer.converts });
  const read = memberReader(member, mode, prepare);
  if (outer === OUTERMOST) readers.set(field, read);
  return read;
}

/** Reads typed data with one field, outside any spec. The value is Pending if lookups remain. */
export function readAlone(field: Description, data: unknown, outer = OUTERMOST): Verdict {
  hasLookups(field);
  const reading = new Reading(DEFAULT_LIMITS);
  const read = readerAlone(field, outer);
  try {
    const value = read(adopt(data, DEFAULT_LIMITS.depth), reading);
    return outcome(value, reading.findings);
  } catch (error) {
    if (isRefusal(error)) return { issues: error.issues };
    throw error;
  }
}

export function readAloneNow(field: Description, data: unknown): Verdict {
  if (!hasLookups(field)) return readAlone(field, data);
  throw new SpecError(
    'A field with a lookup cannot be decoded as an io-ts codec, which is synchronous',
  );
}

export async function readAloneLater(
  field: Description,
  data: unknown,
  services: unknown,
): Promise<Verdict> {
  await readFiles(filesToRead(field, data), DEFAULT_LIMITS);
  const first = readAlone(field, data);
  if (!('value' in first && first.value instanceof Pending)) return first;
  const { value, findings } = await first.value.settle(services);
  return outcome(value, findings);
}
