import { catching } from '../../errors/callbacks.js';
import { assertFunction, assertKnownOptions, assertOption } from '../../errors/options.js';
import { problem, type Problem } from '../../errors/problem.js';
import {
  languageChooser,
  type ChooseLanguage,
  type LanguagesOption,
} from '../../http/languages.js';
import { checked } from '../../http/reply.js';
import type { Advice, ErrorMapper, Http, Reply } from '../../pipeline/contracts.js';
import type { Sources } from '../../pipeline/sources.js';
import { isList } from '../../support/plain.js';
import { runtime } from '../../support/runtime.js';
import { logError } from '../request/errors.js';
import type { Exchange } from '../request/exchange.js';
import { problemReply, withOwnBody } from '../responders/problem.js';
import type { Defaults } from './defaults.js';

export interface EngineOptions<Endpoints> extends LanguagesOption {
  /** By name. With a nested map, `{ users: { list } }`, the name is `users.list`. */
  readonly endpoints: Endpoints;
  /** Given to lookups, advices and `execute`. */
  readonly services?: unknown;
  /** They run around every endpoint, the first outermost. */
  readonly advices?: readonly Advice[];
  /** The first that knows an exception gives its status and message. */
  readonly errors?: readonly ErrorMapper[];
  /** For the endpoints that do not set their own. `limits` are merged. */
  readonly defaults?: Defaults;
  /** Gives the JSON to send in place of each problem document, those for 404 and 405 included. */
  readonly errorBody?: (problem: Problem, error: unknown) => unknown;
  /** Told of exceptions that no caller will see. Default: `console.error`. */
  readonly onError?: (
    error: unknown,
    about: { readonly endpoint: string; readonly http?: Http | undefined },
  ) => unknown;
  /**
   * What to do with a result that has the types of its `returns`, but breaks a bound or a format.
   * `'report'` tells `onError` and still sends it. Default `'fail'`, which is a 500.
   */
  readonly misfits?: 'fail' | 'report';
  /** The `env` source. Default: `process.env`. */
  readonly env?: Sources['env'];
}

const OPTIONS = [
  'endpoints',
  'services',
  'advices',
  'errors',
  'onError',
  'env',
  'defaults',
  'errorBody',
  'misfits',
  'languages',
];

/** An engine's options, checked. All its operations share them. */
export class Settings {
  readonly services: unknown;
  readonly env: Sources['env'];
  readonly advices: readonly Advice[];
  readonly errors: readonly ErrorMapper[];
  readonly defaults: Defaults | undefined;
  readonly isLenient: boolean;
  readonly chooseLanguage: ChooseLanguage | undefined;
  private readonly errorBody: EngineOptions<unknown>['errorBody'];
  private readonly onError: NonNullable<EngineOptions<unknown>['onError']>;

  constructor(options: Omit<EngineOptions<unknown>, 'endpoints'>) {
    assertKnownOptions('new Engine()', options, OPTIONS);
    const { env = runtime.process?.env, misfits = 'fail', errorBody, onError = logError } = options;
    assertOption(['fail', 'report'].includes(misfits), `"misfits" must be 'fail' or 'report'`);
    if (errorBody !== undefined) assertFunction(errorBody, '"errorBody"');
    this.services = options.services;
    this.env = env;
    this.advices = functions(options.advices, 'advices');
    this.errors = functions(options.errors, 'errors');
    this.defaults = options.defaults;
    this.isLenient = misfits === 'report';
    this.chooseLanguage = languageChooser(options.languages);
    this.errorBody = errorBody;
    this.onError = onError;
  }

  /** Makes a reply ready to send. `cause` is the exception that it answers, if any. */
  finish<Body>(
    reply: Reply<Body>,
    cause?: unknown,
    exchange?: Exchange,
    endpoint = '',
  ): Reply<Body | string | Uint8Array> {
    const { errorBody } = this;
    const earlier = exchange?.headers;
    if (errorBody === undefined) return checked(reply, cause, earlier);
    try {
      return checked(
        withOwnBody(reply, (problem) => errorBody(problem, cause)),
        cause,
        earlier,
      );
    } catch (error) {
      this.report(error, endpoint, exchange?.http);
      return checked(problemReply(problem(500)), error, earlier);
    }
  }

  report(error: unknown, endpoint: string, http?: Http): void {
    const { onError } = this;
    // Not enumerable, so that logging the whole object does not log the request's credentials.
    const about = Object.defineProperty({ endpoint }, 'http', { value: http });
    catching(
      () => onError(error, about),
      (failure) => {
        logError(new AggregateError([error, failure], 'onError failed'));
      },
    );
  }
}

export function functions<T>(given: readonly T[] = [], name: string): readonly T[] {
  assertOption(isList(given), `"${name}" must be a list of functions`);
  for (const item of given) assertFunction(item, `Each of "${name}"`);
  return given;
}
