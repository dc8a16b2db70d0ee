import type { Member, Place, Table, UnknownKeys } from '../description/description.js';
import {
  NAMED_SOURCES,
  isServerSource,
  parsePlace,
  type NamedSource,
} from '../description/places.js';
import type { Source } from '../errors/issue.js';
import { assertOption, isStringList } from '../errors/options.js';
import { descriptionOf } from '../fields/field.js';
import { tableFrom, unknownKeysIn, type TableSpec } from '../fields/table.js';
import type { Loose } from '../fields/types.js';
import { resolveLimits, type Limits } from '../parsers/limits.js';
import { assertNoMisspeltKey, assertNoMisspeltParameter } from './misspelt-keys.js';
import { parseRoute, readsQuery, type Route } from './route.js';

/** The keys of a spec that validation reads. */
export interface ValidationSpec extends TableSpec {
  /** Where fields without `.from()` are sought. The first that has the field wins. */
  readonly sources?: readonly Loose<NamedSource>[];
  /** A method and a path, such as `'POST /users/:id'`. */
  readonly route?: string;
  /** How much input is taken. */
  readonly limits?: Partial<Limits>;
}

/** What a spec says about its fields, and about where they come from. */
export interface Outline {
  readonly table: Table;
  readonly route: Route | undefined;
  readonly sources: readonly Place[] | undefined;
  /** Whether nothing in the spec says where a field comes from. */
  readonly unplaced: boolean;
  /** The table has the choice for every other source. */
  readonly unknownInQuery: UnknownKeys;
  readonly limits: Limits;
}

/** The checks that need no `lazy()` to be resolved, and so can run at definition. */
export function outline(spec: ValidationSpec): Outline {
  assertIsSpec(spec);
  assertNoMisspeltKey(spec);
  const table = tableFrom(spec);
  const route = spec.route === undefined ? undefined : parseRoute(spec.route);
  if (route) assertNoMisspeltParameter(route, table);
  const sources = spec.sources && sourcesFrom(spec.sources);
  const unplaced =
    !sources && !route?.names.length && table.members.every(({ field }) => !field.sources);
  const unknownInQuery = unknownKeysIn('query', spec.unknown) ?? 'reject';
  return { table, route, sources, unplaced, unknownInQuery, limits: resolveLimits(spec.limits) };
}

/** What becomes of the undeclared keys in a source. */
export function unknownKeysOf(plan: Outline, source: Source | Place['source']): UnknownKeys {
  // The server's own objects, such as the user, hold more than any one endpoint asks for.
  if (isServerSource(source)) return 'ignore';
  return source === 'query' ? plan.unknownInQuery : (plan.table.unknown ?? 'reject');
}

function assertIsSpec(spec: unknown): void {
  assertOption(
    typeof spec !== 'function',
    'A spec is an instance of an endpoint class, not the class',
  );
  assertOption(
    !descriptionOf(spec),
    'A field is not a spec; put it under "required" or "optional"',
  );
  const declares = (key: string): boolean =>
    typeof spec === 'object' && spec !== null && key in spec;
  assertOption(
    ['required', 'optional', 'execute', 'getRequiredInputs', 'getOptionalInputs'].some(declares),
    'A spec is an object with "required" or "optional", each a map of names to fields',
  );
}

function sourcesFrom(sources: unknown): Place[] {
  const named: readonly string[] = NAMED_SOURCES;
  assertOption(
    isStringList(sources) && sources.length > 0 && sources.every((name) => named.includes(name)),
    `"sources" must list some of ${named.join(', ')}`,
  );
  return sources.map(parsePlace);
}

const IN_PATH: readonly Place[] = [{ source: 'path', name: undefined }];
const IN_QUERY: readonly Place[] = [{ source: 'query', name: undefined }];
const IN_BODY: readonly Place[] = [{ source: 'body', name: undefined }];

/** Where to look for a member. `inPath` is for a route that a framework matched, not the spec. */
export function placesOf(
  plan: Outline,
  member: Member,
  method: string | undefined,
  inPath = false,
): readonly Place[] {
  if (member.field.sources) return member.field.sources;
  // Unless the spec ranks the path itself, nothing may replace what a guard on the URL has seen.
  const ranksPath = plan.sources?.some(({ source }) => source === 'path');
  if (!ranksPath && (inPath || plan.route?.names.includes(member.name))) return IN_PATH;
  return plan.sources ?? (readsQuery(method) ? IN_QUERY : IN_BODY);
}
