import { OUTERMOST, type Description } from '../description/description.js';
import { isRequestError } from '../errors/input-error.js';
import type { Issue } from '../errors/issue.js';
import { SpecError } from '../errors/programmer-errors.js';
import { readFiles, unreadFiles } from '../parsers/files.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { adopt } from '../parsers/tree.js';
import { FAILED, ValidationContext, errorFrom, type DraftIssue } from './context.js';
import { memberValidator } from './member.js';
import { TYPED, modeWith } from './mode.js';
import { Pending } from './pending.js';
import { cached, prepare } from './prepare.js';
import { assertSound } from './soundness.js';

export type ValueOrIssues<Value = unknown> =
  { readonly value: Value } | { readonly issues: readonly Issue[] };

export function hasLookups(field: Description): boolean {
  return assertSound(field).hasLookups;
}

/** The files whose content must be fetched before the field can read the data. */
export function filesToRead(field: Description, data: unknown): File[] {
  return assertSound(field).readsFiles ? unreadFiles(data) : [];
}

function outcome(value: unknown, issues: DraftIssue[]): ValueOrIssues {
  return value === FAILED ? { issues: errorFrom(issues, DEFAULT_LIMITS).issues } : { value };
}

const validatorAlone = cached((field, mode) => {
  assertSound(field);
  return memberValidator({ name: '', field, required: !field.defaultValue }, mode, prepare);
});

/** Validates typed data with one field, outside any spec. The value is Pending if lookups remain. */
export function validateAlone(field: Description, data: unknown, outer = OUTERMOST): ValueOrIssues {
  const context = new ValidationContext(DEFAULT_LIMITS);
  const { unknown, converts } = outer;
  const mode = outer === OUTERMOST ? TYPED : modeWith(TYPED, { unknown, converts });
  const validate = validatorAlone(field, mode);
  try {
    const value = validate(adopt(data, DEFAULT_LIMITS.depth), context);
    return outcome(value, context.issues);
  } catch (error) {
    if (isRequestError(error)) return { issues: error.issues };
    throw error;
  }
}

export function validateAloneNow(field: Description, data: unknown): ValueOrIssues {
  if (!hasLookups(field)) return validateAlone(field, data);
  throw new SpecError(
    'A field with a lookup cannot be decoded as an io-ts codec, which is synchronous',
  );
}

export async function validateAloneLater(
  field: Description,
  data: unknown,
  services: unknown,
): Promise<ValueOrIssues> {
  await readFiles(filesToRead(field, data), DEFAULT_LIMITS);
  const first = validateAlone(field, data);
  if (!('value' in first && first.value instanceof Pending)) return first;
  const { value, issues } = await first.value.settle(services);
  return outcome(value, issues);
}
