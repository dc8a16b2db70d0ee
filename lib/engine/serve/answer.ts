import type { Submission } from '../../binding/sources.js';
import { InputError, reworded } from '../../errors/input-error.js';
import { problem, type Problem } from '../../errors/problem.js';
import { localeInfoIn, type Catalogue } from '../../errors/wording.js';
import { Unsatisfiable, asRequested } from '../../http/conditional.js';
import {
  IncomingBody,
  NOTHING_TO_READ,
  needsNoReading,
  type BodyConfig,
  type BodyReader,
  type Received,
} from '../../http/incoming-body.js';
import type { Sendable } from '../../http/reply-stream.js';
import { isWhole } from '../../http/reply.js';
import { readFiles, unreadFiles } from '../../parsers/files.js';
import type { AnyBody, Outcome, Reply } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import { andThen, isThenable, rejected, type Awaitable } from '../../support/awaitable.js';
import { once } from '../../support/bounded-cache.js';
import { isResponse } from '../../support/built-ins.js';
import { mayBeExotic } from '../../support/streams.js';
import { isSignedIn } from '../advices/authorize.js';
import { invoke, report, type CallOrigin, type Observer } from '../call/invoke.js';
import { Results } from '../call/results.js';
import { NO_BODY, type CallInput } from '../request/call-input.js';
import { NOBODY, callerFrom, type Caller } from '../request/caller.js';
import { AccessError, explain, internalError } from '../request/errors.js';
import type { Exchange } from '../request/exchange.js';
import type { Page } from '../request/form-page.js';
import {
  Behind,
  Succeeded,
  Unsuccessful,
  type Answering,
  type Failure,
} from '../responders/outcome.js';
import { problemReply } from '../responders/problem.js';
import {
  isForm,
  isOperation,
  type FormTarget,
  type Operation,
  type Target,
} from '../setup/target.js';
import { FailedBeforeFirstByte, startStream } from './stream.js';
import { RequestInput, type ReadPath } from './request-input.js';

/** Where one request's reply goes. */
export interface ReplySink<Sent> {
  readonly send: (reply: Sendable) => Sent;
  /** Throws an exception that nobody foresaw on to a framework, in place of a 500. */
  readonly rethrow?: (error: unknown) => never;
  /** Which other exceptions go that way too, and get no reply of ours. */
  readonly passes?: (error: unknown) => boolean;
  /** Takes the result, if the reply to it is not ours to make. */
  readonly accept?: (result: unknown) => Sent;
  readonly observer?: Observer;
}

interface Fault {
  readonly error: unknown;
  readonly problem: Problem;
}

const noPage = (): Page => ({ values: {} });

/** Calls an endpoint and sends its reply. */
export function answer<Sent>(
  target: Target,
  exchange: Exchange,
  path: ReadPath,
  sink: ReplySink<Sent>,
): Promise<Sent> {
  try {
    return Promise.resolve(new Answer(target, exchange, path, sink).identify());
  } catch (error) {
    return rejected(error);
  }
}

/** Sends the reply to a request that a framework has already refused. No hook or advice runs. */
export async function refuse<Sent>(
  target: Target,
  exchange: Exchange,
  error: InputError,
  sink: ReplySink<Sent>,
): Promise<Sent> {
  return await new Answer(target, exchange, () => undefined, sink).fail(error);
}

/**
 * The steps of one answer, in order. Each calls the next, at once unless it must wait, since an
 * `await` or a `throw` costs about as much as a validation.
 */
class Answer<Sent> implements Answering {
  private readonly origin: CallOrigin;
  private caller = NOBODY;
  private readonly input: RequestInput;
  private isCalled = false;
  /** Whether it is too late for a framework to answer an exception. */
  private hasBegun = false;
  private catalogue: Catalogue | undefined = undefined;

  constructor(
    private readonly target: Target,
    readonly exchange: Exchange,
    path: ReadPath,
    private readonly sink: ReplySink<Sent>,
  ) {
    this.origin = { results: new Results(), exchange, observer: sink.observer };
    this.input = new RequestInput(target, exchange.request, path);
  }

  identify(): Awaitable<Sent> {
    const { target, exchange } = this;
    // An empty form asks for its caller only to know the language.
    if (!isOperation(target) && !target.settings.chooseLanguage) return this.succeed(undefined);
    let caller;
    try {
      caller = exchange.connection.identify?.();
    } catch (error) {
      return this.fail(error);
    }
    if (!isThenable(caller)) return this.receive(caller);
    return Promise.resolve(caller).then(
      (known) => this.receive(known),
      (error: unknown) => this.fail(error),
    );
  }

