import type { Source } from '../errors/issue.js';
import { FAILED, isFailed, type Finding, type Reading } from './reading.js';

export interface Settled {
  readonly value: unknown;
  readonly findings: Finding[];
}

/** A value that waits for lookups. Nothing runs until `settle` is called. */
export class Pending {
  /** What is being looked up, if this is one value. */
  subject: unknown = undefined;

  constructor(
    readonly settle: (services: unknown) => Promise<Settled>,
    /** Where its container reports its findings. */
    readonly key?: string | number,
    readonly source?: Source,
  ) {}

  under(key: string | number | undefined, source?: Source): Pending {
    return new Pending(this.settle, key, source);
  }
}

export function isPending(value: unknown, reading: Reading): value is Pending {
  return reading.deferred && value instanceof Pending;
}

/** Puts whatever a child's reader found, now or later, under the child's key. */
export function keyed(
  value: unknown,
  key: string | number,
  mark: number,
  reading: Reading,
): unknown {
  if (isFailed(value)) reading.locate(mark, key);
  return isPending(value, reading) ? value.under(key) : value;
}

export function conclude(
  value: unknown,
  later: Reading,
  services: unknown,
): Settled | Promise<Settled> {
  return value instanceof Pending ? value.settle(services) : { value, findings: later.findings };
}

/** Settles the parts concurrently, then lets `finish` see their values, failed ones included. */
export function whenSettled(
  parts: readonly unknown[],
  reading: Reading,
  finish: (values: unknown[], later: Reading) => unknown,
): Pending {
  const later = reading.fork();
  return new Pending(async (services) => {
    // No lookup may still be running when an exception rolls its transaction back.
    const outcomes = await Promise.allSettled(parts.map((part) => settleOne(part, services)));
    const values = outcomes.map((outcome, index) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      const part = parts[index];
      const mark = later.findings.length;
      for (const finding of outcome.value.findings) later.findings.push(finding);
      if (part instanceof Pending) later.locate(mark, part.key, part.source);
      return outcome.value.value;
    });
    return conclude(finish(values, later), later, services);
  });
}

function settleOne(part: unknown, services: unknown): Promise<Settled> {
  if (part instanceof Pending) return part.settle(services);
  return Promise.resolve({ value: part, findings: [] });
}

/** Builds a container from its items once none of them waits. */
export function gather(
  items: unknown[],
  reading: Reading,
  build: (values: unknown[]) => unknown,
): unknown {
  if (!reading.deferred || !items.some((item) => item instanceof Pending)) return build(items);
  return whenSettled(items, reading, (values) =>
    values.includes(FAILED) ? FAILED : build(values),
  );
}
