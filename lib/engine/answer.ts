import type { Submission } from '../binding/sources.js';
import { InputError } from '../errors/input-error.js';
import { problem, type Problem } from '../errors/problem.js';
import { IncomingBody } from '../http/incoming-body.js';
import { ReplyStream, type Sendable } from '../http/reply-stream.js';
import { hasBody, isWhole } from '../http/reply.js';
import { sourcesOf } from '../http/request.js';
import { tree } from '../parsers/tree.js';
import type { AnyBody, Outcome, Reply, Streamable } from '../pipeline/contracts.js';
import { readSources, type Sources } from '../pipeline/sources.js';
import { isThenable, type Awaitable } from '../support/awaitable.js';
import { isBlob } from '../support/built-ins.js';
import { cancelStream } from '../support/streams.js';
import { isSignedIn } from './authorize.js';
import { invoke } from './call.js';
import { callerFrom } from './caller.js';
import { explain } from './errors.js';
import type { Exchange } from './exchange.js';
import { Succeeded, Unsuccessful } from './outcome.js';
import { EVENTS_TYPE, problemReply } from './replies.js';
import type { Entry } from './setup.js';
import { submittedValues } from './submitted.js';

/** Where one request's reply goes. */
export interface Outlet<Sent> {
  readonly send: (reply: Sendable) => Sent;
  /** Is told of an exception that nobody foresaw, before any reply is sent. It may throw. */
  readonly report?: (error: unknown) => void;
}

/** How long the headers of an event stream wait for its first event, or its failure. */
const EVENT_PATIENCE_MS = 100;

const NO_BODY = tree(undefined, 'text');

/** Calls an endpoint and sends its reply. */
export function answer<Sent>(
  entry: Entry,
  exchange: Exchange,
  path: () => Sources['path'],
  outlet: Outlet<Sent>,
): Promise<Sent> {
  return new Answer(entry, exchange, outlet).run(path);
}

class Answer<Sent> {
  private input: Submission | undefined = undefined;

  constructor(
    private readonly entry: Entry,
    private readonly exchange: Exchange,
    private readonly outlet: Outlet<Sent>,
  ) {}

  /** It awaits only what is a promise, since each wait costs about as much as a validation. */
  async run(path: () => Sources['path']): Promise<Sent> {
    const { entry, exchange } = this;
    const { request, connection } = exchange;
    let outcome: Outcome;
    try {
      const identified = entry.isStatic ? undefined : connection.identify?.();
      const caller = callerFrom(isThenable(identified) ? await identified : identified);
      let input: Submission | InputError;
      try {
        let body = NO_BODY;
        if (!entry.showsForm) {
          // The body is in before any advice runs, so a slow upload holds no transaction open.
          const incoming = new IncomingBody(request, entry);
          // Nothing is stored for a caller whom authorize() is about to refuse.
          const received = incoming.read(!entry.isGuarded || isSignedIn(caller.user));
          body = incoming.parse(isThenable(received) ? await received : received);
        }
        const sources = sourcesOf(request, caller, path(), entry.env);
        input = this.input = {
          body,
          sources: readSources(sources, entry.plan.querySyntax, entry.plan.limits),
        };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        input = error;
      }
      const returned = entry.isStatic ? undefined : invoke(entry, input, caller, { exchange });
      const result = (exchange.returned = isThenable(returned) ? await returned : returned);
      const shown = entry.present
        ? entry.present(result, entry.isLenient ? this.reporter() : undefined)
        : result;
      outcome = new Succeeded(exchange, result, shown);
    } catch (error) {
      outcome = this.failure(error);
    }
    const sent = this.respond(outcome);
    return isThenable(sent) ? await sent : sent;
  }

  /** For what goes wrong without ending the call, or once its reply has started. */
  private reporter(): (error: unknown) => void {
    return (error) => {
      if (!this.exchange.isAbort(error)) this.entry.report(error, this.exchange.http);
    };
  }

  private report(error: unknown): void {
    if (!this.exchange.isAbort(error)) (this.outlet.report ?? this.reporter())(error);
  }

  private failure(error: unknown): Outcome {
    const { entry, exchange, input } = this;
    cancelStream(exchange.returned);
    let known: Problem | undefined;
    try {
      const explained = explain(error, entry.errors);
      exchange.addHeaders(explained?.headers);
      known = explained?.problem;
    } catch (ofMapper) {
      this.report(ofMapper);
    }
    if (known === undefined) this.report(error);
    return new Unsuccessful(exchange, error, known ?? problem(500), () =>
      submittedValues(entry.plan, input),
    );
  }

  /** Sends a 500 if the reply cannot be made, or cannot be sent. */
  private respond(outcome: Outcome): Awaitable<Sent> {
    let sent: Promise<Sent>;
    try {
      const reply = this.entry.respond(outcome);
      if (!isThenable(reply) && isWhole(reply.body)) return this.send(reply, outcome);
      sent = Promise.resolve(reply).then((made) => this.send(made, outcome));
    } catch (error) {
      return this.giveUp(error);
    }
    return sent.catch((error: unknown) =>
      error instanceof Unstarted ? this.respondTo(error, outcome) : this.giveUp(error),
    );
  }

  private respondTo({ cause }: Unstarted, earlier: Outcome): Awaitable<Sent> {
    return earlier.ok ? this.respond(this.failure(cause)) : this.giveUp(cause);
  }

  private giveUp(error: unknown): Sent {
    cancelStream(this.exchange.returned);
    this.report(error);
    return this.outlet.send(this.entry.finish(problemReply(problem(500)), error, this.exchange));
  }

  private send(made: Reply<AnyBody>, outcome: Outcome): Awaitable<Sent> {
    const reply = this.entry.finish(made, outcome.ok ? undefined : outcome.error, this.exchange);
    const { status, headers, body } = reply;
    return isWhole(body) ? this.outlet.send({ status, headers, body }) : this.stream(reply, body);
  }

  private async stream(reply: Reply<unknown>, source: Streamable): Promise<Sent> {
    const { exchange, outlet } = this;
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
    if (isUnwanted) return outlet.send({ status, headers, body: undefined });
    exchange.signal.addEventListener('abort', () => {
      body.cancel();
    });
    const isEventStream = String(headers['content-type']).startsWith(EVENTS_TYPE);
    await body.start(isEventStream ? EVENT_PATIENCE_MS : undefined).catch((cause: unknown) => {
      throw new Unstarted('The stream failed before its first byte', { cause });
    });
    return outlet.send({ status, headers, body });
  }
}

/** Such a failure can still be answered as any other exception of the call. */
class Unstarted extends Error {}
