import { readingFrom } from '../../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { problem } from '../../errors/problem.js';
import { localeInfoIn } from '../../errors/wording.js';
import { assertParsedBodyFits, type ParsedBodyOption } from '../../http/parsed-body.js';
import { normalizedPath, pathOf } from '../../http/paths.js';
import type { Sendable } from '../../http/reply-stream.js';
import { Annotated } from '../../parsers/annotated.js';
import { percentDecode } from '../../parsers/percent.js';
import type { Reply } from '../../pipeline/contracts.js';
import type { Sources } from '../../pipeline/sources.js';
import type { Awaitable } from '../../support/awaitable.js';
import type { PlainObject } from '../../support/plain.js';
import type { Match } from '../setup/router.js';
import { answer, type ReplySink } from './answer.js';
import type { ReadPath } from './request-input.js';
import type { Caller } from '../request/caller.js';
import { internalsOf, type AnyEngine, type Internals } from '../engine.js';
import type { Exchange } from '../request/exchange.js';
import { problemReply } from '../responders/problem.js';

/** Says who is calling, from a framework's own request. It runs before the body is read. */
export type CallerHook<Request, User = unknown> = (
  request: Request,
) => Awaitable<Caller<User> | undefined>;

export interface ServeOptions<Request, User = unknown> extends ParsedBodyOption<Request> {
  /** Says who is calling, as in `(request) => ({ user: userOf(request) })`. */
  readonly caller?: CallerHook<Request, User> | undefined;
}

export interface RootOptions<Request, User = unknown> extends ServeOptions<Request, User> {
  /** The path under which the routes are served, such as `/api`. */
  readonly prefix?: string | undefined;
}

/** What an adapter needs to serve an engine with these options. */
export function checkServeOptions(
  owner: string,
  engine: AnyEngine,
  options: ServeOptions<never>,
  others: string[] = [],
): Internals {
  assertKnownOptions(owner, options, ['caller', 'parsedBody', ...others]);
  const internals = internalsOf(engine);
  assertParsedBodyFits(
    options.parsedBody,
    Array.from(internals.operations.values(), ({ spec }) => spec),
  );
  return internals;
}

/** Answers every request, where there is no framework to pass one on to. */
export function rootDispatcher(
  owner: string,
  engine: AnyEngine,
  options: RootOptions<never>,
): <Sent>(exchange: Exchange, send: (reply: Sendable) => Sent) => Promise<Sent> {
  const internals = checkServeOptions(owner, engine, options, ['prefix']);
  const { prefix: given = '' } = options;
  assertOption(/^(?:\/[^?#:*]*)?$/.test(given), '"prefix" must be a plain path, such as "/api"');
  const prefix = normalizedPath(given).replace(/\/$/, '');
  const start = `${prefix}/`;
  return (exchange, send) => {
    const path = normalizedPath(pathOf(exchange.request.url));
    const isInside = path.startsWith(start) || path === prefix;
    const sent = isInside
      ? dispatch(internals, path.slice(prefix.length) || '/', exchange, send)
      : undefined;
    return sent ?? Promise.resolve(unrouted(internals, exchange)).then(send);
  };
}

/** A 404; or a 405, if the path has other methods. */
function unrouted({ settings }: Internals, exchange: Exchange, allowed?: string[]): Reply {
  const say = localeInfoIn(exchange.chooseLanguage(settings.chooseLanguage))?.say;
  const allow = allowed?.join(', ') ?? '';
  const reply = allowed
    ? problemReply(problem(405, say?.('wrong_method', { allowed }) ?? `This path takes ${allow}`), {
        allow,
      })
    : problemReply(problem(404, say?.('no_route') ?? 'No endpoint has this path'));
  return settings.finish(reply, undefined, exchange);
}

/**
 * Answers a request for a normalized path, through `send`. Undefined if no endpoint has the path,
 * so that a host framework can go on to its own routes.
 */
export function dispatch<Sent>(
  internals: Internals,
  path: string,
  exchange: Exchange,
  send: (reply: Sendable) => Sent,
): Promise<Sent> | undefined {
  const { router } = internals;
  const match = router.find(exchange.request.method, path);
  if (match) return answerMatch(match, path, exchange, { send });
  const allowed = router.allowed(path);
  if (allowed.length === 0) return undefined;
  return Promise.resolve(unrouted(internals, exchange, allowed)).then(send);
}

export function answerMatch<Sent>(
  { target, parameters }: Match,
  path: string,
  exchange: Exchange,
  sink: ReplySink<Sent>,
): Promise<Sent> {
  exchange.routedPath = path;
  const inPath: ReadPath = path.includes('%')
    ? (wanted) => readingFrom('path', () => decoded(parameters ?? {}, wanted))
    : () => parameters;
  return answer(target, exchange, inPath, sink);
}

function decoded(
  parameters: Readonly<Record<string, string | undefined>>,
  wanted: readonly string[] | undefined,
): Sources['path'] {
  const values: PlainObject = {};
  for (const name in parameters) {
    if (wanted?.includes(name) === false) continue;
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
