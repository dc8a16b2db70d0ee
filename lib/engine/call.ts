import { left } from 'fp-ts/lib/Either.js';
import { rendered, type Recorded } from '../binding/recorded.js';
import type { Submission } from '../binding/sources.js';
import { runLookups, validateNow, type Validated } from '../binding/validate.js';
import { InputError } from '../errors/input-error.js';
import type { Advice, Call, Command, Context } from '../pipeline/contracts.js';
import { orThrow } from '../pipeline/parsed-input.js';
import { writeCommand } from './command.js';
import { guarded, type Entry } from './setup.js';

/** Who is calling, and what the server knows about the call. */
export interface Caller<User = unknown> {
  /** Null or undefined for an unauthenticated caller. */
  readonly user?: User | null | undefined;
  /** The `context` source. */
  readonly context?: object | undefined;
  /** The `ip` source. Over HTTP it replaces the peer's address. */
  readonly ip?: string | undefined;
  /** By event name: told when `execute` calls `context.notify`. */
  readonly listeners?: Readonly<Record<string, (payload: never) => unknown>> | undefined;
}

export const CALLER_KEYS = ['user', 'context', 'ip', 'listeners'];

/**
 * The one call path: advices, outermost first, then validation, lookups and `execute`.
 * Input that could not be read is thrown only where validation would be, so that the advices see
 * the call, and an unauthenticated caller is told nothing but 401. The result is a promise only if it must be.
 */
export function invoke(
  entry: Entry,
  input: Submission | InputError,
  caller: Caller,
  replayed = false,
): unknown {
  return new Invocation(entry, input, caller, replayed).proceed(0, entry.services);
}

export function commandFor(entry: Entry, input: Submission | InputError, caller: Caller): Command {
  return new Invocation(entry, input, caller, false).call(entry.services).command();
}

class Invocation {
  private readonly user: unknown;
  private record: { readonly values: Recorded[]; readonly result: Validated } | undefined;
  private executed = false;

  constructor(
    private readonly entry: Entry,
    private readonly input: Submission | InputError,
    private readonly caller: Caller,
    private readonly replayed: boolean,
  ) {
    this.user = caller.user ?? undefined;
  }

  proceed(index: number, services: unknown): unknown {
    const advice = this.entry.advices[index];
    if (advice) return this.advised(advice, index, services);
    // An advice that retries gets fresh values, since `execute` may have changed its objects.
    const first = (this.executed ? undefined : this.record?.result) ?? this.validate();
    this.executed = true;
    return this.entry.plan.hasLookups
      ? this.afterLookups(first, services)
      : this.execute(first, services);
  }

  private advised(advice: Advice, index: number, services: unknown): Promise<unknown> {
    return advice(
      this.call(services),
      async (changes) => await this.proceed(index + 1, changes?.services ?? services),
    );
  }

  private async afterLookups(first: Validated, services: unknown): Promise<unknown> {
    return this.execute(await runLookups(first, this.entry.plan.limits, services), services);
  }

  private execute(validated: Validated, services: unknown): unknown {
    const context: Context = { services, user: this.user, notify: this.notify.bind(this) };
    return this.entry.execute(orThrow(validated), context);
  }

  private validate(record?: Recorded[]): Validated {
    const { input, entry } = this;
    if (input instanceof InputError) return left(input);
    return validateNow(entry.plan, input, entry.plan.limits, record);
  }

  /** Validates early, and once, so that the user's checks and maps do not run again. */
  private recorded(): Recorded[] {
    const values: Recorded[] = [];
    this.record ??= { values, result: this.validate(values) };
    orThrow(this.record.result);
    // These two are the server's own, and are read afresh on a replay.
    return this.record.values.filter(({ source }) => source !== 'env' && source !== 'user');
  }

  call(services: unknown): Call {
    const { entry, user, replayed } = this;
    return {
      name: entry.name,
      user,
      services,
      replayed,
      showsForm: entry.showsForm,
      values: ({ maskSecrets } = {}) => rendered(this.recorded(), maskSecrets ? 'masked' : 'plain'),
      command: () => writeCommand(entry.name, user, this.recorded()),
    };
  }

  // Not an arrow in a field: V8 allocates those as long-lived, and they would hold on to the input.
  private notify(event: string, payload?: unknown): void {
    const { listeners = {} } = this.caller;
    const listener = Object.hasOwn(listeners, event) ? listeners[event] : undefined;
    // An observer's failure must not undo the work that it observes.
    if (listener) guarded(() => Reflect.apply(listener, listeners, [payload]), this.entry.report);
  }
}
