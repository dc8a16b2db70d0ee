import type { Problem } from '../../errors/problem.js';
import type { Http, Outcome, Submitted } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import type { Page } from '../request/form-page.js';
import type { Exchange } from '../request/exchange.js';

/**
 * What our own responders know beside an outcome's public members. As an enumerable symbol, it
 * survives a spread but reaches no JSON.
 */
const BEHIND = Symbol('behind');

export interface Behind {
  readonly exchange: Exchange;
  /** The result before `returns`. */
  readonly rawResult: unknown;
  /** The endpoint's, for the fields of its form. */
  readonly spec: Spec;
  /** What that form is drawn from. */
  readonly page: () => Page;
  /** That of an error or a form, if the app has languages. */
  readonly language: string | undefined;
}

export type Failure = Extract<Outcome, { ok: false }>;

/** `http` is a getter, so that an outcome which is logged does not show the request's headers. */
class BaseOutcome {
  readonly [BEHIND]: Behind;

  constructor(behind: Behind) {
    this[BEHIND] = behind;
  }

  get http(): Http {
    return this[BEHIND].exchange.http;
  }
}

export class Succeeded extends BaseOutcome {
  readonly ok = true;

  constructor(
    behind: Behind,
    readonly result: unknown,
  ) {
    super(behind);
  }
}

export class Unsuccessful extends BaseOutcome {
  readonly ok = false;
  readonly submitted: () => Submitted;

  constructor(
    behind: Behind,
    readonly error: unknown,
    readonly problem: Problem,
  ) {
    super(behind);
    this.submitted = () => behind.page().values;
  }
}

/** Undefined for an outcome that a test has made. */
export function behind(outcome: Outcome & { readonly [BEHIND]?: Behind }): Behind | undefined {
  return outcome[BEHIND];
}

/** The second argument of a responder's callbacks. */
export interface About<Whole = unknown> {
  /** What `execute` returned, with the members that `returns` keeps back. */
  readonly result: Whole;
  /** The request. */
  readonly http: Http;
}

/** For an outcome that a test has made. */
const NO_REQUEST: Http = {
  method: 'GET',
  url: '/',
  path: '/',
  headers: {},
  setHeader: () => undefined,
};

export function about<Whole>(outcome: Outcome): About<Whole> {
  const known = behind(outcome);
  const result = known ? known.rawResult : outcome.ok ? outcome.result : undefined;
  // Sound: a responder is given the results of the endpoint that its types come from.
  return { result: result as Whole, http: outcome.http ?? known?.exchange.http ?? NO_REQUEST };
}
