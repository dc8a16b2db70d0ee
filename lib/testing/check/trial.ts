import { fromMemory } from '../../engine/call/by-name.js';
import { invoke } from '../../engine/call/invoke.js';
import type { Caller } from '../../engine/request/caller.js';
import type { Internals } from '../../engine/engine.js';
import { explain } from '../../engine/request/errors.js';
import { Exchange } from '../../engine/request/exchange.js';
import { dispatch } from '../../engine/serve/dispatch.js';
import type { Operation } from '../../engine/setup/operation.js';
import type { Problem } from '../../errors/problem.js';
import { normalizedPath, pathOf } from '../../http/paths.js';
import { ReplyStream, type Sendable } from '../../http/reply-stream.js';
import type { HttpRequest } from '../../http/request.js';
import { readFiles, unreadFiles } from '../../parsers/files.js';
import { orAfter } from '../../support/awaitable.js';
import type { PlainObject } from '../../support/plain.js';
import { cancelStream } from '../../support/streams.js';

const CHUNKS_READ = 10;
const PATIENCE_MS = 5;

/** One call of an engine's endpoint, with services of its own, which is watched on its way. */
export class Trial {
  executed = false;
  returned = false;
  /** Why there was no result. */
  refusal = 'no request matched its route';
  private readonly reported: unknown[] = [];

  constructor(
    private readonly operation: Operation,
    private readonly services: unknown,
    private readonly caller: Caller,
  ) {}

  /** Undefined if the request is not one for this endpoint, as when a parameter is empty. */
  async overHttp(internals: Internals, request: HttpRequest): Promise<Sendable | undefined> {
    const path = normalizedPath(pathOf(request.url));
    const { router } = internals;
    const match = router.find(request.method, path);
    if (match?.operation.name !== this.operation.name) return undefined;
    const watched = { ...match, operation: this.watched(match.operation) };
    const only = { find: () => watched, knows: () => true, allowed: () => [] };
    const exchange = new Exchange(request, {
      identify: () => this.caller,
      onLeave: () => undefined,
    });
    const reply = await dispatch({ ...internals, router: only }, path, exchange, (made) => made);
    if (reply?.body instanceof ReplyStream) await readSome(reply.body);
    this.assertNothingReported();
    if (reply?.status === 500) throw new Error(`The reply is a 500: ${this.refusal}`);
    return reply;
  }

  async byName(data: PlainObject): Promise<void> {
    const operation = this.watched(this.operation);
    await readFiles(unreadFiles(data), operation.plan.limits);
    try {
      const result = await invoke(operation, fromMemory(operation, data, this.caller), this.caller);
      cancelStream(operation.present?.(result) ?? result);
    } catch (error) {
      const problem = explain(error, operation)?.problem;
      if (problem === undefined || problem.status === 500) throw error;
      this.refusedWith(problem);
    }
    this.assertNothingReported();
  }

  private refusedWith({ status, title, detail = title }: Problem): void {
    this.refusal = `the last answer was ${status}, "${detail}"`;
  }

  private assertNothingReported(): void {
    if (this.reported.length > 0) throw this.reported[0];
  }

  private watched(operation: Operation): Operation {
    const execute: Operation['execute'] = async (input, context) => {
      this.executed = true;
      const result = await operation.execute(input, context);
      this.returned = true;
      return result;
    };
    const respond: Operation['respond'] = (outcome) => {
      if (!outcome.ok) this.refusedWith(outcome.problem);
      return operation.respond(outcome);
    };
    const report = (error: unknown): void => void this.reported.push(error);
    return { ...operation, services: this.services, execute, respond, report };
  }
}

/** A stream may never end, and its items are held to `returns` only as they are read. */
async function readSome(body: ReplyStream): Promise<void> {
  for (let count = 0; count < CHUNKS_READ; count++) {
    // Its failure has been reported.
    const chunk = await orAfter(
      PATIENCE_MS,
      body.next().catch(() => undefined),
    );
    if (chunk === undefined) break;
  }
  body.cancel();
}
