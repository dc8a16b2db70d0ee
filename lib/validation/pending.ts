import type { Source } from '../errors/issue.js';
import { FAILED, isFailed, type DraftIssue, type ValidationContext } from './context.js';

export interface Settled {
  readonly value: unknown;
  readonly issues: DraftIssue[];
}

/** A value that waits for lookups. Each call of `settle` runs them, and gives issues of its own. */
export class Pending {
  /** What is being looked up, if this is one value. */
  subject: unknown = undefined;

  constructor(
    readonly settle: (services: unknown) => Promise<Settled>,
    /** How many lookups it waits for. */
    readonly size = 1,
    /** Where its container reports its issues. */
    readonly key?: string | number,
    readonly source?: Source,
  ) {}

  under(key: string | number | undefined, source?: Source): Pending {
    return new Pending(this.settle, this.size, key, source);
  }
}

export function isPending(value: unknown, context: ValidationContext): value is Pending {
  return context.deferred && value instanceof Pending;
}

/** Puts a child's issues, present and future, under the child's key. */
export function keyed(
  value: unknown,
  key: string | number,
  mark: number,
  context: ValidationContext,
): unknown {
  if (isFailed(value)) context.locate(mark, key);
  return isPending(value, context) ? value.under(key) : value;
}

export function conclude(
  value: unknown,
  later: ValidationContext,
  services: unknown,
): Settled | Promise<Settled> {
  return value instanceof Pending ? value.settle(services) : { value, issues: later.issues };
}

/** A megabyte of ids would otherwise start half a million lookups at once. */
const MOST_AT_ONCE = 1000;

/** Settles the parts concurrently, then lets `finish` see their values, failed ones included. */
export function whenSettled(
  parts: readonly unknown[],
  context: ValidationContext,
  finish: (values: unknown[], later: ValidationContext) => unknown,
): Pending {
  const settle: Pending['settle'] = async (services) => {
    const later = context.fork();
    const values: unknown[] = [];
    while (values.length < parts.length) {
      if (later.isFull) return { value: FAILED, issues: later.issues };
      const batch = batchFrom(parts, values.length);
      // No lookup may still be running when an exception rolls its transaction back.
      for (const outcome of await Promise.allSettled(
        batch.map((part) => settleOne(part, services)),
      )) {
        if (outcome.status === 'rejected') throw outcome.reason;
        const part = parts[values.length];
        const mark = later.issues.length;
        for (const issue of outcome.value.issues) later.issues.push(issue);
        if (part instanceof Pending) later.locate(mark, part.key, part.source);
        values.push(outcome.value.value);
      }
    }
    return conclude(finish(values, later), later, services);
  };
  return new Pending(
    settle,
    parts.reduce<number>((size, part) => size + sizeOf(part), 0),
  );
}

function sizeOf(part: unknown): number {
  return part instanceof Pending ? part.size : 0;
}

function batchFrom(parts: readonly unknown[], start: number): readonly unknown[] {
  let end = start;
  for (let size = 0; end < parts.length && size < MOST_AT_ONCE; end++) size += sizeOf(parts[end]);
  return parts.slice(start, end);
}

function settleOne(part: unknown, services: unknown): Promise<Settled> {
  if (part instanceof Pending) return part.settle(services);
  return Promise.resolve({ value: part, issues: [] });
}

/** Builds a container from its items once none of them waits. */
export function gather(
  items: unknown[],
  context: ValidationContext,
  build: (values: unknown[]) => unknown,
): unknown {
  if (!context.deferred || !items.some((item) => item instanceof Pending)) return build(items);
  return whenSettled(items, context, (values) =>
    values.includes(FAILED) ? FAILED : build(values),
  );
}
