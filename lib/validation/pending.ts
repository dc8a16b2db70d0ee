import type { Path, Source } from '../errors/issue.js';
import { FAILED, isFailed, type Finding, type Reading } from './reading.js';

export interface Settled {
  readonly value: unknown;
  readonly findings: Finding[];
}

/** A value that waits for lookups. Nothing runs until `settle` is called. */
export class Pending {
  constructor(readonly settle: (services: unknown) => Promise<Settled>) {}

  /** The same value, with its findings reported further down a path. */
  under(path: Path, source?: Source): Pending {
    return new Pending(async (services) => {
      const { value, findings } = await this.settle(services);
      const moved = findings.map((finding) => ({
        ...finding,
        path: [...path, ...finding.path],
        source: source ?? finding.source,
      }));
      return { value, findings: moved };
    });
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
  return isPending(value, reading) ? value.under([key]) : value;
}

export function conclude(value: unknown, later: Reading, services: unknown): Promise<Settled> {
  if (value instanceof Pending) return value.settle(services);
  return Promise.resolve({ value, findings: later.findings });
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
    const values = outcomes.map((outcome) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      for (const finding of outcome.value.findings) later.findings.push(finding);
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
