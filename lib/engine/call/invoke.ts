import { left } from 'fp-ts/lib/Either.js';
import { Recording, rendered, type Recorded } from '../../binding/recorded.js';
import { runLookups, validateNow, type Validated } from '../../binding/validate.js';
import { catching } from '../../errors/callbacks.js';
import { InputError } from '../../errors/input-error.js';
import type { Problem } from '../../errors/problem.js';
import type { Advice, Command, Context, FullContext } from '../../pipeline/contracts.js';
import { orThrow } from '../../pipeline/parsed-input.js';
import { isThenable, rejected, rejectedAndHandled } from '../../support/awaitable.js';
import { SharedValues } from '../../validation/shared-values.js';
import { Unreadable, type CallInput } from '../request/call-input.js';
import type { Caller } from '../request/caller.js';
import { writeCommand } from './command.js';
import type { Exchange } from '../request/exchange.js';
import { Next } from './next.js';
import { REPORT, type OwnCall } from '../request/errors.js';
import { Results } from './results.js';
import type { Operation, Target } from '../setup/target.js';
import type { Provider } from '../setup/provider.js';

/** Watches one call for a check, and stands in for the engine's services and `onError`. */
export interface Observer {
  readonly services: unknown;
  /** For a call that does not come over HTTP. */
  readonly signal: AbortSignal;
  aroundExecute(execute: () => unknown): unknown;
  onRefusal(problem: Problem): void;
  onError(error: unknown): void;
}

/** How a call has come in, and who owns what it gives. */
export interface CallOrigin {
  readonly results: Results;
  readonly exchange?: Exchange;
  readonly replayed?: boolean;
  readonly observer?: Observer | undefined;
}

/** Tells of an exception that no caller will see, unless it only says that the client has left. */
export function report(error: unknown, { settings, name }: Target, origin: CallOrigin): void {
  const { exchange, observer } = origin;
  if (exchange?.isAbort(error)) return;
  if (observer) observer.onError(error);
  else settings.report(error, name, exchange?.http);
}

/**
 * The one call path: advices and each group's `provide`, outermost first, then validation, lookups
 * and `execute`. Input that could not be read is thrown only where validation would be, so that the
 * advices see the call, and a caller whom they refuse learns nothing else. The result is a promise
 * only if it must be.
 */
export function invoke(
  operation: Operation,
  input: CallInput,
  caller: Caller,
  origin: CallOrigin,
): unknown {
  const refusal = operation.signInCheck?.(caller.user);
  if (refusal) return rejected(refusal);
  const { services } = origin.observer ?? operation.settings;
  const shared = operation.plan.shared.length > 0 ? new SharedValues() : undefined;
  return new Invocation(operation, input, caller, origin).proceed(0, services, shared);
}

export function commandFor(operation: Operation, input: CallInput, caller: Caller): Command {
  return new Invocation(operation, input, caller, { results: new Results() })
    .call(undefined)
    .command();
}

/** A class, so that the signal is made only for an `execute` that asks for it. */
class ExecuteContext implements FullContext {
  readonly #owner: { readonly signal: AbortSignal } | undefined;
  #idle: AbortSignal | undefined;

  constructor(
    readonly services: unknown,
    readonly user: unknown,
    readonly notify: Context['notify'],
    { exchange, observer }: CallOrigin,
  ) {
    this.#owner = exchange ?? observer;
  }

  get signal(): AbortSignal {
    return this.#owner?.signal ?? (this.#idle ??= new AbortController().signal);
  }
}

/** One attempt's values of the fields that a `provide` is given. Undefined if there are none. */
type Shared = SharedValues | undefined;

interface EarlyValidation {
  readonly recording: Recording;
  readonly result: Validated;
  readonly shared: Shared;
}

class Invocation {
  private readonly user: unknown;
  private record: EarlyValidation | undefined;
  private executed = false;

  constructor(
    private readonly operation: Operation,
    private readonly input: CallInput,
    private readonly caller: Caller,
    private readonly origin: CallOrigin,
  ) {
    this.user = caller.user ?? undefined;
  }

  proceed(index: number, services: unknown, shared: Shared): unknown {
    const step = this.operation.steps[index];
    if (typeof step === 'function') return this.advised(step, index, services, shared);
    if (step) return this.provided(step, index, services, shared);
    // An advice that retries gets fresh values, since `execute` may have changed its objects.
    const early = this.executed || this.record?.shared !== shared ? undefined : this.record;
    const first = early?.result ?? this.validate(shared);
    this.executed = true;
    return this.operation.plan.hasLookups
      ? this.afterLookups(first, services)
      : this.execute(first, services);
  }

