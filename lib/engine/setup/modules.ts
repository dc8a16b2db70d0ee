import { assertOption } from '../../errors/options.js';
import type { Spec } from '../../pipeline/spec.js';
import { isPlainObject } from '../../support/plain.js';

export type Executable = Spec & {
  readonly execute: NonNullable<Spec['execute']>;
  /** Exists for the type checker only. */
  readonly '~mistake'?: never;
};

/** Endpoints by name, and other such maps. */
export interface Module {
  readonly [name: string]: Executable | Module;
}

/** The same, in a form that an interface fits too. */
export type Modules<Endpoints> = Readonly<Record<keyof Endpoints, Executable | Module>>;

export interface HasExecute {
  readonly execute: (...parameters: never) => unknown;
}

export type Pairs<Map, Prefix extends string> = {
  [Name in keyof Map & string]: Map[Name] extends HasExecute
    ? [name: `${Prefix}${Name}`, endpoint: Map[Name]]
    : string extends Name
      ? [name: `${Prefix}${string}`, endpoint: Executable]
      : Pairs<Map[Name], `${Prefix}${Name}.`>;
}[keyof Map & string];

/** The endpoints of all modules by their whole names, such as `users.list`. */
export type ByName<Endpoints> = [Endpoints[keyof Endpoints]] extends [HasExecute]
  ? Endpoints
  : {
      [Pair in Pairs<Endpoints, ''> as NameIn<Pair>]: Pair extends [string, infer Own]
        ? Own
        : never;
    };

type NameIn<Pair> = Pair extends [infer Name extends string, unknown] ? Name : never;

function hasExecute(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof Reflect.get(value, 'execute') === 'function'
  );
}

/** Whatever else is in it must then be an endpoint too. `import * as users` gives such a map. */
function isModule(value: unknown): value is Module {
  const isMap = isPlainObject(value) || Object.prototype.toString.call(value) === '[object Module]';
  if (!isMap || typeof value !== 'object' || value === null || hasExecute(value)) return false;
  return Object.values(value).some((inner) => hasExecute(inner) || isModule(inner));
}

/** The same maps, with something else for each endpoint. */
export function mapEndpoints(
  module: object,
  change: (name: string, endpoint: Executable) => unknown,
  prefix = '',
): Record<string, unknown> {
  const entries = Object.entries<Executable | Module>({ ...module });
  return Object.fromEntries(
    entries.map(([key, value]) => [
      key,
      isModule(value)
        ? mapEndpoints(value, change, `${prefix}${key}.`)
        : change(prefix + key, value),
    ]),
  );
}

export function endpointsByName(endpoints: unknown): Map<string, Executable> {
  assertOption(isPlainObject(endpoints), '"endpoints" must be a map of names to endpoints');
  const found = new Map<string, Executable>();
  mapEndpoints(endpoints, (name, endpoint: Executable | undefined) => {
    assertOption(!found.has(name), `Two endpoints are named "${name}"`);
    assertOption(
      typeof endpoint === 'object',
      `"${name}" is among the endpoints, but is no spec with execute(), nor a map of such`,
    );
    found.set(name, endpoint);
  });
  return found;
}
