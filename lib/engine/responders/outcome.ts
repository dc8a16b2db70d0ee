import { ENGLISH } from '../../errors/by-language.js';
import type { Problem } from '../../errors/problem.js';
import type { Http, Outcome, Reply, Submitted } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import type { Page } from '../request/form-page.js';
import type { Exchange } from '../request/exchange.js';

/**
 * What our own responders know beside an outcome's public members. As an enumerable symbol, it
 * survives a spread but reaches no JSON.
 */
const BEHIND = Symbol('behind');

export class Behind {
  /** Private, so that an outcome which is logged shows neither the request nor the settings. */
  readonly #answer: Answering;

  constructor(
    answer: Answering,
    /** The result before `returns`. */
    readonly rawResult: unknown,
    /** What the endpoint's form is drawn from. */
    readonly page: () => Page,
  ) {
    this.#answer = answer;
  }

  get answer(): Answering {
    return this.#answer;
  }
}

/** The answer that an outcome belongs to. */
export interface Answering {
  readonly exchange: Exchange;
  /** The endpoint's, for the fields of its form. */
  readonly spec: Spec;
  /** Chooses the reply's language, and says so in its headers. Undefined if the app has none. */
  language(): string | undefined;
  /** Tells `onError` of something that does not fail the call. */
  report(error: unknown): void;
  /** For an exception after the reply has begun: the body that `respond` and `errorBody` give it. */
  errorText(error: unknown, respond: (failure: Failure) => Reply): string;
}

export type Failure = Extract<Outcome, { ok: false }>;

/** `http` is a getter, so that an outcome which is logged does not show the request's headers. */
class BaseOutcome {
  readonly [BEHIND]: Behind;

  constructor(behind: Behind) {
    this[BEHIND] = behind;
  }

  get http(): Http {
    return this[BEHIND].answer.exchange.http;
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
    // V8 takes an arrow that is assigned to a member for long-lived, and it would keep the request.
    const submitted = (): Submitted => behind.page().values;
    this.submitted = submitted;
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
  /** The tag of the language that is chosen for the request. Reading it makes the reply vary by that. */
  readonly language: string;
}

/** For an outcome that a test has made. */
const NO_REQUEST: Http = {
  method: 'GET',
  url: '/',
  path: '/',
  headers: {},
  setHeader: () => undefined,
};

class AboutOutcome<Whole> implements About<Whole> {
  readonly #behind: Behind | undefined;

  constructor(
    readonly result: Whole,
    readonly http: Http,
    known: Behind | undefined,
  ) {
    this.#behind = known;
  }

  get language(): string {
    return this.#behind?.answer.language() ?? ENGLISH;
  }
}

/** `item` stands in for the result, for each item of a stream. */
export function about<Whole>(outcome: Outcome, item?: { readonly result: unknown }): About<Whole> {
  const known = behind(outcome);
  const whole = known ? known.rawResult : outcome.ok ? outcome.result : undefined;
  const result = item ? item.result : whole;
  // Sound: a responder is given the results of the endpoint that its types come from.
  return new AboutOutcome(
    result as Whole,
    outcome.http ?? known?.answer.exchange.http ?? NO_REQUEST,
    known,
  );
}
