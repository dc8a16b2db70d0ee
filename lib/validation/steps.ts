import type { Step } from '../description/description.js';
import { synchronous } from '../errors/callbacks.js';
import { issues } from '../errors/field-issues.js';
import { InvalidValue, refusalOf } from '../errors/invalid-value.js';
import { ownDetail } from '../errors/issue.js';
import { keepHandled } from '../support/awaitable.js';
import { isFailed, type Failed, type ValidationContext, type Validator } from './context.js';
import { Pending, conclude, isPending, whenSettled } from './pending.js';

export function withSteps(steps: readonly Step[], validate: Validator): Validator {
  if (steps.length === 0) return validate;
  return (value, context) => runSteps(steps, 0, validate(value, context), context);
}

/** Runs the user's checks, maps and lookups in order, from `first` on. */
export function runSteps(
  steps: readonly Step[],
  first: number,
  start: unknown,
  context: ValidationContext,
): unknown {
  if (first < steps.length && isPending(start, context)) {
    return afterLookups(steps, first, start, context);
  }
  let value = start;
  for (let index = first; index < steps.length && !isFailed(value); index++) {
    const step = steps[index];
    if (step === undefined) break;
    if (step.kind === 'lookup') return defer(step, value, steps.slice(index + 1), context);
    try {
      const result = context.call(step.run, value);
      // If another field is bad, nobody will await the promise of an async map.
      if (step.kind === 'map') keepHandled((value = result));
      else if (!passes(result)) return context.fail(ownDetail(step.code, step.message));
    } catch (error) {
      return failOnInvalidValue(error, context);
    }
  }
  return value;
}

/** A separate function, since an inline closure would cost every value an allocation. */
function afterLookups(
  steps: readonly Step[],
  first: number,
  start: Pending,
  context: ValidationContext,
): Pending {
  return whenSettled([start], context, ([settled], later) =>
    runSteps(steps, first, settled, later),
  );
}

function defer(
  { run: lookUp, status }: Extract<Step, { kind: 'lookup' }>,
  value: unknown,
  rest: readonly Step[],
  context: ValidationContext,
): Pending {
  context.deferred = true;
  const pending = new Pending(async (services) => {
    const later = context.fork();
    let found: unknown;
    try {
      found = (await lookUp(value, services)) ?? later.fail(issues.notFound(status));
    } catch (error) {
      found = failOnInvalidValue(error, later);
    }
    return conclude(runSteps(rest, 0, found, later), later, services);
  });
  pending.subject = value;
  return pending;
}

export const USE_A_LOOKUP = 'Do asynchronous work in .lookup().';

/** A promise is truthy, so an async test would pass every value. */
export function passes(result: unknown): boolean {
  return Boolean(synchronous(result, 'A check or rule', USE_A_LOOKUP));
}

/** `InvalidValue` becomes an issue. Any other exception is a bug, and passes through. */
export function failOnInvalidValue(error: unknown, context: ValidationContext): Failed {
  if (!(error instanceof InvalidValue)) throw error;
  return context.fail(refusalOf(error));
}
