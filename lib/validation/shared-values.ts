import { once } from '../support/bounded-cache.js';
import { isFailed, type SharedMembers, type ValidationContext, type Validator } from './context.js';
import { Pending } from './pending.js';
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
  private readonly found = new Map<string, Found>();

  constructor(private readonly services = new Map<string, unknown>()) {}

  /** Says what the lookups of these members are given, whichever validation runs them. */
  lookUpWith(names: readonly string[], services: unknown): void {
    for (const name of names) this.services.set(name, services);
  }

  /** For another attempt at the same input. */
  afresh(): SharedValues {
    return new SharedValues(new Map(this.services));
  }

  /** `validate` must record, since a later validation may want the snapshot. */
  member(name: string, validate: Validator, sent: unknown, context: ValidationContext): unknown {
    let found = this.found.get(name);
    if (found === undefined) {
      const value = validate(sent, context);
      if (isFailed(value)) return value;
      found = { value: this.settledOnce(name, value), snapshot: context.recorder.last };
      this.found.set(name, found);
    }
    context.recorder.last = found.snapshot;
    context.deferred ||= found.value instanceof Pending;
    return found.value;
  }

  private settledOnce(name: string, value: unknown): unknown {
    if (!(value instanceof Pending)) return value;
    const settle = once(() => value.settle(this.services.get(name)));
    return new Pending(settle, value.size);
  }
}
