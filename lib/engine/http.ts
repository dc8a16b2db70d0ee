import type { Submission } from '../binding/sources.js';
import { InputError, blaming } from '../errors/input-error.js';
import { assertKnownOptions } from '../errors/options.js';
import { problem } from '../errors/problem.js';
import { queryOf } from '../http/paths.js';
import { checked } from '../http/reply.js';
import { receiveBody, type HttpRequest } from '../http/request.js';
import { Annotated } from '../parsers/annotated.js';
import { percentDecode } from '../parsers/percent.js';
import type { Outcome, Reply } from '../pipeline/contracts.js';
import { readSources, type Sources } from '../pipeline/sources.js';
import type { PlainObject } from '../support/plain.js';
import { CALLER_KEYS, invoke, type Caller } from './call.js';
import { problemFor } from './errors.js';
import { problemReply } from './responders.js';
import type { Match, Router } from './router.js';
import type { Entry } from './setup.js';
import { submittedValues } from './submitted.js';

/** Says who is calling, from a framework's own request. It runs before the body is read. */
export type CallerHook<Request> = (
  request: Request,
) => Caller | undefined | Promise<Caller | undefined>;

export interface ServeOptions<Request> {
  readonly caller?: CallerHook<Request> | undefined;
}

/** One request, ready to be answered. */
export interface Exchange {
  readonly request: HttpRequest;
  readonly identify: (() => Caller | undefined | Promise<Caller | undefined>) | undefined;
}

export const NOT_FOUND = problemReply(problem(404, 'No endpoint has this path'));

const NOBODY: Caller = {};

/**
 * Answers a request for a normalized path, through `send`. Undefined if no endpoint has the path,
 * so that a host framework can go on to its own routes.
 */
export function dispatch<Sent>(
  router: Router,
  path: string,
  exchange: Exchange,
  send: (reply: Reply) => Sent,
): Promise<Sent> | undefined {
  const match = router.find(exchange.request.method, path);
  if (match) return answer(match, exchange, send);
  const allow = router.allowed(path).join(', ');
  if (allow === '') return undefined;
  const refusal = problemReply(problem(405, `This path takes ${allow}`), { allow });
  return Promise.resolve(refusal).then(send);
}

async function answer<Sent>(
  { entry, shows, parameters }: Match,
  exchange: Exchange,
  send: (reply: Reply) => Sent,
): Promise<Sent> {
  try {
    const show = shows ? entry.respond.show : undefined;
    if (show) return send(checked(await show()));
    const path = (): Sources['path'] => parameters && blaming('path', () => decoded(parameters));
    const outcome = await callOverHttp(entry, exchange, path, entry.report);
    return send(checked(await entry.respond(outcome), outcome.ok ? undefined : outcome.error));
  } catch (error) {
    entry.report(error);
    return send(problemReply(problem(500)));
  }
}

function decoded(parameters: Readonly<Record<string, string | undefined>>): Sources['path'] {
  const values: PlainObject = {};
  for (const name in parameters) {
    const spelled = parameters[name];
    values[name] = spelled?.includes('%') ? decodedParameter(name, spelled) : spelled;
  }
  return values;
}

function decodedParameter(name: string, spelled: string): unknown {
  const value = percentDecode(spelled, name);
  if (spelled.includes('/') || !/%2[CF]/.test(spelled)) return value;
  const items = spelled.split(',').map((item) => percentDecode(item, name));
  return new Annotated(value, { kind: 'segment', items });
}

export async function callOverHttp(
  entry: Entry,
  { request, identify }: Exchange,
  path: () => Sources['path'],
  onUnmapped: (error: unknown) => void,
): Promise<Outcome> {
  const { spec, parsers, plan, env } = entry;
  let input: Submission | InputError | undefined;
  try {
    const caller = identify ? callerFrom(await identify()) : NOBODY;
    try {
      // The body is in before any advice runs, so a slow upload holds no transaction open.
      const body = await receiveBody(request, spec, parsers, plan);
      const { method, url, headers: header } = request;
      const { user, context, ip = request.ip } = caller;
      const given = { method, query: queryOf(url), path: path(), header, ip, user, context, env };
      input = { body, sources: readSources(given, parsers, plan.limits) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      input = error;
    }
    return { ok: true, result: await invoke(entry, input, caller) };
  } catch (error) {
    const known = problemFor(error, entry.errors);
    if (known === undefined) onUnmapped(error);
    const submission = input instanceof InputError ? undefined : input;
    const submitted = (): ReturnType<typeof submittedValues> => submittedValues(plan, submission);
    return { ok: false, error, problem: known ?? problem(500), submitted };
  }
}

export function callerFrom(given: Caller | undefined): Caller {
  assertKnownOptions('What the caller hook returns', given ?? NOBODY, CALLER_KEYS);
  return given ?? NOBODY;
}
