import { blaming } from '../errors/input-error.js';
import { problem } from '../errors/problem.js';
import type { ParsedBodyOption } from '../http/parsed-body.js';
import { Annotated } from '../parsers/annotated.js';
import { percentDecode } from '../parsers/percent.js';
import type { Reply } from '../pipeline/contracts.js';
import type { Sources } from '../pipeline/sources.js';
import type { PlainObject } from '../support/plain.js';
import { answer, type Exchange } from './answer.js';
import type { Caller } from './call.js';
import { problemReply } from './responders.js';
import type { Router } from './router.js';

/** Says who is calling, from a framework's own request. It runs before the body is read. */
export type CallerHook<Request> = (
  request: Request,
) => Caller | undefined | Promise<Caller | undefined>;

export interface ServeOptions<Request> extends ParsedBodyOption<Request> {
  readonly caller?: CallerHook<Request> | undefined;
}

export const NOT_FOUND = problemReply(problem(404, 'No endpoint has this path'));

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
  if (match) {
    const { entry, shows, parameters } = match;
    const inPath = path.includes('%')
      ? () => blaming('path', () => decoded(parameters ?? {}))
      : () => parameters;
    return answer(entry, shows, exchange, inPath, send, entry.report);
  }
  const allow = router.allowed(path).join(', ');
  if (allow === '') return undefined;
  const refusal = problemReply(problem(405, `This path takes ${allow}`), { allow });
  return Promise.resolve(refusal).then(send);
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
