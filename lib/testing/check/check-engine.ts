import type { Arbitrary } from 'fast-check';
import { internalsOf, type AnyEngine, type Internals } from '../../engine/engine.js';
import { endpointsByName, type ByName } from '../../engine/setup/modules.js';
import type { Operation } from '../../engine/setup/target.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import type { FieldLike } from '../../fields/types.js';
import { openApi } from '../../openapi/index.js';
import { documentFileOf, parsersOf } from '../../pipeline/parsers-of.js';
import type { PlainObject } from '../../support/plain.js';
import { clientPlan } from '../acceptance.js';
import { assertAlways } from './check-error.js';
import {
  COMMON_OPTIONS,
  valueOrCall,
  settingsFrom,
  type CommonOptions,
  type Counts,
  type Settings,
} from './check-options.js';
import { replyChecker } from './documented.js';
import { invalidData } from '../generate/invalid-inputs.js';
import { rootOf } from '../encode/encode.js';
import { CLIENT_IP, formatsOf, requestFor, takesBody } from '../encode/request-for.js';
import { CannotGenerate, Impossible, type Arbitraries } from '../generate/scope.js';
import type { Format } from '../encode/spelling.js';
import { Trial } from './trial.js';
import { unreadKeys, unreadParameters } from './unread.js';
import { validData } from '../generate/valid-inputs.js';

export interface EngineCheckOptions<Services, User, Name> extends CommonOptions<Services, User> {
  /** The endpoints that need never return, such as one that waits for a real signature. */
  readonly excused?: readonly Name[];
  /** The `context` source. */
  readonly context?: object;
  /** As for `openApi()`: the shape of what the engine's `errorBody` gives. */
  readonly errorBody?: FieldLike;
}

type Options = EngineCheckOptions<unknown, unknown, string>;

/**
 * Sends valid and invalid requests to each endpoint, in memory and in each format that it takes. It
 * rejects at a crash, a 500, a reply that does not fit the OpenAPI document, or an endpoint that never
 * returned. Gives each endpoint's counts.
 *
 * @example
 * await checkEngine(engine, { services: emptyServices, user: admin });
 */
export function checkEngine<Endpoints extends object, Services = unknown, User = unknown>(
  engine: AnyEngine<User> & { readonly endpoints: Endpoints },
  options?: EngineCheckOptions<
    Services,
    NoInfer<User> & {},
    NoInfer<keyof ByName<Endpoints>> & string
  >,
): Promise<Record<keyof ByName<Endpoints>, Counts>>;
export async function checkEngine(engine: AnyEngine, options: Options = {}): Promise<unknown> {
  assertKnownOptions('checkEngine()', options, [
    ...COMMON_OPTIONS,
    'excused',
    'context',
    'errorBody',
  ]);
  const check = new EngineCheck(engine, options);
  const operations = [...check.internals.operations.values()];
  const { excused = [], arbitraries = {} } = options;
  const given = endpointsByName(engine.endpoints);
  const stranger = excused.find((name) => !check.internals.operations.has(name));
  assertOption(stranger === undefined, `"excused" names "${stranger ?? ''}", which is no endpoint`);
  assertNone(
    operations.flatMap(({ name, plan }) =>
      [...unreadParameters(plan), ...unreadKeys(given.get(name))].map(
        (mistake) => `"${name}": ${mistake}`,
      ),
    ),
    'Some endpoints have mistakes',
  );

  const tallies = new Map<string, Tally>();
  for (const operation of operations) tallies.set(operation.name, await check.endpoint(operation));

  const unused = Object.keys(arbitraries).find((key) => !check.used.has(key));
  assertOption(
    unused === undefined,
    `"arbitraries" has the key "${unused ?? ''}", which names no field`,
  );
  assertNone(
    [...tallies]
      .filter(([name, { counts }]) => counts.returned === 0 && !excused.includes(name))
      .map(
        ([name, { counts, refusal }]) =>
          `"${name}": ${counts.executed} of ${counts.runs} runs reached execute(), and ${refusal}`,
      ),
    'Some endpoints never returned, so their results were not checked. Give { arbitraries } with ' +
      'values that they take, { services } that hold what they look for, or a { user } who may ' +
      'call them; or list them under { excused }',
  );
  return Object.fromEntries(Array.from(tallies, ([name, { counts }]) => [name, counts]));
}

function assertNone(lines: readonly string[], heading: string): void {
  if (lines.length > 0) throw new SpecError([`${heading}:`, ...lines].join('\n  '));
}

interface Tally {
  readonly counts: Counts;
  refusal: string;
}

/** What can be sent one way. With no format, the endpoint is called by name. */
interface FormatCase {
  readonly format: Format | undefined;
  readonly valid: Arbitrary<PlainObject>;
  readonly invalid: Arbitrary<PlainObject> | undefined;
}