  private advised(
    advice: Advice,
    index: number,
    services: unknown,
    shared: Shared,
  ): Promise<unknown> {
    const run: { advised?: Promise<unknown>; attempts: number } = { attempts: 0 };
    return (run.advised = advice(this.call(services, shared), (changes) => {
      const values = run.attempts++ === 0 ? shared : shared?.keeping(this.admittedBefore(index));
      return this.next(index + 1, changes?.services ?? services, values, run);
    }));
  }

  /** The fields that a `provide` further out has judged. A retry must not replace what it saw. */
  private admittedBefore(index: number): readonly string[] {
    const outer = this.operation.steps.slice(0, index);
    return outer.findLast((step) => typeof step !== 'function')?.plan.shared ?? [];
  }

  private async provided(
    provider: Provider,
    index: number,
    outer: unknown,
    shared: Shared,
  ): Promise<unknown> {
    const services = await provider.admit(this.input, shared, this.context(outer));
    const result = await this.proceed(index + 1, services, shared);
    return this.origin.results.keep(result, index + 1 === this.operation.steps.length);
  }

  /** An advice may look at the promise late, or never. Neither must end the process. */
  private next(
    index: number,
    services: unknown,
    shared: Shared,
    run: { readonly advised?: unknown },
  ): Promise<unknown> {
    const { results } = this.origin;
    const isFromExecute = index === this.operation.steps.length;
    let work: Promise<unknown>;
    try {
      const result = this.proceed(index, services, shared);
      if (!isThenable(result)) return Promise.resolve(results.keep(result, isFromExecute));
      work = Promise.resolve(result).then((given) => results.keep(given, isFromExecute));
    } catch (error) {
      work = rejected(error);
    }
    const next = new Next(work);
    work.catch((error: unknown) => {
      if (next.isFollowed || error instanceof InputError) return;
      const reportIfIgnored = (): void => {
        if (!next.isFollowed) this.report(error);
      };
      Promise.resolve(run.advised).then(reportIfIgnored, reportIfIgnored);
    });
    return next;
  }

  private async afterLookups(first: Validated, services: unknown): Promise<unknown> {
    return this.execute(await runLookups(first, this.operation.plan.limits, services), services);
  }

  private execute(validated: Validated, services: unknown): unknown {
    // Over HTTP, nobody would read the stack trace, and a throw costs as much as a validation.
    if (validated._tag === 'Left' && this.origin.exchange) {
      return rejectedAndHandled(validated.left);
    }
    const input = orThrow(validated);
    const { operation, origin } = this;
    const context = this.context(services);
    // A check watches `execute`, and not what opens a form.
    if (origin.observer === undefined || operation.body === undefined) {
      return operation.execute(input, context);
    }
    return origin.observer.aroundExecute(operation.execute.bind(undefined, input, context));
  }

  private context(services: unknown): FullContext {
    return new ExecuteContext(services, this.user, this.notify.bind(this), this.origin);
  }

  private validate(shared: Shared, recording?: Recording): Validated {
    const { input, operation } = this;
    if (input instanceof Unreadable) return left(input.error);
    return validateNow(operation.plan, input, operation.plan.limits, recording, shared);
  }

  /** Validates early, and once, so that the user's checks and maps do not run again. */
  private recorded(shared: Shared): Recorded[] {
    const recording = new Recording();
    this.record ??= { recording, result: this.validate(shared, recording), shared };
    orThrow(this.record.result);
    // These two are the server's own, and are read afresh on a replay.
    return this.record.recording.values.filter(
      ({ source }) => source !== 'env' && source !== 'user',
    );
  }

  call(services: unknown, shared?: Shared): OwnCall {
    const { operation, user, caller } = this;
    const { exchange, replayed = false } = this.origin;
    return {
      name: operation.name,
      user,
      services,
      ip: caller.ip ?? exchange?.request.ip,
      context: caller.context,
      http: exchange?.http,
      replayed,
      showsForm: operation.body === undefined,
      values: ({ maskSecrets } = {}) =>
        rendered(this.recorded(shared), maskSecrets ? 'masked' : 'plain'),
      command: () => writeCommand(operation.name, user, this.recorded(shared)),
      [REPORT]: this.report.bind(this),
    };
  }

  // Not an arrow in a field: V8 allocates those as long-lived, and they would hold on to the input.
  private notify(event: string, payload?: unknown): void {
    const { listeners = {} } = this.caller;
    const listener = Object.hasOwn(listeners, event) ? listeners[event] : undefined;
    // An observer's failure must not undo the work that it observes.
    if (listener) {
      catching(() => Reflect.apply(listener, listeners, [payload]), this.report.bind(this));
    }
  }

  private report(error: unknown): void {
    report(error, this.operation, this.origin);
  }
}
