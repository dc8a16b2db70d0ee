import type { Step } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import { InvalidValue } from '../errors/invalid-value.js';
import { fault } from '../errors/issue.js';
import { printable } from '../errors/names.js';
import { SpecError } from '../errors/programmer-errors.js';
import { Pending, conclude, isPending, whenSettled } from './pending.js';
import { isFailed, type Failed, type Reader, type Reading } from './reading.js';

export function withSteps(steps: readonly Step[], read: Reader): Reader {
  if (steps.length === 0) return read;
  return (value, reading) => runSteps(steps, 0, read(value, reading), reading);
}

/** Runs the user's checks, maps and lookups in order, from `first` on. */
export function runSteps(
  steps: readonly Step[],
  first: number,
  start: unknown,
  reading: Reading,
): unknown {
  if (first < steps.length && isPending(start, reading)) {
    return afterLookups(steps, first, start, reading);
  }
  let value = start;
  for (let index = first; index < steps.length && !isFailed(value); index++) {
    const step = steps[index];
    if (step === undefined) break;
    if (step.kind === 'lookup') return defer(step, value, steps.slice(index + 1), reading);
    try {
      if (step.kind === 'map') value = step.run(value);
      else if (!verdict(step.run(value))) return reading.refuse(fault(step.code, step.message));
    } catch (error) {
      return refuseThrown(error, reading);
    }
  }
  return value;
}

/** Apart from its caller, since this closure would cost every value an allocation. */
function afterLookups(
  steps: readonly Step[],
  first: number,
  start: Pending,
  reading: Reading,
): Pending {
  return whenSettled([start], reading, ([settled], later) =>
    runSteps(steps, first, settled, later),
  );
}

function defer(
  { run: lookUp, status }: Extract<Step, { kind: 'lookup' }>,
  value: unknown,
  rest: readonly Step[],
  reading: Reading,
): Pending {
  reading.deferred = true;
  const later = reading.fork();
  const pending = new Pending(async (services) => {
    let found: unknown;
    try {
      found = (await lookUp(value, services)) ?? later.refuse(faults.notFound(status));
    } catch (error) {
      found = refuseThrown(error, later);
    }
    return conclude(runSteps(rest, 0, found, later), later, services);
  });
  pending.subject = value;
  return pending;
}

/** A promise is truthy, so an async test would pass every value. */
export function verdict(result: unknown): boolean {
  if (typeof result === 'object' && result !== null && 'then' in result) {
    throw unawaited(result, 'A check or rule');
  }
  return Boolean(result);
}

export function unawaited(promise: object, owner: string): SpecError {
  // Its rejection would otherwise end the process.
  Promise.resolve(promise).catch(() => undefined);
  return new SpecError(`${owner} returned a promise. Do asynchronous work in .lookup().`);
}

/** `InvalidValue` is a refusal. Any other exception is a bug, and passes through. */
export function refuseThrown(error: unknown, reading: Reading): Failed {
  if (!(error instanceof InvalidValue)) throw error;
  return reading.refuse(fault(error.code, printable(error.message)));
}
