import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { isRequestError, type InputError } from '../errors/input-error.js';
import type { Limits } from '../parsers/limits.js';
import {
  FAILED,
  ValidationContext,
  errorFrom,
  isFailed,
  type SharedMembers,
} from '../validation/context.js';
import { Pending } from '../validation/pending.js';
import { bindingFor } from './binding.js';
import type { Plan } from './plan.js';
import type { Recording } from './recorded.js';
import type { Submission } from './sources.js';

export type Validated = Either<InputError, unknown>;

/**
 * Everything but the lookups. With any of those, the value on the right is Pending.
 * If `recording` is given, each member's plain value is added to it.
 */
export function validateNow(
  plan: Plan,
  sent: Submission,
  limits: Limits,
  recording?: Recording,
  shared?: SharedMembers,
): Validated {
  const context = new ValidationContext(limits);
  context.shared = shared;
  const binding = bindingFor(plan, sent, recording !== undefined);
  const submission = binding.arrange ? binding.arrange(sent) : sent;
  try {
    const value = binding.validate(submission, context);
    if (isFailed(value)) return left(errorFrom(context.issues, limits));
    recording?.take(binding.searches, submission, context);
    return right(value);
  } catch (error) {
    if (isRequestError(error)) return left(error);
    throw error;
  }
}

export async function runLookups(
  first: Validated,
  limits: Limits,
  services: unknown,
): Promise<Validated> {
  if (first._tag === 'Left' || !(first.right instanceof Pending)) return first;
  const { value, issues } = await first.right.settle(services);
  return value === FAILED ? left(errorFrom(issues, limits)) : right(value);
}
