import fc, { type Arbitrary } from 'fast-check';
import { planOf, planWithout } from '../binding/plan.js';
import { NO_SOURCES } from '../binding/sources.js';
import { runLookups, validateNow, type Validated } from '../binding/validate.js';
import type { Literal } from '../errors/issue.js';
import { printable, shorten } from '../errors/names.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { untyped } from '../fields/field.js';
import { guardsOf } from '../http/published.js';
import { showingFiles } from '../parsers/files.js';
import { fullContext } from '../pipeline/endpoint.js';
import { parsersOf } from '../pipeline/parsers-of.js';
import { PresentedItems } from '../pipeline/presented-items.js';
import { presenterOf } from '../pipeline/settings.js';
import type { Spec } from '../pipeline/spec.js';
import { orAfter, type Awaitable } from '../support/awaitable.js';
import { isError } from '../support/built-ins.js';
import type { PlainObject } from '../support/plain.js';
import { pull } from '../support/streams.js';
import { submissionOf } from './acceptance.js';
import { invalidData } from './invalid-inputs.js';
import { Impossible } from './scope.js';
import { validData, type GeneratorOptions } from './valid-inputs.js';

/** `unknown`, spelled so that it does not swallow a function type beside it. */
type AnyValue = object | Literal | bigint | symbol | undefined;

export interface CheckOptions<Services = unknown> extends Pick<GeneratorOptions, 'arbitraries'> {
  /** Given to lookups and `execute`. A function is called for fresh services before each run. */
  readonly services?: Services | (() => Awaitable<Services>);
  /**
   * The caller, or a function that gives it from each run's services. Without it, a field that comes
   * `.from('user')` is generated like any other.
   */
  readonly user?: ((services: NoInfer<Services>) => unknown) | AnyValue;
  /** The exceptions that `execute` throws on purpose. */
  readonly expectedErrors?: readonly (abstract new (...parameters: never[]) => unknown)[];
  /** How many valid, and how many invalid, inputs to try. Default 100. */
  readonly runs?: number;
  /** Repeats an earlier check. */
  readonly seed?: number;
}

/** What `checkEndpoint` rejects with. Its `cause` is the exception, if there was one. */
export class EndpointCheckError extends Error {
  override readonly name = 'EndpointCheckError';

  constructor(
    summary: string,
    /** The smallest failing request found, keyed by field name. */
    readonly data: Record<string, unknown>,
    /** Pass it to `checkEndpoint` to repeat the run. */
    readonly seed: number,
    cause: unknown,
  ) {
    const request = printable(shorten(JSON.stringify(data, showingFiles), 2000));
    const thrown = isError(cause) ? `\n  threw: ${printable(named(cause))}` : '';
    super(`${summary}.\n  smallest request: ${request}${thrown}\n  seed: ${seed}`, { cause });
  }
}

/** A subclass seldom sets its own `name`. */
function named(error: Error): string {
  return [error.constructor.name, error.message].filter(Boolean).join(': ');
}

const OPTIONS = ['arbitraries', 'services', 'user', 'expectedErrors', 'runs', 'seed'];

/**
 * Checks that the spec is sound, that valid input never makes `execute` crash or break its `returns`, and that invalid
 * input never reaches it. Advices do not run.
 */
export async function checkEndpoint<Services>(
  endpoint: Spec,
  options: CheckOptions<Services> = {},
): Promise<void> {
  assertKnownOptions('checkEndpoint()', options, OPTIONS);
  const { expectedErrors = [], runs = 100, seed = Date.now() % 2 ** 31 } = options;
  const plan = planOf(endpoint);
  parsersOf(endpoint);
  assertOption(endpoint.execute !== undefined, 'checkEndpoint() needs an endpoint with execute()');
  const execute = untyped(endpoint.execute, 'checkEndpoint()').bind(endpoint);
  const present = presenterOf(endpoint);
  const validate = (data: PlainObject, user: unknown): Validated =>
    validateNow(plan, submissionOf(plan, data, { ...NO_SOURCES, user }), plan.limits);
  const userFields = plan.shape.members
    .filter(({ field }) => field.sources?.[0]?.source === 'user')
    .map(({ name }) => name);
  const generated = planWithout(
    plan,
    (name) => options.user !== undefined && userFields.includes(name),
  );
  const settings = { seed, numRuns: runs };

  const lacksUser = options.user === undefined && guardsOf(endpoint.advices).length > 0;
  let executions = 0;
  let lastError = '';
  await assertAlways(
    lacksUser
      ? 'Valid input made the endpoint crash. It is behind authorize(), so it may need { user }'
      : 'Valid input made the endpoint crash',
    validData(generated, options),
    settings,
    async (data) => {
      const services = await madeBy(options.services);
      const user = await madeBy(options.user, services);
      const input = await runLookups(validate(data, user), plan.limits, services);
      if (input._tag === 'Left') {
        lastError = input.left.message;
        return true;
      }
      executions++;
      const caller = user ?? userFields.map((name) => data[name])[0];
      let result: unknown;
      try {
        result = await execute(input.right, { ...fullContext(), services, user: caller });
      } catch (error) {
        if (expectedErrors.some((type) => error instanceof type)) return true;
        throw error;
      }
      await checkResult(present?.(result));
      return true;
    },
  );
  assertOption(
    executions > 0,
    `execute() never ran, since ${lastError}. Give { arbitraries } or a { user } that will be taken.`,
  );

  const invalid = invalidData(generated, options);
  // A spec that takes anything has no invalid input.
  if (invalid instanceof Impossible) return;
  const user =
    typeof options.user === 'function'
      ? await madeBy(options.user, await madeBy(options.services))
      : options.user;
  const faulty = invalid.map(({ data }) => data);
  await assertAlways('Invalid input was not refused', faulty, settings, (data) =>
    Promise.resolve(validate(data, user)._tag === 'Left'),
  );
}

const EVENTS_CHECKED = 10;
const PATIENCE_MS = 5;

/** The items of a stream are held to `returns` only as they are read. */
async function checkResult(shown: unknown): Promise<void> {
  if (!(shown instanceof PresentedItems)) return;
  const items = pull(shown);
  for (let count = 0; count < EVENTS_CHECKED; count++) {
    const next = await orAfter(PATIENCE_MS, items.next());
    if (next === undefined || next.done) break;
  }
  items.cancel();
}

function madeBy(option: unknown, ...given: unknown[]): unknown {
  return typeof option === 'function' ? Reflect.apply(option, undefined, given) : option;
}

async function assertAlways(
  summary: string,
  inputs: Arbitrary<PlainObject>,
  settings: { seed: number; numRuns: number },
  holds: (data: PlainObject) => Promise<boolean>,
): Promise<void> {
  const result = await fc.check(fc.asyncProperty(inputs, holds), settings);
  if (!result.failed) return;
  throw new EndpointCheckError(
    summary,
    result.counterexample?.[0] ?? {},
    settings.seed,
    result.errorInstance,
  );
}
