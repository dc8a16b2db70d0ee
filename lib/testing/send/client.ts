import { internalsOf, type AnyEngine, type Internals } from '../../engine/engine.js';
import type { Caller } from '../../engine/request/caller.js';
import type { Operation } from '../../engine/setup/target.js';
import { assertOption } from '../../errors/options.js';
import type { FieldLike } from '../../fields/types.js';
import { headerMapOf, type HttpRequest } from '../../http/request.js';
import { openApi } from '../../openapi/index.js';
import { isPlainObject, valueOrCall, type PlainObject } from '../../support/plain.js';
import { rootOf } from '../encode/encode.js';
import { CLIENT_IP, requestFor } from '../encode/request-for.js';
import type { Format } from '../encode/spelling.js';
import { replyChecker } from './documented.js';
import { Trial } from './trial.js';

export interface ClientOptions {
  readonly services?: unknown;
  readonly user?: unknown;
  readonly stranger?: unknown;
  readonly headers?: unknown;
  readonly context?: object;
  readonly errorBody?: FieldLike;
}

export type Sender = 'user' | 'stranger';

/** One run's services, and its users. */
export interface World extends Readonly<Record<Sender, unknown>> {
  readonly services: unknown;
}

export interface Request {
  readonly operation: Operation;
  readonly data: PlainObject;
  /** With no format, the endpoint is called by name. */
  readonly format: Format | undefined;
  readonly by: Sender;
}

export interface Answer {
  readonly trial: Trial;
  /** The GET of the endpoint's form, if it has one. */
  readonly page: Trial | undefined;
  /** A crash, or a reply that is not as documented. */
  readonly fault: { readonly cause: unknown } | undefined;
}

/** Calls an engine's endpoints in memory, as a check's options say. */
export class Client {
  readonly internals: Internals;
  private readonly checkReply: ReturnType<typeof replyChecker>;

  constructor(
    engine: AnyEngine,
    private readonly options: ClientOptions,
  ) {
    const { errorBody } = options;
    this.internals = internalsOf(engine);
    this.checkReply = replyChecker(
      openApi(engine, { title: '', version: '', ...(errorBody && { errorBody }) }),
    );
  }

  async newWorld(): Promise<World> {
    const { options, internals } = this;
    const services =
      options.services === undefined
        ? internals.settings.services
        : await valueOrCall(options.services);
    const user = await valueOrCall(options.user, services);
    const stranger = await valueOrCall(options.stranger, services);
    assertOption(
      options.stranger === undefined || user !== stranger,
      '"stranger" must be another user',
    );
    return { services, user, stranger };
  }

  async send(world: World, { operation, data, format, by }: Request): Promise<Answer> {
    const caller: Caller = { user: world[by], context: this.options.context, ip: CLIENT_IP };
    const { plan, spec, form } = operation;
    const request =
      format &&
      plan.route &&
      withHeaders(
        requestFor(plan, plan.route, data, format, rootOf(spec)),
        await valueOrCall(this.options.headers, world.services, caller.user),
      );
    const trial = new Trial(operation, world.services, caller);
    const page = request && form && new Trial(operation, world.services, caller);
    const id = (spec.openapi === false ? undefined : spec.openapi?.operationId) ?? operation.name;
    try {
      await (request ? this.overHttp(trial, request, id) : trial.byName(data));
      // After the call, so that an edit form is drawn from what has just been stored.
      if (page) await this.overHttp(page, { ...request, method: 'GET' }, `${id}.form`);
    } catch (cause) {
      return { trial, page, fault: { cause } };
    }
    return { trial, page, fault: undefined };
  }

  private async overHttp(trial: Trial, request: HttpRequest, id: string): Promise<void> {
    const reply = await trial.overHttp(this.internals.router, request);
    if (reply) this.checkReply(id, reply);
  }
}

/** They replace generated headers of the same name. Of two cookies with one name, the first is read. */
function withHeaders(request: HttpRequest, given: unknown = {}): HttpRequest {
  assertOption(
    isPlainObject(given),
    '"headers" must be a map of text, or a function that gives one',
  );
  const headers = { ...headerMapOf(request) };
  for (const [written, value] of Object.entries(given)) {
    if (value === undefined) continue;
    assertOption(typeof value === 'string', `In "headers", "${written}" must be text`);
    const name = written.toLowerCase();
    headers[name] = name === 'cookie' && headers.cookie ? `${value}; ${headers.cookie}` : value;
  }
  return { ...request, headers };
}
