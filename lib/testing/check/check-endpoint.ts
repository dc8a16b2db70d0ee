import { planOf, planWithout } from '../../binding/plan.js';
import { NO_SOURCES, type Submission } from '../../binding/sources.js';
import { runLookups, validateNow } from '../../binding/validate.js';
import { AccessError, mappedBy } from '../../engine/request/errors.js';
import { stepsFor } from '../../engine/setup/provider.js';
import { InputError } from '../../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { untyped } from '../../fields/field.js';
import { errorMappersOf, guardsOf } from '../../http/published.js';
import type { FullContext } from '../../pipeline/contracts.js';
import { fullContext } from '../../pipeline/endpoint.js';
import { parsersOf } from '../../pipeline/parsers-of.js';
import type { IsUnrelated } from '../../pipeline/service-types.js';
import { presenterOf } from '../../pipeline/settings.js';
import type { Spec } from '../../pipeline/spec.js';
import type { Awaitable } from '../../support/awaitable.js';
import { valueOrCall, type PlainObject } from '../../support/plain.js';
import { discard, streamIn } from '../../support/streams.js';
import { SharedValues } from '../../validation/shared-values.js';
import { submissionOf } from '../acceptance.js';
import { assertAlways } from './check-error.js';
import {
  COMMON_OPTIONS,
  settingsFrom,
  type AnyValue,
  type CommonOptions,
} from './check-options.js';
import { invalidData } from '../generate/invalid-inputs.js';
import { Impossible } from '../generate/scope.js';

import { readSome } from '../send/read-some.js';
import type { Counts } from '../send/subject.js';
import { validData } from '../generate/valid-inputs.js';

export interface CheckOptions<Services = unknown, User = AnyValue> extends CommonOptions<
  Services,
  User
> {
  /** The exceptions that `execute` or a group's `provide` throws on purpose. */
  readonly expectedErrors?: readonly (abstract new (...parameters: never[]) => unknown)[];
}

type Wanted<E> = E extends { readonly execute: (input: never, context: infer Given) => unknown }
  ? Given extends { readonly services: infer Services; readonly user: infer User }
    ? { services: Services; user: NonNullable<User> }
    : { services: unknown; user: unknown }
  : { services: unknown; user: unknown };

/** Nothing fits the types that are added here, which are for the compiler to print. */
type Fitted<E, Services, User> = (true extends IsUnrelated<Services, Wanted<E>['services']>
  ? { readonly 'The endpoint asks for other services': Wanted<E>['services'] }
  : unknown) &
  (true extends IsUnrelated<Exclude<User, (...parameters: never) => unknown>, Wanted<E>['user']>
    ? { readonly 'The endpoint asks for another user': Wanted<E>['user'] }
    : unknown);

/** What fits even where the types are parameters, about which `Fitted` cannot decide. */
export interface Exact<Services, User> {
  readonly services?: Services | (() => Awaitable<Services>);
  readonly user?: User | null | undefined | ((services: never) => unknown);
}

/**
 * Checks that the spec is sound, that valid input never makes `execute` crash or break its
 * `returns`, and that invalid input never reaches it. Advices do not run, but each `provide` of its
 * groups does. Without a `user`, a field that comes `.from('user')` is generated like any other.
 */
export function checkEndpoint<Services, E extends Spec = Spec, User extends AnyValue = AnyValue>(
  endpoint: E,
  options?: CheckOptions<Services, User> &
    NoInfer<Fitted<E, Services, User> | Exact<Wanted<E>['services'], Wanted<E>['user']>>,
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a test may still return it as a Promise<void>
): Promise<Counts & void>;
export async function checkEndpoint(endpoint: Spec, options: CheckOptions = {}): Promise<unknown> {
  assertKnownOptions('checkEndpoint()', options, [...COMMON_OPTIONS, 'expectedErrors']);
  const { expectedErrors = [] } = options;
  const { plan, steps } = stepsFor(planOf(endpoint), endpoint.advices);
  const providers = steps.filter((step) => typeof step !== 'function');
  parsersOf(endpoint);
  assertOption(endpoint.execute !== undefined, 'checkEndpoint() needs an endpoint with execute()');
  const execute = untyped(endpoint.execute, 'checkEndpoint()').bind(endpoint);
  const present = presenterOf(endpoint);
  const submission = (data: PlainObject, user: unknown): Submission =>
    submissionOf(plan, data, { ...NO_SOURCES, user });
  const mappers = errorMappersOf(endpoint);
  const unlessExpected = (error: unknown): void => {
    const isMapped = (mappedBy(mappers, error)?.status ?? 500) !== 500;
    if (!isMapped && !expectedErrors.some((type) => error instanceof type)) throw error;
  };
  const userFields = plan.shape.members
    .filter(({ field }) => field.sources?.[0]?.source === 'user')
    .map(({ name }) => name);
  const generated = planWithout(
    plan,
    (name) => options.user !== undefined && userFields.includes(name),
  );
  const settings = settingsFrom(options);

  const lacksUser = options.user === undefined && guardsOf(endpoint.advices).length > 0;
  const counts: Counts = { runs: 0, executed: 0, returned: 0 };
  let lastError = '';
  await assertAlways(
    lacksUser
      ? 'Valid input made the endpoint crash. It is behind authorize(), so it may need { user }'
      : 'Valid input made the endpoint crash',
    validData(generated, options),
    settings,
    async (data) => {
      counts.runs++;
      let services = await valueOrCall(options.services);
      const user = await valueOrCall(options.user, services);
      const controller = new AbortController();
      const context = (): FullContext => ({
        ...fullContext(),
        services,
        user: user ?? userFields.map((name) => data[name])[0],
        signal: controller.signal,
      });
      const sent = submission(data, user);
      const shared = new SharedValues();
      try {
        for (const provider of providers) services = await provider.admit(sent, shared, context());
      } catch (error) {
        if (!(error instanceof AccessError || error instanceof InputError)) unlessExpected(error);
        lastError = `its group refused the call: ${String(error)}`;
        return true;
      }
      const first = validateNow(plan, sent, plan.limits, undefined, shared);
      const input = await runLookups(first, plan.limits, services);
      if (input._tag === 'Left') {
        lastError = input.left.message;
        return true;
      }
      counts.executed++;
      let result: unknown;
      try {
        result = await execute(input.right, context());
      } catch (error) {
        unlessExpected(error);
        return true;
      }
      counts.returned++;
      try {
        await readSome(present ? present(result) : result).catch((error: unknown) => {
          // An item that does not fit "returns" is never expected.
          if (error instanceof SpecError) throw error;
          unlessExpected(error);
        });
      } finally {
        discard(result);
        if (streamIn(result)) controller.abort();
      }
      return true;
    },
  );
  assertOption(
    counts.executed > 0,
    `execute() never ran, since ${lastError}. Give { arbitraries } or a { user } that will be taken.`,
  );

  const invalid = invalidData(generated, options);
  // A spec that takes anything has no invalid input.
  if (invalid instanceof Impossible) return counts;
  const user =
    typeof options.user === 'function'
      ? await valueOrCall(options.user, await valueOrCall(options.services))
      : options.user;
  const faulty = invalid.map(({ data }) => data);
  await assertAlways('Invalid input was not refused', faulty, settings, (data) =>
    Promise.resolve(validateNow(plan, submission(data, user), plan.limits)._tag === 'Left'),
  );
  return counts;
}
