import { callByName, fromMemory } from '../../engine/call/by-name.js';
import type { Observer } from '../../engine/call/invoke.js';
import type { Caller } from '../../engine/request/caller.js';
import { explain } from '../../engine/request/errors.js';
import { Exchange } from '../../engine/request/exchange.js';
import { answerMatch } from '../../engine/serve/dispatch.js';
import type { Operation } from '../../engine/setup/target.js';
import type { Router } from '../../engine/setup/router.js';
import type { Problem } from '../../errors/problem.js';
import { normalizedPath, pathOf } from '../../http/paths.js';
import { ReplyStream, type Sendable } from '../../http/reply-stream.js';
import type { HttpRequest } from '../../http/request.js';
import type { PlainObject } from '../../support/plain.js';
import { iterable } from '../../support/streams.js';
import { readSome } from './read-some.js';

/** One call of an engine's endpoint, with services of its own, which is watched on its way. */
export class Trial implements Observer {
  executed = false;
  returned = false;
  /** Why there was no result. */
  refusal = 'no request matched its route';
  private readonly reported: unknown[] = [];
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  constructor(
    private readonly operation: Operation,
    readonly services: unknown,
    private readonly caller: Caller,
  ) {}

  /** Undefined if the request is not one for this endpoint, as when a parameter is empty. */
  async overHttp(router: Router, request: HttpRequest): Promise<Sendable | undefined> {
    const path = normalizedPath(pathOf(request.url));
    const match = router.find(request.method, path);
    if (match?.target.name !== this.operation.name) return undefined;
    const exchange = new Exchange(request, {
      identify: () => this.caller,
      onLeave: () => undefined,
    });
    const reply = await answerMatch(match, path, exchange, {
      send: (made) => made,
      observer: this,
    });
    const { body } = reply;
    if (body instanceof ReplyStream) {
      // Its failure has been reported.
      const next = async (): Promise<object> => ({ done: !(await body.next().catch(() => false)) });
      await readSome(iterable({ next, cancel: body.cancel.bind(body) }));
    }
    this.assertNothingReported();
    if (reply.status === 500) throw new Error(`The reply is a 500: ${this.refusal}`);
    return reply;
  }

  async byName(data: PlainObject): Promise<void> {
    const { operation, caller } = this;
    const { present } = operation;
    const write = (result: unknown): Promise<void> => readSome(present ? present(result) : result);
    try {
      await callByName(operation, fromMemory(operation, data, caller), caller, {
        observer: this,
        write,
      });
    } catch (error) {
      const problem = explain(error, operation)?.problem;
      if (problem === undefined || problem.status === 500) throw error;
      this.onRefusal(problem);
    } finally {
      this.controller.abort();
    }
    this.assertNothingReported();
  }

  async aroundExecute(execute: () => unknown): Promise<unknown> {
    this.executed = true;
    const result = await execute();
    this.returned = true;
    return result;
  }

  onRefusal({ status, title, detail = title }: Problem): void {
    this.refusal = `the last answer was ${status}, "${detail}"`;
  }

  onError(error: unknown): void {
    this.reported.push(error);
  }

  private assertNothingReported(): void {
    if (this.reported.length > 0) throw this.reported[0];
  }
}
