import { OUTERMOST, type Description } from '../description/description.js';
import { isRefusal } from '../errors/input-error.js';
import type { Issue } from '../errors/issue.js';
import { SpecError } from '../errors/programmer-errors.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { adopt } from '../parsers/tree.js';
import { startReading } from './field.js';
import { readMemberValue } from './member.js';
import { Pending } from './pending.js';
import { FAILED, errorFrom, type Finding } from './reading.js';
import { inspectFields } from './soundness.js';

export type Outcome<Value = unknown> =
  { readonly value: Value } | { readonly issues: readonly Issue[] };

const inspected = new WeakMap<Description, { hasLookups: boolean }>();

export function hasLookups(field: Description): boolean {
  const known = inspected.get(field) ?? inspectFields([field]);
  inspected.set(field, known);
  return known.hasLookups;
}

function outcome(value: unknown, findings: Finding[]): Outcome {
  return value === FAILED ? { issues: errorFrom(findings, DEFAULT_LIMITS).issues } : { value };
}

/** Reads typed data with one field, outside any spec. The value is Pending if lookups remain. */
export function readAlone(field: Description, data: unknown, outer = OUTERMOST): Outcome {
  hasLookups(field);
  const reading = startReading(DEFAULT_LIMITS);
  reading.unknown = outer.unknown;
  reading.converts = outer.converts;
  const member = { name: '', field, required: field.fallback === undefined };
  try {
    const value = readMemberValue(member, adopt(data, DEFAULT_LIMITS.depth), reading);
    return outcome(value, reading.findings);
  } catch (error) {
    if (isRefusal(error)) return { issues: error.issues };
    throw error;
  }
}

export function readAloneNow(field: Description, data: unknown): Outcome {
  if (!hasLookups(field)) return readAlone(field, data);
  throw new SpecError(
    'A field with a lookup cannot be decoded as an io-ts codec, which is synchronous',
  );
}

export async function readAloneLater(
  field: Description,
  data: unknown,
  services: unknown,
): Promise<Outcome> {
  const first = readAlone(field, data);
  if (!('value' in first && first.value instanceof Pending)) return first;
  const { value, findings } = await first.value.settle(services);
  return outcome(value, findings);
}
