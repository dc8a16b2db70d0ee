import type { Submission } from '../../binding/sources.js';
import { InputError, reworded } from '../../errors/input-error.js';
import type { Problem } from '../../errors/problem.js';
import type { Catalogue } from '../../errors/wording.js';
import { IncomingBody, type Received } from '../../http/incoming-body.js';
import { ReplyStream, type Sendable } from '../../http/reply-stream.js';
import { hasBody, isWhole } from '../../http/reply.js';
import { sourcesOf } from '../../http/request.js';
import { tree } from '../../parsers/tree.js';
import type { AnyBody, Outcome, Reply, Streamable, Submitted } from '../../pipeline/contracts.js';
import { readSources, type Sources } from '../../pipeline/sources.js';
import { isThenable, rejected, type Awaitable } from '../../support/awaitable.js';
import { isBlob } from '../../support/built-ins.js';
import { cancelStream, keepErrorForReader } from '../../support/streams.js';
import { isSignedIn } from '../advices/authorize.js';
import { invoke } from '../call/invoke.js';
import { NOBODY, callerFrom, type Caller } from '../request/caller.js';
import { explain, internalError } from '../request/errors.js';
import type { Exchange } from '../request/exchange.js';
import { submittedValues } from '../forms/submitted.js';
import { Succeeded, Unsuccessful } from '../responders/outcome.js';
import { EVENTS_TYPE, problemReply } from '../responders/problem.js';
import type { Operation } from '../setup/operation.js';

/** Where one request's reply goes. */
export interface ReplySink<Sent> {
  readonly send: (reply: Sendable) => Sent;
  /** Is told of an exception that nobody foresaw, before any reply is sent. It may throw. */
  readonly report?: (error: unknown) => void;
}

/** How long the headers of an event stream wait for its first event, or its failure. */
const EVENT_PATIENCE_MS = 100;

const NO_BODY = tree(undefined, 'text');

/** Calls an endpoint and sends its reply. */
export function answer<Sent>(
  operation: Operation,
  exchange: Exchange,
  path: () => Sources['path'],
  sink: ReplySink<Sent>,
): Promise<Sent> {
  exchange.plan = operation.wholePlan;
  try {
    return Promise.resolve(new Answer(operation, exchange, path, sink).identify());
  } catch (error) {
    return rejected(error);
  }
}

/**
 * The steps of one answer, in order. Each calls the next, at once unless it must wait, since an
 * `await` or a `throw` costs about as much as a validation.
 */
class Answer<Sent> {
  private caller = NOBODY;
  private input: Submission | undefined = undefined;

  constructor(
    private readonly operation: Operation,
    private readonly exchange: Exchange,
    private readonly path: () => Sources['path'],
    private readonly sink: ReplySink<Sent>,
  ) {}

