import type { RequestSources, Submission } from '../binding/sources.js';
import { InputError, orInputError } from '../errors/input-error.js';
import { assertKnownOptions } from '../errors/options.js';
import { problem, type Problem } from '../errors/problem.js';
import { IncomingBody } from '../http/incoming-body.js';
import { sourcesOf, type HttpRequest } from '../http/request.js';
import { tree } from '../parsers/tree.js';
import type { Outcome, Reply, Responder, Submitted } from '../pipeline/contracts.js';
import { readSources, type Sources } from '../pipeline/sources.js';
import { isThenable, type Awaitable } from '../support/awaitable.js';
import { isSignedIn } from './authorize.js';
import { CALLER_KEYS, invoke, type Caller } from './call.js';
import { problemFor } from './errors.js';
import { problemReply } from './replies.js';
import type { Failure } from './responders.js';
import type { Entry } from './setup.js';
import { storedValues } from './stored.js';
import { submittedValues } from './submitted.js';

/** One request, ready to be answered. */
export interface Exchange {
  readonly request: HttpRequest;
  readonly identify: (() => Awaitable<Caller | undefined>) | undefined;
}

const NOBODY: Caller = {};

/** Calls an endpoint and sends its reply. `report` is told of what nobody foresaw, and may throw. */
export async function answer<Sent>(
  entry: Entry,
  shows: boolean,
  exchange: Exchange,
  path: () => Sources['path'],
  send: (reply: Reply) => Sent,
  report: (error: unknown) => void,
): Promise<Sent> {
  const show = shows ? entry.respond.show : undefined;
  if (show) return answerWithForm(entry, show, exchange, path, send, report);
  const { request, identify } = exchange;
  let input: Submission | InputError | undefined;
  let outcome: Outcome;
  try {
    const caller = identify ? callerFrom(await identify()) : NOBODY;
    try {
      // The body is in before any advice runs, so a slow upload holds no transaction open.
      const incoming = new IncomingBody(request, entry);
      // Nothing is stored for a caller whom authorize() is about to refuse.
      const body = incoming.parse(await incoming.read(!entry.isGuarded || isSignedIn(caller.user)));
      input = { body, sources: sourcesFor(entry, request, path(), caller) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      input = error;
    }
    const returned = invoke(entry, input, caller);
    const result = isThenable(returned) ? await returned : returned;
    outcome = { ok: true, result: entry.present ? entry.present(result) : result };
  } catch (error) {
    outcome = failure(entry, error, input instanceof InputError ? undefined : input, report);
  }
  return respondWith(
    entry,
    () => entry.respond(outcome),
    send,
    report,
    outcome.ok ? undefined : outcome.error,
  );
}

async function answerWithForm<Sent>(
  entry: Entry,
  show: NonNullable<Responder['show']>,
  { request, identify }: Exchange,
  path: () => Sources['path'],
  send: (reply: Reply) => Sent,
  report: (error: unknown) => void,
): Promise<Sent> {
  const { loader } = entry;
  if (loader === undefined) return respondWith(entry, show, send, report);
  let values: Submitted;
  try {
    const caller = identify ? callerFrom(await identify()) : NOBODY;
    const input = orInputError(() => ({
      body: tree(undefined, 'text'),
      sources: sourcesFor(loader, request, path(), caller),
    }));
    values = storedValues(entry.plan, await invoke(loader, input, caller));
  } catch (error) {
    const { problem: known } = failure(entry, error, undefined, report);
    return respondWith(entry, () => problemReply(known), send, report, error);
  }
  return respondWith(entry, () => show(values), send, report);
}

function sourcesFor(
  entry: Entry,
  request: HttpRequest,
  path: Sources['path'],
  caller: Caller,
): RequestSources {
  return readSources(
    sourcesOf(request, caller, path, entry.env),
    entry.plan.querySyntax,
    entry.plan.limits,
  );
}

function failure(
  entry: Entry,
  error: unknown,
  input: Submission | undefined,
  report: (error: unknown) => void,
): Failure {
  let known: Problem | undefined;
  try {
    known = problemFor(error, entry.errors);
  } catch (ofMapper) {
    report(ofMapper);
  }
  if (known === undefined) report(error);
  const submitted = (): Submitted => submittedValues(entry.plan, input);
  return { ok: false, error, problem: known ?? problem(500), submitted };
}

/** Sends a 500 if the reply cannot be made, or cannot be sent. */
function respondWith<Sent>(
  { finish }: Entry,
  make: () => Awaitable<Reply>,
  send: (reply: Reply) => Sent,
  report: (error: unknown) => void,
  cause?: unknown,
): Awaitable<Sent> {
  const giveUp = (error: unknown): Sent => {
    report(error);
    return send(finish(problemReply(problem(500)), error));
  };
  try {
    const reply = make();
    if (!isThenable(reply)) return send(finish(reply, cause));
    return Promise.resolve(reply)
      .then((made) => send(finish(made, cause)))
      .catch(giveUp);
  } catch (error) {
    return giveUp(error);
  }
}

export function callerFrom(given: Caller | undefined): Caller {
  assertKnownOptions('What the caller hook returns', given ?? NOBODY, CALLER_KEYS);
  return given ?? NOBODY;
}
