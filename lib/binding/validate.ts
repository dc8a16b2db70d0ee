import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { isRefusal, type InputError } from '../errors/input-error.js';
import type { Limits } from '../parsers/limits.js';
import { compiler } from '../validation/compiler.js';
import { startReading } from '../validation/field.js';
import { Pending } from '../validation/pending.js';
import { FAILED, errorFrom } from '../validation/reading.js';
import { readPlaced, readSubmission, type Recorded } from './interpreter.js';
import type { Plan } from './plan.js';
import type { Submission } from './sources.js';

export type Validated = Either<InputError, unknown>;

/**
 * Everything but the lookups. With any of those, the value on the right is Pending.
 * If `record` is given, each member's plain value is added to it.
 */
export function validateNow(
  plan: Plan,
  submission: Submission,
  limits: Limits,
  record?: Recorded[],
): Validated {
  const reading = startReading(limits);
  if (record) reading.recording = true;
  else reading.compiler = compiler();
  try {
    const value = record
      ? readPlaced(plan, submission, reading, record)
      : readSubmission(plan, submission, reading);
    return value === FAILED ? left(errorFrom(reading.findings, limits)) : right(value);
  } catch (error) {
    if (isRefusal(error)) return left(error);
    throw error;
  }
}

export async function runLookups(
  first: Validated,
  limits: Limits,
  services: unknown,
): Promise<Validated> {
  if (first._tag === 'Left' || !(first.right instanceof Pending)) return first;
  const { value, findings } = await first.right.settle(services);
  return value === FAILED ? left(errorFrom(findings, limits)) : right(value);
}