  identify(): Awaitable<Sent> {
    const { identify } = this.exchange.connection;
    if (this.operation.isStatic && !this.operation.chooseLanguage) return this.succeed(undefined);
    let caller;
    try {
      caller = identify?.();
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
    const { operation } = this;
    let incoming: IncomingBody | undefined;
    let received;
    try {
      this.caller = callerFrom(caller);
      if (operation.showsForm) this.chooseLanguage();
      if (operation.isStatic) return this.succeed(undefined);
      const willBeRefused = operation.isGuarded && !isSignedIn(this.caller.user);
      if (!operation.showsForm) {
        incoming = new IncomingBody(this.exchange.request, operation, willBeRefused);
      }
      received = incoming?.read();
    } catch (error) {
      return this.unreadable(error);
    }
    if (!isThenable(received)) return this.parse(incoming, received);
    return Promise.resolve(received).then(
      (bytes) => this.parse(incoming, bytes),
      (error: unknown) => this.unreadable(error),
    );
  }

  private parse(incoming: IncomingBody | undefined, received: Received): Awaitable<Sent> {
    const { plan, env } = this.operation;
    try {
      const body = incoming?.parse(received) ?? NO_BODY;
      const sources = sourcesOf(this.exchange.request, this.caller, this.path(), env);
      this.input = { body, sources: readSources(sources, plan.querySyntax, plan.limits) };
    } catch (error) {
      return this.unreadable(error);
    }
    return this.call(this.input);
  }

  /** The advices see bad input too. */
  private unreadable(error: unknown): Awaitable<Sent> {
    return error instanceof InputError ? this.call(error) : this.fail(error);
  }

  private call(input: Submission | InputError): Awaitable<Sent> {
    let returned;
    try {
      returned = invoke(this.operation, input, this.caller, { exchange: this.exchange });
    } catch (error) {
      return this.fail(error);
    }
    if (!isThenable(returned)) return this.succeed(returned);
    return Promise.resolve(returned).then(
      (result) => this.succeed(result),
      (error: unknown) => this.fail(error),
    );
  }

  private succeed(result: unknown): Awaitable<Sent> {
    const { present, isLenient } = this.operation;
    let shown = (this.exchange.returned = result);
    try {
      // A responder's callback may take its time.
      if (this.operation.mayStream) keepErrorForReader(result);
      if (present) shown = present(result, isLenient ? this.reporter() : undefined);
    } catch (error) {
      return this.fail(error);
    }
    return this.respond(new Succeeded(this.exchange, result, shown));
  }

  /** For what goes wrong without ending the call, or once its reply has started. */
  private reporter(): (error: unknown) => void {
    return (error) => {
      if (!this.exchange.isAbort(error)) this.operation.report(error, this.exchange.http);
    };
  }

  private report(error: unknown): void {
    if (!this.exchange.isAbort(error)) (this.sink.report ?? this.reporter())(error);
  }

  private chooseLanguage(): Catalogue | undefined {
    return this.exchange.chooseLanguage(this.operation.chooseLanguage, this.caller.language);
  }

  private fail(thrown: unknown): Awaitable<Sent> {
    const { operation, exchange, input } = this;
    const catalogue = this.chooseLanguage();
    let error = thrown;
    cancelStream(exchange.returned);
    let known: Problem | undefined;
    try {
      if (catalogue && thrown instanceof InputError) error = reworded(thrown, catalogue);
      const explained = explain(error, operation, catalogue);
      exchange.addHeaders(explained?.headers);
      known = explained?.problem;
    } catch (failure) {
      // It was a message that failed, and bad input is nothing to report.
      if (thrown instanceof InputError) error = failure;
      else this.report(failure);
    }
    if (known === undefined) this.report(error);
    const submitted = (): Submitted => submittedValues(operation.plan, input);
    known ??= internalError(catalogue);
    return this.respond(new Unsuccessful(exchange, error, known, submitted));
  }

  /** Sends a 500 if the reply cannot be made, or cannot be sent. */
  private respond(outcome: Outcome): Awaitable<Sent> {
    let sent: Promise<Sent>;
    try {
      const reply = this.operation.respond(outcome);
      if (!isThenable(reply) && isWhole(reply.body)) return this.send(reply, outcome);
      sent = Promise.resolve(reply).then((made) => this.send(made, outcome));
    } catch (error) {
      return this.send500(error);
    }
    return sent.catch((error: unknown) =>
      error instanceof FailedBeforeFirstByte ? this.respondTo(error, outcome) : this.send500(error),
    );
  }

  private respondTo({ cause }: FailedBeforeFirstByte, earlier: Outcome): Awaitable<Sent> {
    return earlier.ok ? this.fail(cause) : this.send500(cause);
  }

  private send500(error: unknown): Sent {
    cancelStream(this.exchange.returned);
    this.report(error);
    const reply = problemReply(internalError(this.chooseLanguage()));
    return this.sink.send(this.operation.finish(reply, error, this.exchange));
  }

  private send(made: Reply<AnyBody>, outcome: Outcome): Awaitable<Sent> {
    const reply = this.operation.finish(
      made,
      outcome.ok ? undefined : outcome.error,
      this.exchange,
    );
    const { status, headers, body } = reply;
    return isWhole(body) ? this.sink.send({ status, headers, body }) : this.stream(reply, body);
  }

  private async stream(reply: Reply<unknown>, source: Streamable): Promise<Sent> {
    const { exchange, sink } = this;
    const { status } = reply;
    const headers =
      isBlob(source) && hasBody(reply)
        ? { ...reply.headers, 'content-length': String(source.size) }
        : reply.headers;
    const onCancel = (): void => {
      exchange.abort();
    };
    const body = new ReplyStream(source, Number(headers['content-length']), {
      onFailure: this.reporter(),
      onCancel,
    });
    const isUnwanted = exchange.request.method === 'HEAD' || !hasBody(reply);
    if (isUnwanted || exchange.signal.aborted) body.cancel();
    if (isUnwanted) return sink.send({ status, headers, body: undefined });
    exchange.signal.addEventListener('abort', () => {
      body.cancel();
    });
    const isEventStream = String(headers['content-type']).startsWith(EVENTS_TYPE);
    await body.start(isEventStream ? EVENT_PATIENCE_MS : undefined).catch((cause: unknown) => {
      throw new FailedBeforeFirstByte('The stream failed before its first byte', { cause });
    });
    return sink.send({ status, headers, body });
  }
}

/** Such a failure can still be answered as any other exception of the call. */
class FailedBeforeFirstByte extends Error {}
