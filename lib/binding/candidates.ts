import type { Member, Place, Values } from '../description/description.js';
import { isIgnored } from '../description/object-shape.js';
import { isServerSource } from '../description/places.js';
import type { Source } from '../errors/issue.js';
import type { Dialect, Tree } from '../parsers/tree.js';
import { propertyOf } from '../seal/members.js';
import { filterKeys, isPlainObject, own } from '../support/plain.js';
import type { Origin } from '../validation/containers/rules.js';
import type { BindingKey, Candidate, Search } from './binding-key.js';
import { cookieGetter, headerGetter } from './headers.js';
import { placesOf } from './placement.js';
import type { Plan } from './plan.js';
import type { RequestSources, Submission } from './sources.js';

export function searchFor(plan: Plan, member: Member, bindingKey: BindingKey): Search {
  const { name } = member;
  const { inQuery, inPath, byName, hasArguments, hasSupplied, dialect } = bindingKey;
  const places = placesOf(plan, member, inQuery ? 'GET' : undefined, inPath.includes(name));
  const [first, second] = places;
  if (first && !second && !byName) {
    const only = atPlace(plan, first, name, dialect);
    return { member, candidates: [only], reportAt: only };
  }
  const named = [inBody(name, dialect), ...(hasArguments ? [inArguments(name)] : [])];
  const groups = places.map((place) =>
    byName && !isServerSource(place.source) ? named : [atPlace(plan, place, name, dialect)],
  );
  const server = places.map(({ source }) => source).find(isServerSource);
  const candidates = [...(hasSupplied ? [supplied(name, server)] : []), ...new Set(groups.flat())];
  return { member, candidates, reportAt: groups[0]?.at(-1) ?? inBody(name, dialect) };
}

/** Where the member was found, or else where it should have been. */
export function locate({ candidates, reportAt }: Search, submission: Submission): Candidate {
  return candidates.find(({ get }) => get(submission) !== undefined) ?? reportAt;
}

/** Where to report the issues of what was found in a place. */
export function originOf({ key, keyIn, source }: Candidate, submission: Submission): Origin {
  return { key: keyIn?.(submission) ?? key, source };
}

function inBody(key: string, dialect: Dialect): Candidate {
  const get: Candidate['get'] = ({ body }) =>
    isPlainObject(body.data) ? own(body.data, key) : undefined;
  return { source: 'body', key, dialect, get };
}

function inArguments(key: string): Candidate {
  const get: Candidate['get'] = ({ byName }) => memberOf(byName?.arguments, key);
  return { source: 'arguments', key, dialect: 'text', get };
}

function supplied(key: string, source: Source = 'context'): Candidate {
  return { source, key, dialect: 'typed', get: ({ byName }) => memberOf(byName?.supplied, key) };
}

function atPlace(plan: Plan, place: Place, ownName: string, ofBody: Dialect): Candidate {
  const { source, name = ownName } = place;
  if (source === 'body') return inBody(name, ofBody);
  if (source === 'document') {
    return {
      source: 'body',
      key: undefined,
      dialect: ofBody,
      get: ({ body }) => documentOf(plan, body),
    };
  }
  const get = getterOf(source, name);
  return {
    source,
    // What the server calls its own values is none of the client's business.
    key: isServerSource(source) ? ownName : name,
    dialect: source === 'user' || source === 'context' ? 'typed' : 'text',
    get: ({ sources }) => get(sources),
  };
}

function getterOf(
  source: Exclude<Place['source'], 'body' | 'document'>,
  name: string,
): (sources: RequestSources) => unknown {
  switch (source) {
    case 'query':
    case 'path':
    case 'env':
      return (sources) => memberOf(sources[source], name);
    case 'header':
      return headerGetter(name);
    case 'cookie':
      return cookieGetter(name);
    case 'ip':
      return ({ ip }) => ip;
    case 'user':
      return ({ user }) => user ?? undefined;
    case 'context':
      return ({ context }) => context && propertyOf(context, name);
  }
}

function memberOf(values: Values | undefined, name: string): unknown {
  return values && own(values, name);
}

/** The whole body, less the names that the spec or the format says to leave out. */
function documentOf({ shape }: Plan, { data, formatName }: Tree): unknown {
  if (!isPlainObject(data)) return data;
  const isKept = (key: string): boolean => key !== formatName && !isIgnored(shape, key);
  return Object.keys(data).every(isKept) ? data : filterKeys(data, isKept);
}
