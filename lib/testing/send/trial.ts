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
import type { Reply } from '../../pipeline/contracts.js';
import type { PlainObject } from '../../support/plain.js';
import { iterable } from '../../support/streams.js';
import { JsonText } from '../../validation/results/json-text.js';
import { readSome } from './read-some.js';

/** One call of an engine's endpoint, with services of its own, which is watched on its way. */
export class Trial implements Observer {
  executed = false;
  returned = false;
  /** What `execute` gave. */
  result: unknown = undefined;
  /** Such as `GET /posts/1`. Undefined for a call by name. */
  requestLine: string | undefined = undefined;
  /** Undefined if no request matched the route, or if a call by name succeeded. */
  status: number | undefined = undefined;
  headers: Reply['headers'] = {};
  /** The reply's body, or the start of its stream. By name, what `returns` lets through. */
  text = '';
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

  /** Whether the caller was given a result. */
  get succeeded(): boolean {
    return this.returned && (this.status ?? 200) < 400;
  }

  /** Undefined if the request is not one for this endpoint, as when a parameter is empty. */
  async overHttp(router: Router, request: HttpRequest): Promise<Sendable | undefined> {
    this.requestLine = `${request.method} ${request.url}`;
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
    this.status = reply.status;
    this.headers = reply.headers;
    this.text = await textOf(reply.body);
    this.assertNothingReported();
    if (reply.status === 500) throw new Error(`The reply is a 500: ${this.refusal}`);
    return reply;
  }

  async byName(data: PlainObject): Promise<void> {
    const { operation, caller } = this;
    const { present } = operation;
    const write = async (result: unknown): Promise<void> => {
      const shown = present ? present(result, this.onError.bind(this)) : result;
      if (shown instanceof JsonText) this.text = shown.text;
      await readSome(shown);
    };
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
    this.result = await execute();
    this.returned = true;
    return this.result;
  }

  onRefusal({ status, title, detail = title }: Problem): void {
    this.status = status;
    this.refusal = `the last answer was ${status}, "${detail}"`;
  }

  onError(error: unknown): void {
    this.reported.push(error);
  }

  private assertNothingReported(): void {
    if (this.reported.length > 0) throw this.reported[0];
  }
}

async function textOf(body: Sendable['body']): Promise<string> {
  if (!(body instanceof ReplyStream)) {
    return typeof body === 'string' ? body : new TextDecoder().decode(body);
  }
  const decoder = new TextDecoder();
  const next = async (): Promise<object> => {
    // Its failure has been reported.
    const bytes = await body.next().catch(() => undefined);
    return { done: bytes === undefined, value: decoder.decode(bytes, { stream: true }) };
  };
  return (await readSome(iterable({ next, cancel: body.cancel.bind(body) }))).join('');
}
