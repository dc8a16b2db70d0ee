import type { Member, Place, Values } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import { isIgnored } from '../description/table.js';
import type { Source } from '../errors/issue.js';
import { TYPE_KEY, withType, type Dialect, type Tree } from '../parsers/tree.js';
import { propertyOf } from '../seal/members.js';
import { isPlainObject, own, zip } from '../support/plain.js';
import { cookieGetter, headerGetter } from './headers.js';
import { placesOf, type Outline } from './outline.js';
import type { Situation } from './situation.js';
import type { RequestSources, Submission } from './sources.js';

/** One place in which a member is sought. */
export interface Candidate {
  readonly source: Source;
  /** The name that its issues are reported under; undefined for the whole body. */
  readonly key: string | undefined;
  readonly dialect: Dialect;
  readonly get: (submission: Submission) => unknown;
}

/** The places of a member, in order, and the one to blame if it is in none. */
export interface Search {
  readonly member: Member;
  readonly candidates: readonly Candidate[];
  readonly fallback: Candidate;
}

export function searchFor(plan: Outline, member: Member, situation: Situation): Search {
  const { name } = member;
  const { inQuery, inPath, byName, hasArguments, hasSupplied, dialect } = situation;
  const places = placesOf(plan, member, inQuery ? 'GET' : undefined, inPath.includes(name));
  const [first, second] = places;
  if (first && !second && !byName) {
    const only = atPlace(plan, first, name, dialect);
    return { member, candidates: [only], fallback: only };
  }
  const named = [inBody(name, dialect), ...(hasArguments ? [inArguments(name)] : [])];
  const groups = places.map((place) =>
    byName && !isServerSource(place.source) ? named : [atPlace(plan, place, name, dialect)],
  );
  const server = places.map(({ source }) => source).find(isServerSource);
  const candidates = [...(hasSupplied ? [supplied(name, server)] : []), ...new Set(groups.flat())];
  return { member, candidates, fallback: groups[0]?.at(-1) ?? inBody(name, dialect) };
}

/** Where the member was found, or else where it should have been. */
export function locate({ candidates, fallback }: Search, submission: Submission): Candidate {
  return candidates.find(({ get }) => get(submission) !== undefined) ?? fallback;
}

function inBody(key: string, dialect: Dialect): Candidate {
  const get: Candidate['get'] = ({ body }) => {
    if (key === TYPE_KEY && body.rootType !== undefined) return body.rootType;
    return isPlainObject(body.data) ? own(body.data, key) : undefined;
  };
  return { source: 'body', key, dialect, get };
}

function inArguments(key: string): Candidate {
  const get: Candidate['get'] = ({ byName }) => memberOf(byName?.arguments, key);
  return { source: 'arguments', key, dialect: 'text', get };
}

function supplied(key: string, source: Source = 'context'): Candidate {
  return { source, key, dialect: 'typed', get: ({ byName }) => memberOf(byName?.supplied, key) };
}

function atPlace(plan: Outline, place: Place, ownName: string, ofBody: Dialect): Candidate {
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
function documentOf({ table }: Outline, { data, formatName, rootType }: Tree): unknown {
  if (!isPlainObject(data)) return data;
  const keys = Object.keys(data);
  const kept = keys.filter((key) => key !== formatName && !isIgnored(table, key));
  const document =
    kept.length === keys.length
      ? data
      : zip(
          kept,
          kept.map((key) => data[key]),
        );
  return rootType === undefined ? document : withType(document, rootType);
}
