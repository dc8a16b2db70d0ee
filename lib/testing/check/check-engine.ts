import { internalsOf, type AnyEngine } from '../../engine/engine.js';
import { endpointsByName, type ByName } from '../../engine/setup/modules.js';
import { assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import type { PlainObject } from '../../support/plain.js';
import { takesBody } from '../encode/request-for.js';
import { Client } from '../send/client.js';
import { Subject, type Counts } from '../send/subject.js';
import { listing } from '../sequences/listing.js';
import { Search } from '../sequences/search.js';
import { EndpointCheckError, assertAlways } from './check-error.js';
import { settingsFrom, type Settings } from './check-options.js';
import { assertEngineOptions, type EngineCheckOptions, type Options } from './engine-options.js';
import { unreadKeys, unreadParameters } from './unread.js';

const DEFAULT_SEQUENCES = 400;
const MOST_INVALID = 100;

/**
 * Sends valid and invalid requests to each endpoint, in memory and in each format that it takes. It
 * rejects at a crash, a 500, a reply that does not fit the OpenAPI document, or an endpoint that never
 * returned. With `steps`, the calls use each other's values, and are checked against each other.
 * Gives each endpoint's counts.
 *
 * @example
 * await checkEngine(engine, { services: emptyServices, steps: 20, user: zoe, stranger: bob });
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
  const internals = internalsOf(engine);
  assertEngineOptions(options, internals);
  const { excused = [], arbitraries = {}, steps } = options;
  const operations = [...internals.operations.values()];
  const given = endpointsByName(engine.endpoints);
  assertNone(
    operations.flatMap(({ name, plan }) =>
      [...unreadParameters(plan), ...unreadKeys(given.get(name))].map(
        (mistake) => `"${name}": ${mistake}`,
      ),
    ),
    'Some endpoints have mistakes',
  );

  const client = new Client(engine, options);
  const subjects = operations.map((one) => new Subject(one, arbitraries, steps !== undefined));
  const settings = settingsFrom(options);
  if (steps === undefined) {
    for (const subject of subjects) {
      await checkAlone(client, subject, settings, ['valid', 'invalid']);
    }
  } else {
    await checkSequences(client, subjects, steps, options, settings.seed);
    const fewer = { ...settings, numRuns: Math.min(settings.numRuns, MOST_INVALID) };
    for (const subject of subjects) await checkAlone(client, subject, fewer, ['invalid']);
  }

  const used = subjects.flatMap(({ operation, givenKeys }) =>
    [...givenKeys].flatMap((key) => [key, `${operation.name}:${key}`]),
  );
  const unused = Object.keys(arbitraries).find((key) => !used.includes(key));
  assertOption(
    unused === undefined,
    `"arbitraries" has the key "${unused ?? ''}", which names no field`,
  );
  assertNone(
    subjects
      .filter(({ operation, counts }) => counts.returned === 0 && !excused.includes(operation.name))
      .map(
        ({ operation, counts, refusal }) =>
          `"${operation.name}": ${counts.executed} of ${counts.runs} runs reached execute(), and ${refusal}`,
      ),
    'Some endpoints never returned, so their results were not checked. Give { arbitraries } with ' +
      'values that they take, { services } that hold what they look for, or a { user } who may ' +
      `call them; ${steps === undefined ? '' : 'raise { runs } or { steps }; '}or list them under { excused }`,
  );
  return Object.fromEntries(subjects.map(({ operation, counts }) => [operation.name, counts]));
}

function assertNone(lines: readonly string[], heading: string): void {
  if (lines.length > 0) throw new SpecError([`${heading}:`, ...lines].join('\n  '));
}

/** Single calls, each on services of its own. */
async function checkAlone(
  client: Client,
  subject: Subject,
  { seed, numRuns }: Settings,
  inputs: readonly ('valid' | 'invalid')[],
): Promise<void> {
  const { operation, cases } = subject;
  const settings = { seed, numRuns: Math.ceil(numRuns / cases.length) };
  for (const { format, ...arbitraries } of cases) {
    const how = format && takesBody(operation.plan) ? `, sent as ${format}` : '';
    for (const input of inputs) {
      const arbitrary = arbitraries[input];
      const passes = async (data: PlainObject): Promise<boolean> => {
        const world = await client.newWorld();
        const { trial, fault } = await client.send(world, { operation, data, format, by: 'user' });
        if (fault) throw fault.cause;
        if (input === 'valid') subject.count(trial);
        return true;
      };
      const summary = `"${operation.name}" failed on ${input} input${how}`;
      if (arbitrary) await assertAlways(summary, arbitrary, settings, passes, operation.name);
    }
  }
}

async function checkSequences(
  client: Client,
  subjects: readonly Subject[],
  steps: number,
  { stranger, shared = [], skip = [], runs = DEFAULT_SEQUENCES }: Options,
  seed: number,
): Promise<void> {
  const search = new Search(subjects, {
    client,
    steps,
    hasStranger: stranger !== undefined,
    shared,
    isOn: (check, { operation }) =>
      !skip.includes(check) && !skip.includes(`${operation.name}:${check}`),
  });
  const failure = await search.find({ seed, numRuns: runs });
  const last = failure?.history.at(-1);
  if (failure === undefined || last === undefined) return;
  const { name } = last.call.subject.operation;
  throw new EndpointCheckError(
    failure.message,
    last.sent,
    seed,
    failure.cause,
    name,
    listing(failure),
  );
}