class EngineCheck {
  readonly internals: Internals;
  /** The keys of `arbitraries` that some endpoint has. */
  readonly used = new Set<string>();
  private readonly settings: Settings;
  private readonly checkReply: ReturnType<typeof replyChecker>;

  constructor(
    engine: AnyEngine,
    private readonly options: Options,
  ) {
    const { errorBody } = options;
    this.internals = internalsOf(engine);
    this.settings = settingsFrom(options);
    this.checkReply = replyChecker(
      openApi(engine, { title: '', version: '', ...(errorBody && { errorBody }) }),
    );
  }

  async endpoint(operation: Operation): Promise<Tally> {
    const { name } = operation;
    const tally: Tally = { counts: { runs: 0, executed: 0, returned: 0 }, refusal: '' };
    const cases = this.casesFor(operation, tally);
    const settings = { ...this.settings, numRuns: Math.ceil(this.settings.numRuns / cases.length) };
    for (const { format, valid, invalid } of cases) {
      const how = format && takesBody(operation.plan) ? `, sent as ${format}` : '';
      const failed = (input: string): string => `"${name}" failed on ${input} input${how}`;
      const counted = async (data: PlainObject): Promise<boolean> => {
        const { executed, returned, refusal } = await this.attempt(operation, data, format);
        tally.counts.runs++;
        tally.counts.executed += Number(executed);
        tally.counts.returned += Number(returned);
        // An answer from further in says more about what is lacking.
        if (executed || tally.counts.executed === 0) tally.refusal = refusal;
        return true;
      };
      await assertAlways(failed('valid'), valid, settings, counted, name);
      const tried = (data: PlainObject): Promise<boolean> =>
        this.attempt(operation, data, format).then(() => true);
      if (invalid) await assertAlways(failed('invalid'), invalid, settings, tried, name);
    }
    return tally;
  }

  private casesFor({ name, plan, spec }: Operation, tally: Tally): FormatCase[] {
    // We cannot sign a request for `verify`.
    const isServed = plan.route !== undefined && spec.verify === undefined;
    const formats = isServed
      ? formatsOf(plan, parsersOf(spec), documentFileOf(plan) !== undefined)
      : [];
    const arbitraries = arbitrariesFor(name, this.options.arbitraries ?? {});
    const caseIn = (format?: Format): FormatCase[] => {
      const used = new Set<string>();
      const options = { arbitraries, used, formats: format ? [format] : [] };
      try {
        const valid = validData(clientPlan(plan), options);
        const planted = invalidData(clientPlan(plan), options);
        const invalid = planted instanceof Impossible ? undefined : planted.map(({ data }) => data);
        return [{ format, valid, invalid }];
      } catch (error) {
        if (!(error instanceof CannotGenerate)) throw error;
        tally.refusal = `there was no input to send. ${error.message}`;
        return [];
      } finally {
        for (const key of used) this.used.add(key).add(`${name}:${key}`);
      }
    };
    const cases = formats.flatMap(caseIn);
    return cases.length > 0 ? cases : caseIn();
  }

  private async attempt(
    operation: Operation,
    data: PlainObject,
    format: Format | undefined,
  ): Promise<Trial> {
    const { options, internals } = this;
    const services =
      options.services === undefined
        ? operation.settings.services
        : await valueOrCall(options.services);
    const caller = {
      user: await valueOrCall(options.user, services),
      context: options.context,
      ip: CLIENT_IP,
    };
    const trial = new Trial(operation, services, caller);
    const { plan, spec, form } = operation;
    if (format === undefined || plan.route === undefined) {
      await trial.byName(data);
      return trial;
    }
    const request = requestFor(plan, plan.route, data, format, rootOf(spec));
    const id = (spec.openapi === false ? undefined : spec.openapi?.operationId) ?? operation.name;
    const reply = await trial.overHttp(internals.router, request);
    if (reply) this.checkReply(id, reply);
    // After the call, so that an edit form is drawn from what has just been stored.
    const page =
      form &&
      (await new Trial(operation, services, caller).overHttp(internals.router, {
        ...request,
        method: 'GET',
      }));
    if (page) this.checkReply(`${id}.form`, page);
    return trial;
  }
}

/** A key such as `users.show:id` is for that endpoint alone, and wins over `id`. */
function arbitrariesFor(name: string, shared: Arbitraries): Arbitraries {
  const start = `${name}:`;
  const own = Object.entries(shared)
    .filter(([key]) => key.startsWith(start))
    .map(([key, arbitrary]) => [key.slice(start.length), arbitrary] as const);
  return { ...shared, ...Object.fromEntries(own) };
}
