import { planOf, type Plan } from '../binding/plan.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { untyped } from '../fields/field.js';
import type { Parser } from '../parsers/parser.js';
import type { Advice, Context, Responder } from '../pipeline/contracts.js';
import { parsersOf } from '../pipeline/endpoint.js';
import type { Sources } from '../pipeline/sources.js';
import type { Spec } from '../pipeline/spec.js';
import { isList, isPlainObject } from '../support/plain.js';
import { runtime } from '../support/runtime.js';
import type { ErrorMapper } from './errors.js';
import { json } from './responders.js';

export type Executable = Spec & { readonly execute: NonNullable<Spec['execute']> };

export interface EngineOptions<Endpoints> {
  /** By name. */
  readonly endpoints: Endpoints;
  /** Given to lookups, advices and `execute`. */
  readonly services?: unknown;
  /** They run around every endpoint, the first outermost. */
  readonly advices?: readonly Advice[];
  /** The first that knows an exception gives its status and message. */
  readonly errors?: readonly ErrorMapper[];
  /** Told of exceptions that no caller will see. Default: `console.error`. */
  readonly onError?: (error: unknown, about: { readonly endpoint: string }) => unknown;
  /** The `env` source. Default: `process.env`. */
  readonly env?: Sources['env'];
}

/** An endpoint, with all that its calls need. */
export interface Entry {
  readonly name: string;
  readonly spec: Spec;
  readonly plan: Plan;
  readonly parsers: readonly Parser[];
  readonly advices: readonly Advice[];
  readonly execute: (input: unknown, context: Context) => unknown;
  readonly respond: Responder;
  readonly services: unknown;
  readonly env: Sources['env'];
  readonly errors: readonly ErrorMapper[];
  readonly report: (error: unknown) => void;
}

const OPTIONS = ['endpoints', 'services', 'advices', 'errors', 'onError', 'env'];

export function entriesFrom(
  options: EngineOptions<Readonly<Record<string, Spec>>>,
): Map<string, Entry> {
  assertKnownOptions('new Engine()', options, OPTIONS);
  assertOption(isPlainObject(options.endpoints), '"endpoints" must be a map of names to endpoints');
  const named = Object.entries<Spec>(options.endpoints);
  return new Map(named.map(([name, spec]) => [name, entryFor(name, spec, options)]));
}

export function entryFor(
  name: string,
  spec: Spec,
  options: Omit<EngineOptions<unknown>, 'endpoints'>,
): Entry {
  const plan = planOf(spec);
  assertOption(spec.execute !== undefined, `The endpoint "${name}" has no execute()`);
  const { services, env = runtime.process?.env, onError = logError } = options;
  return {
    name,
    spec,
    plan,
    parsers: parsersOf(spec),
    advices: [...functions(options.advices, 'advices'), ...functions(spec.advices, 'advices')],
    execute: untyped(spec.execute, `"${name}" as execute`).bind(spec),
    // Sound: an endpoint's responder is given that endpoint's results alone.
    respond: (spec.respond ?? json()) as Responder,
    services,
    env,
    errors: functions(options.errors, 'errors'),
    report(error) {
      guarded(
        () => onError(error, { endpoint: name }),
        (failure) => {
          logError(new AggregateError([error, failure], 'onError failed'));
        },
      );
    },
  };
}

function functions<T>(given: readonly T[] = [], name: string): readonly T[] {
  assertOption(isList(given), `"${name}" must be a list of functions`);
  for (const item of given) assertFunction(item, `Each of "${name}"`);
  return given;
}

function logError(error: unknown): void {
  console.error(error);
}

/** Runs a callback, which may be async, whose failure must not become its caller's. */
export function guarded(callback: () => unknown, onFailure: (error: unknown) => void): void {
  try {
    Promise.resolve(callback()).catch(onFailure);
  } catch (error) {
    onFailure(error);
  }
}
