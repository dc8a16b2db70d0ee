import type { Literal } from '../../errors/issue.js';
import type { Awaitable } from '../../support/awaitable.js';
import type { Arbitraries } from '../generate/scope.js';

/** `unknown`, spelled so that it does not swallow a function type beside it. */
export type AnyValue = object | Literal | bigint | symbol | undefined;

export interface CommonOptions<Services, User = AnyValue> {
  /** Given to lookups and `execute`. A function is called for fresh services before each run. */
  readonly services?: Services | (() => Awaitable<Services>);
  /** The caller, or a function that gives it from each run's services. */
  readonly user?: ((services: NoInfer<Services>) => unknown) | User;
  /** For fields that cannot be generated, by key: `code`, `address.zip`, `lines[].sku`. */
  readonly arbitraries?: Arbitraries;
  /** How many valid, and how many invalid, inputs to try. Default 100. */
  readonly runs?: number;
  /** Repeats an earlier check. */
  readonly seed?: number;
}

export const COMMON_OPTIONS = ['arbitraries', 'services', 'user', 'runs', 'seed'];

export interface Settings {
  readonly seed: number;
  readonly numRuns: number;
}

export function settingsFrom({
  runs = 100,
  seed = Date.now() % 2 ** 31,
}: Pick<CommonOptions<unknown>, 'runs' | 'seed'>): Settings {
  return { seed, numRuns: runs };
}
