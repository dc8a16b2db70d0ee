import type { Problem } from '../../errors/problem.js';
import type { Http, Outcome, Submitted } from '../../pipeline/contracts.js';
import type { Exchange } from '../request/exchange.js';

/**
 * What our own responders know beside an outcome's public members. As an enumerable symbol, it
 * survives a spread but reaches no JSON.
 */
const BEHIND = Symbol('behind');

interface Behind {
  readonly exchange: Exchange;
  /** The result before `returns`. */
  readonly whole: unknown;
}

export type Failure = Extract<Outcome, { ok: false }>;

/** `http` is a getter, so that an outcome which is logged does not show the request's headers. */
class BaseOutcome {
  readonly [BEHIND]: Behind;

  constructor(exchange: Exchange, whole: unknown) {
    this[BEHIND] = { exchange, whole };
  }

  get http(): Http {
    return this[BEHIND].exchange.http;
  }
}

export class Succeeded extends BaseOutcome {
  readonly ok = true;

  constructor(
    exchange: Exchange,
    whole: unknown,
    readonly result: unknown,
  ) {
    super(exchange, whole);
  }
}

export class Unsuccessful extends BaseOutcome {
  readonly ok = false;

  constructor(
    exchange: Exchange,
    readonly error: unknown,
    readonly problem: Problem,
    readonly submitted: () => Submitted,
  ) {
    super(exchange, undefined);
  }
}

export function exchangeOf(
  outcome: Outcome & { readonly [BEHIND]?: Behind },
): Exchange | undefined {
  return outcome[BEHIND]?.exchange;
}

/** The second argument of a responder's callbacks. */
export interface About<Whole = unknown> {
  /** What `execute` returned, with the members that `returns` keeps back. */
  readonly result: Whole;
  /** The request. */
  readonly http: Http;
}

/** For an outcome that a test has made. */
const NO_REQUEST: Http = { method: 'GET', url: '/', headers: {}, setHeader: () => undefined };

export function about<Whole>(outcome: Outcome & { readonly [BEHIND]?: Behind }): About<Whole> {
  const behind = outcome[BEHIND];
  const result = behind ? behind.whole : outcome.ok ? outcome.result : undefined;
  // Sound: a responder is given the results of the endpoint that its types come from.
  return { result: result as Whole, http: outcome.http ?? behind?.exchange.http ?? NO_REQUEST };
}
