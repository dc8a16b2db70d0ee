import type { Internals } from '../../engine/engine.js';
import { assertKnownOptions, assertOption, isStringList } from '../../errors/options.js';
import type { FieldLike, Loose } from '../../fields/types.js';
import type { Awaitable } from '../../support/awaitable.js';
import { CHECKS, type Check } from '../sequences/run.js';
import { COMMON_OPTIONS, type CommonOptions } from './check-options.js';

type Headers = Readonly<Record<string, string | undefined>>;

export interface EngineCheckOptions<Services, User, Name extends string> extends CommonOptions<
  Services,
  User
> {
  /** The endpoints that need never return, such as one that waits for a real signature. */
  readonly excused?: readonly Name[];
  /** The `context` source. */
  readonly context?: object;
  /** As for `openApi()`: the shape of what the engine's `errorBody` gives. */
  readonly errorBody?: FieldLike;
  /** Added to each request, as for a CSRF token. */
  readonly headers?: Headers | ((services: NoInfer<Services>, user: User) => Awaitable<Headers>);
  /** Makes each run a sequence of that many calls, which use each other's values. */
  readonly steps?: number;
  /** A second user, who must be refused whatever the first has made. */
  readonly stranger?: CommonOptions<Services, User>['user'];
  /** The endpoints at which the stranger may name what the first user has made. */
  readonly shared?: readonly Loose<Name>[];
  /** The checks across calls to switch off, for all endpoints or as in `'posts.create:named'`. */
  readonly skip?: readonly Loose<Check | `${Name}:${Check}`>[];
}

export type Options = EngineCheckOptions<unknown, unknown, string>;

const FOR_SEQUENCES = ['stranger', 'shared', 'skip'] as const;
const OPTIONS = [
  ...COMMON_OPTIONS,
  'excused',
  'context',
  'errorBody',
  'headers',
  'steps',
  ...FOR_SEQUENCES,
];

export function assertEngineOptions(options: Options, { operations, settings }: Internals): void {
  assertKnownOptions('checkEngine()', options, OPTIONS);
  const { steps, services, excused = [], shared = [], skip = [] } = options;
  const endpoints = [...operations.keys()];
  const checks = CHECKS.flatMap((check) => [check, ...endpoints.map((name) => `${name}:${check}`)]);
  assertAmong('excused', excused, endpoints, 'endpoint');
  assertAmong('shared', shared, endpoints, 'endpoint');
  assertAmong('skip', skip, checks, `check; they are ${CHECKS.join(', ')}`);
  if (steps === undefined) {
    const idle = FOR_SEQUENCES.find((name) => options[name] !== undefined);
    assertOption(idle === undefined, `"${idle ?? ''}" needs "steps"`);
    return;
  }
  assertOption(
    options.shared === undefined || options.stranger !== undefined,
    '"shared" needs "stranger"',
  );
  assertOption(Number.isSafeInteger(steps) && steps > 0, '"steps" must be a whole number above 0');
  assertOption(
    typeof services === 'function' || (services ?? settings.services) === undefined,
    '"steps" needs "services" as a function, which gives fresh ones for each sequence',
  );
}

function assertAmong(option: string, given: unknown, known: readonly string[], what: string): void {
  assertOption(isStringList(given), `"${option}" must be a list of names`);
  const wrong = given.find((name) => !known.includes(name));
  assertOption(wrong === undefined, `"${option}" names "${wrong ?? ''}", which is no ${what}`);
}
