import { assertSpec, planWithout, type Plan } from '../../binding/plan.js';
import { catching } from '../../errors/callbacks.js';
import { assertFunction, assertKnownOptions, assertOption } from '../../errors/options.js';
import { problem, type Problem } from '../../errors/problem.js';
import { untyped } from '../../fields/field.js';
import { bodyConfigOf, type BodyConfig } from '../../http/incoming-body.js';
import {
  languageChooser,
  type ChooseLanguage,
  type LanguagesOption,
} from '../../http/languages.js';
import { guardsOf } from '../../http/published.js';
import { checked } from '../../http/reply.js';
import type {
  Advice,
  Context,
  Http,
  Reply,
  StreamingResponder,
  Submitted,
} from '../../pipeline/contracts.js';
import { presenterOf } from '../../pipeline/settings.js';
import type { Sources } from '../../pipeline/sources.js';
import type { Spec } from '../../pipeline/spec.js';
import { isList } from '../../support/plain.js';
import { runtime } from '../../support/runtime.js';
import type { Presenter } from '../../validation/results/present.js';
import { withDefaults, type Defaults } from './defaults.js';
import { logError, type ErrorMapper } from '../request/errors.js';
import type { Exchange } from '../request/exchange.js';
import { placeInForm } from '../../binding/form-inputs.js';
import { storedValues } from '../forms/stored.js';
import { endpointsByName } from './modules.js';
import { problemReply, withOwnBody } from '../responders/problem.js';
import { json, onlyWritesJson } from '../responders/json.js';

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

/** Makes a reply ready to send. `cause` is the exception that it answers, if any. */
export type FinishReply = <Body>(
  reply: Reply<Body>,
  cause?: unknown,
  exchange?: Exchange,
) => Reply<Body | string | Uint8Array>;

/** An endpoint, with all that its calls need. */
export interface Operation extends BodyConfig {
  readonly name: string;
  /** Whether an unauthenticated caller is sure to be refused. */
  readonly isGuarded: boolean;
  readonly advices: readonly Advice[];
  readonly execute: (input: unknown, context: Context) => unknown;
  readonly respond: StreamingResponder;
  readonly isLenient: boolean;
  /** False if its responder is known to send no stream. */
  readonly mayStream: boolean;
  readonly present: Presenter | undefined;
  readonly finish: FinishReply;
  /** The GET that shows its form, if the responder has one. */
  readonly form: Operation | undefined;
  readonly showsForm: boolean;
  /** With the fields of the body, which the `plan` of that GET lacks. */
  readonly wholePlan: Plan;
  /** Whether it shows an empty form, for which nothing is called. */
  readonly isStatic: boolean;
  readonly services: unknown;
  readonly env: Sources['env'];
  readonly errors: readonly ErrorMapper[];
  readonly chooseLanguage: ChooseLanguage | undefined;
  readonly report: (error: unknown, http?: Http) => void;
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

export function operationsFrom(options: EngineOptions<unknown>): Map<string, Operation> {
  assertKnownOptions('new Engine()', options, OPTIONS);
  const named = [...endpointsByName(options.endpoints)];
  return new Map(named.map(([name, spec]) => [name, operationFor(name, spec, options)]));
}

export function operationFor(
  name: string,
  given: Spec,
  options: Omit<EngineOptions<unknown>, 'endpoints'>,
): Operation {
  // Some slips, such as a misspelt key, are not in the copy that is planned below.
  assertSpec(given);
  assertOption(given.execute !== undefined, `The endpoint "${name}" has no execute()`);
  const spec = withDefaults(given, options.defaults);
  const { services, env = runtime.process?.env } = options;
  const advices = [...functions(options.advices, 'advices'), ...functions(spec.advices, 'advices')];
  // Sound: an endpoint's responder is given that endpoint's results alone.
  const respond = (spec.respond ?? json()) as StreamingResponder;
  assertOption(
    [undefined, 'fail', 'report'].includes(options.misfits),
    `"misfits" must be 'fail' or 'report'`,
  );
  const lenient = options.misfits === 'report';
  const config = bodyConfigOf(spec);
  const operation: Operation = {
    name,
    ...config,
    wholePlan: config.plan,
    advices,
    isGuarded: guardsOf(advices).length > 0,
    execute: untyped(given.execute, `"${name}" as execute`).bind(given),
    respond,
    isLenient: lenient,
    mayStream: !onlyWritesJson(respond),
    present: presenterOf(spec, { asJson: onlyWritesJson(respond), lenient }),
    finish: replyFinisher(options, name),
    form: undefined,
    isStatic: false,
    showsForm: false,
    services,
    env,
    errors: functions(options.errors, 'errors'),
    chooseLanguage: languageChooser(options.languages),
    report: reporter(options.onError, name),
  };
  return { ...operation, form: formOf(operation) };
}

/** It takes the fields that are not typed into the form, such as those of the path. */
function formOf(operation: Operation): Operation | undefined {
  const { plan, respond } = operation;
  const show = respond.show?.bind(respond);
  if (show === undefined) return undefined;
  const typed = plan.shape.members
    .filter((member) => placeInForm(plan, member))
    .map(({ name }) => name);
  const remedy = `"initial" is given only the fields that do not come from the body.`;
  const lenient = { ...plan, shape: { ...plan.shape, remedy }, unknownInQuery: 'ignore' } as const;
  return {
    ...operation,
    plan: planWithout(lenient, (name) => typed.includes(name)),
    execute: (input, context) => respond.initial?.(input, context),
    present: (stored) => storedValues(plan, stored),
    // Sound: the result is what `present` gave.
    respond: (outcome) =>
      outcome.ok ? show(outcome.result as Submitted, outcome) : problemReply(outcome.problem),
    showsForm: true,
    isStatic: respond.initial === undefined,
  };
}

/** Gives a problem document the app's own body, if it has one. */
export function replyFinisher(
  { errorBody, onError }: Pick<EngineOptions<unknown>, 'errorBody' | 'onError'>,
  name = '',
): FinishReply {
  if (errorBody === undefined) {
    return (reply, cause, exchange) => checked(reply, cause, exchange?.headers);
  }
  assertFunction(errorBody, '"errorBody"');
  return (reply, cause, exchange) => {
    try {
      return checked(
        withOwnBody(reply, (problem) => errorBody(problem, cause)),
        cause,
        exchange?.headers,
      );
    } catch (error) {
      reporter(onError, name)(error, exchange?.http);
      return checked(problemReply(problem(500)), error, exchange?.headers);
    }
  };
}

function reporter(
  onError: EngineOptions<unknown>['onError'] = logError,
  endpoint: string,
): Operation['report'] {
  return (error, http) => {
    // Not enumerable, so that logging the whole object does not log the request's credentials.
    const about = Object.defineProperty({ endpoint }, 'http', { value: http });
    catching(
      () => onError(error, about),
      (failure) => {
        logError(new AggregateError([error, failure], 'onError failed'));
      },
    );
  };
}

function functions<T>(given: readonly T[] = [], name: string): readonly T[] {
  assertOption(isList(given), `"${name}" must be a list of functions`);
  for (const item of given) assertFunction(item, `Each of "${name}"`);
  return given;
}
