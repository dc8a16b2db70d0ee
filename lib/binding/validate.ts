import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { isRefusal, type InputError } from '../errors/input-error.js';
import type { Limits } from '../parsers/limits.js';
import { Pending } from '../validation/pending.js';
import { FAILED, Reading, errorFrom, isFailed } from '../validation/reading.js';
import { traceOf } from '../validation/recording.js';
import type { Plan } from './plan.js';
import { recordedValues, type Recorded } from './recorded.js';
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
  const reading = new Reading(limits);
  const binding = plan.bindings.get(submission, record !== undefined);
  try {
    const value = binding.read(submission, reading);
    if (isFailed(value)) return left(errorFrom(reading.findings, limits));
    record?.push(...recordedValues(binding.searches, submission, traceOf(reading)));
    return right(value);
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
