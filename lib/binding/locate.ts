import type { Member, Place, Values } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import type { Path, Source } from '../errors/issue.js';
import { TEXT_KEY, type Tree } from '../parsers/tree.js';
import { sealedValues } from '../seal/seal.js';
import { isPlainObject, own } from '../support/plain.js';
import { placesOf, type Plan } from './plan.js';
import type { Submission } from './sources.js';

/** A member's value as it was sent, or where it should have been. */
export interface Located extends Pick<Tree, 'dialect' | 'rounded'> {
  readonly value: unknown;
  readonly source: Source;
  readonly path: Path;
}

const TEXT = { dialect: 'text', rounded: undefined } as const;
const TYPED = { dialect: 'typed', rounded: undefined } as const;

export function placesFor(plan: Plan, member: Member, { sources }: Submission): readonly Place[] {
  const method = sources.method ?? (sources.query ? plan.route?.method : undefined);
  const inPath = sources.path !== undefined && own(sources.path, member.name) !== undefined;
  return placesOf(plan, member, method, inPath);
}

/** The first place that has the member, or else the first in which it was sought. */
export function locate(plan: Plan, member: Member, submission: Submission): Located {
  const { name } = member;
  const places = placesFor(plan, member, submission);
  const supplied = submission.byName?.supplied && own(submission.byName.supplied, name);
  if (supplied !== undefined) {
    const server = places.map(({ source }) => source).find(isServerSource);
    return { value: supplied, source: server ?? 'context', path: [name], ...TYPED };
  }
  const candidates = places.map((place) =>
    submission.byName && !isServerSource(place.source)
      ? byName(name, submission)
      : atPlace(place, member, submission),
  );
  const found = candidates.find((candidate) => candidate.value !== undefined) ?? candidates[0];
  return found ?? byName(name, submission);
}

function inBody(name: string, { data, dialect, rounded }: Tree): Located {
  const value = isPlainObject(data) ? own(data, name) : undefined;
  return { value, source: 'body', path: [name], dialect, rounded };
}

function byName(name: string, submission: Submission): Located {
  const fromData = inBody(name, submission.body);
  const given = submission.byName?.arguments;
  if (given === undefined || fromData.value !== undefined) return fromData;
  return { value: own(given, name), source: 'arguments', path: [name], ...TEXT };
}

function atPlace(place: Place, member: Member, { body, sources }: Submission): Located {
  const { source, name = member.name } = place;
  // What the server calls its own values is none of the client's business.
  const path = [isServerSource(source) ? member.name : name];
  switch (source) {
    case 'body': {
      const located = inBody(name, body);
      const emptyText = name === TEXT_KEY && member.required && body.dialect === 'markup';
      return emptyText && located.value === undefined ? { ...located, value: '' } : located;
    }
    case 'document':
      return { ...body, value: body.data, source: 'body', path: [] };
    case 'query':
    case 'path':
    case 'env':
      return { value: memberOf(sources[source], name), source, path, ...TEXT };
    case 'header':
    case 'cookie':
      return { value: sources[source](name), source, path, ...TEXT };
    case 'ip':
      return { value: sources.ip, source, path, ...TEXT };
    case 'user':
      return { value: sources.user ?? undefined, source, path, ...TYPED };
    case 'context':
      return { value: propertyOf(sources.context, name), source, path, ...TYPED };
  }
}

function memberOf(values: Values | undefined, name: string): unknown {
  return values && own(values, name);
}

/** The server's own object may keep its values behind getters, but Object.prototype has none. */
function propertyOf(context: object | undefined, name: string): unknown {
  if (context === undefined) return undefined;
  const sealed = sealedValues(context);
  if (sealed) return own(sealed, name);
  if (name in Object.prototype && !Object.hasOwn(context, name)) return undefined;
  return Reflect.get(context, name);
}