  /** The body is in before any advice runs, so a slow upload holds no transaction open. */
  private receive(caller: Caller | undefined): Awaitable<Sent> {
    const { target } = this;
    let incoming: BodyReader | undefined;
    let received;
    try {
      this.caller = callerFrom(caller);
      if (target.body === undefined) this.chooseLanguage();
      else if (isOperation(target)) {
        incoming = this.bodyFor(target, target.body);
        received = incoming.read();
      }
    } catch (error) {
      return this.unreadable(error);
    }
    if (!isOperation(target)) return this.succeed(undefined);
    if (!isThenable(received)) return this.parse(target, incoming, received);
    return Promise.resolve(received).then(
      (bytes) => this.parse(target, incoming, bytes),
      (error: unknown) => this.unreadable(error),
    );
  }

  private bodyFor({ isGuarded, settings }: Operation, config: BodyConfig): BodyReader {
    const { request } = this.exchange;
    if (needsNoReading(request, config)) return NOTHING_TO_READ;
    const willBeRefused = isGuarded && !isSignedIn(this.caller.user);
    const route = { path: this.input.path, services: settings.services };
    return new IncomingBody(request, config, route, willBeRefused);
  }

  private parse(
    operation: Operation,
    incoming: BodyReader | undefined,
    received: Received,
  ): Awaitable<Sent> {
    const { plan } = operation;
    this.input.isReceived = received !== undefined;
    let input: Submission;
    try {
      input = this.input.whole(plan, incoming?.parse(received) ?? NO_BODY, this.caller);
    } catch (error) {
      return this.unreadable(error);
    }
    // Those of a FormData or of a parser of the user's.
    const unread = plan.readsFiles ? unreadFiles(input.body.data) : undefined;
    if (!unread?.length) return this.call(operation, input);
    return readFiles(unread, plan.limits).then(
      () => this.call(operation, input),
      (error: unknown) => this.unreadable(error),
    );
  }

  /** The advices see bad input too. */
  private unreadable(error: unknown): Awaitable<Sent> {
    const { target } = this;
    return error instanceof InputError && isOperation(target)
      ? this.call(target, this.input.unreadable(error, this.caller))
      : this.fail(error);
  }

  private call(operation: Operation, input: CallInput): Awaitable<Sent> {
    this.isCalled = true;
    let returned;
    try {
      returned = invoke(operation, input, this.caller, this.origin);
    } catch (error) {
      return this.fail(error);
    }
    if (!isThenable(returned)) return this.succeed(returned);
    // What `next()` gave is such a promise too, and wrapping it would cost two more ticks.
    return (returned instanceof Promise ? returned : Promise.resolve(returned)).then(
      (result) => this.succeed(result),
      (error: unknown) => this.fail(error),
    );
  }

  private succeed(result: unknown): Awaitable<Sent> {
    if (this.sink.accept) return this.sink.accept(result);
    const { target } = this;
    const { present, settings } = target;
    let shown = result;
    let page = noPage;
    try {
      if (mayBeExotic(result)) this.keep(result);
      if (present) shown = present(result, settings.isLenient ? this.report.bind(this) : undefined);
      if (isForm(target)) {
        const opened = target.pageOf(result);
        page = () => opened;
        shown = opened.values;
      }
    } catch (error) {
      return this.fail(error);
    }
    return this.respond(new Succeeded(new Behind(this, result, page), shown));
  }

  fail(thrown: unknown): Awaitable<Sent> {
    const { form } = this.target;
    const fault = this.faultOf(thrown);
    // An edit form that was drawn blank would wipe its record when it is saved.
    const needsCall = form && (form.hasLoad || (form.hasInitial && !this.input.hasInputs));
    if (!needsCall) return this.respond(this.failure(fault, () => this.input.page()));
    // With no call, the `caller` hook or the framework's own guards may not have had their say.
    const isAdmitted = this.isCalled && this.input.isVerified && !(thrown instanceof AccessError);
    return isOperation(form) && isAdmitted
      ? this.showAgain(form, fault)
      : this.respond(this.failure(fault), form);
  }

  /** Makes the call that the form's GET makes, so that its advices and guards run again. */
  private async showAgain(form: FormTarget & Operation, fault: Fault): Promise<Sent> {
    const { input, caller, origin } = this;
    let page: Page;
    try {
      const result = await invoke(form, input.part(form.plan, caller), caller, origin);
      const opened = form.pageOf(origin.results.keep(result));
      page = input.hasInputs ? { ...input.page(), data: opened.data } : opened;
    } catch (error) {
      return await this.respond(this.failure(this.faultOf(error)), form);
    }
    return await this.respond(this.failure(fault, () => page));
  }

