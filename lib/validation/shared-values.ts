import { isFailed, type SharedMembers, type ValidationContext, type Validator } from './context.js';
import { Pending, type Settled } from './pending.js';
import type { Snapshot } from './snapshot.js';

interface Found {
  readonly value: unknown;
  readonly snapshot: Snapshot;
}

/**
 * The members that several validations of one input have in common. Each is checked, mapped and
 * looked up once, so that a guard and the work behind it are given the very same value.
 */
export class SharedValues implements SharedMembers {
  constructor(private readonly found = new Map<string, Found>()) {}

  /** For another attempt at the same input, in which all other members are read afresh. */
  keeping(names: readonly string[]): SharedValues {
    return new SharedValues(new Map([...this.found].filter(([name]) => names.includes(name))));
  }

  /** `validate` must record, since a later validation may want the snapshot. */
  member(name: string, validate: Validator, sent: unknown, context: ValidationContext): unknown {
    let found = this.found.get(name);
    if (found === undefined) {
      const value = validate(sent, context);
      if (isFailed(value)) return value;
      found = { value: settledOnce(value), snapshot: context.recorder.last };
      this.found.set(name, found);
    }
    context.recorder.last = found.snapshot;
    context.deferred ||= found.value instanceof Pending;
    return found.value;
  }
}

function settledOnce(value: unknown): unknown {
  if (!(value instanceof Pending)) return value;
  let settled: Promise<Settled> | undefined;
  return new Pending((services) => (settled ??= value.settle(services)), value.size);
}
