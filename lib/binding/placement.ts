import type { Member, Place, UnknownKeys } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import type { Source } from '../errors/issue.js';
import type { Plan } from './plan.js';
import { readsQuery } from './route.js';

const IN_PATH: readonly Place[] = [{ source: 'path', name: undefined }];
const IN_QUERY: readonly Place[] = [{ source: 'query', name: undefined }];
const IN_BODY: readonly Place[] = [{ source: 'body', name: undefined }];

/** Where to look for a member. `inPath` is for a route that a framework matched, not the spec. */
export function placesOf(
  plan: Plan,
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

/** The names under which the fields are sought in one source. */
export function namesSoughtIn(plan: Plan, wanted: Place['source']): string[] {
  return plan.shape.members.flatMap((member) =>
    placesOf(plan, member, plan.route?.method).flatMap(({ source, name }) =>
      source === wanted ? (name ?? member.name) : [],
    ),
  );
}

/** Whether nothing in the spec says where a field comes from. */
export function isUnplaced({ sources, route, shape }: Plan): boolean {
  return !sources && !route?.names.length && shape.members.every(({ field }) => !field.sources);
}

/** What becomes of the undeclared keys in a source. */
export function unknownKeysOf(plan: Plan, source: Source | Place['source']): UnknownKeys {
  // The server's own objects, such as the user, hold more than any one endpoint asks for.
  if (isServerSource(source)) return 'ignore';
  return source === 'query' ? plan.unknownInQuery : (plan.shape.unknown ?? 'reject');
}