  private failure({ error, problem }: Fault, page = noPage): Failure {
    return new Unsuccessful(new Behind(this, undefined, once(page)), error, problem);
  }

  /** Tells what the caller may know of an exception, and reports one that nobody foresaw. */
  private faultOf(thrown: unknown): Fault {
    const { target } = this;
    const isPassed = !this.hasBegun && this.sink.passes?.(thrown) === true;
    const catalogue =
      isPassed && !(thrown instanceof InputError) ? undefined : this.chooseLanguage();
    let error = thrown;
    let known: Problem | undefined;
    try {
      if (catalogue && thrown instanceof InputError) error = reworded(thrown, catalogue);
      const explained = isPassed ? undefined : explain(error, target, catalogue);
      this.exchange.addHeaders(explained?.headers);
      known = explained?.problem;
    } catch (failure) {
      // It was a message that failed, and bad input is nothing to report.
      if (thrown instanceof InputError) error = failure;
      else this.reportOrRethrow(failure);
    }
    if (known === undefined) this.reportOrRethrow(error);
    known ??= internalError(catalogue);
    this.sink.observer?.onRefusal(known);
    return { error, problem: known };
  }

  /** Sends a 500 if the reply cannot be made, or cannot be sent. */
  private respond(outcome: Outcome, by = this.target): Awaitable<Sent> {
    let sent: Promise<Sent>;
    try {
      const reply = by.respond(outcome);
      if (!isThenable(reply) && isWhole(reply.body)) return this.send(reply, outcome);
      sent = Promise.resolve(andThen(reply, (made) => this.send(made, outcome)));
    } catch (error) {
      return this.send500(error);
    }
    return sent.catch((error: unknown) => {
      if (!(error instanceof FailedBeforeFirstByte)) return this.send500(error);
      return outcome.ok ? this.fail(error.cause) : this.send500(error.cause);
    });
  }

  private send(made: Reply<AnyBody>, outcome: Outcome): Awaitable<Sent> {
    this.origin.results.keep(made.body);
    const whole = this.finish(made, outcome.ok ? undefined : outcome.error);
    const asked = asRequested(whole, this.exchange.request);
    const reply = asked instanceof Unsatisfiable ? this.outOfRange(asked) : asked;
    const { status, headers, body } = reply;
    if (!isWhole(body)) {
      const listener = { onFailure: this.report.bind(this), onEnd: this.release.bind(this) };
      return startStream(reply, body, this.exchange, listener).then(this.sink.send);
    }
    this.release();
    // A route for HEAD may state the length of a body that it does not make.
    const isLeftOut =
      body.length === 0 &&
      /^\d+$/.test(String(headers['content-length'])) &&
      this.exchange.request.method === 'HEAD';
    return this.sink.send({ status, headers, body: isLeftOut ? undefined : body });
  }

  private outOfRange({ headers, range }: Unsatisfiable): Reply {
    // Those that the exchange had are among these.
    this.exchange.headers = { ...headers };
    return this.finish(problemReply(problem(416), { 'content-range': range }), undefined);
  }

  errorText(thrown: unknown, respond: (failure: Failure) => Reply): string {
    this.hasBegun = true;
    const failure = this.failure(this.faultOf(thrown));
    return String(this.finish(respond(failure), failure.error).body);
  }

  private send500(error: unknown): Sent {
    this.release();
    this.reportOrRethrow(error);
    return this.sink.send(this.finish(problemReply(internalError(this.chooseLanguage())), error));
  }

  private keep(result: object): void {
    this.origin.results.keep(result);
    // The responder may wait for a Response's first bytes, and the client may leave meanwhile.
    if (isResponse(result)) this.exchange.signal.addEventListener('abort', this.release.bind(this));
  }

  private release(): void {
    this.origin.results.release();
  }

  private finish<Body>(reply: Reply<Body>, cause: unknown): Reply<Body | string | Uint8Array> {
    return this.target.settings.finish(reply, cause, this.exchange, this.target.name);
  }

  get spec(): Spec {
    return this.target.spec;
  }

  language(): string | undefined {
    return localeInfoIn(this.chooseLanguage())?.language;
  }

  private chooseLanguage(): Catalogue | undefined {
    const { chooseLanguage } = this.target.settings;
    return (this.catalogue ??= this.exchange.chooseLanguage(chooseLanguage, this.caller.language));
  }

  report(error: unknown): void {
    report(error, this.target, this.origin);
  }

  /** For an exception that nobody foresaw. */
  private reportOrRethrow(error: unknown): void {
    if (this.sink.rethrow && !this.hasBegun && !this.exchange.isAbort(error)) {
      this.release();
      this.sink.rethrow(error);
    }
    this.report(error);
  }
}
