import type { Member } from '../description/description.js';
import { firstNode } from '../parsers/xml/node.js';
import { filterKeys, isPlainObject } from '../support/plain.js';
import { contentReader } from '../validation/xml/content.js';
import { Matcher } from '../validation/xml/matcher.js';
import type { Candidate, Search } from './binding-key.js';
import { unknownKeysOf } from './placement.js';
import type { Plan } from './plan.js';

/** Reads the body of a request from the root element of an XML document. */
export interface XmlRoot {
  /** With their places in the body led to the submission's `match`. */
  readonly searches: readonly Search[];
  readonly matcher: Matcher;
}

export function xmlRoot(plan: Plan, given: readonly Search[]): XmlRoot {
  const unknown = unknownKeysOf(plan, 'body');
  const members: Member[] = [];

  const inRoot = (place: Candidate, member: Member): Candidate => {
    if (place.source !== 'body') return place;
    const read = contentReader(member.field, unknown);
    if (place.key === undefined) return { ...place, get: ({ body }) => read(document(body.data)) };
    const index = members.push({ ...member, name: place.key }) - 1;
    return {
      ...place,
      get: ({ match }) => read(match?.values[index]),
      keyIn: ({ match }) => match?.keys[index],
    };
  };

  /** The root, less what the spec says to leave out. */
  const document = (data: unknown): unknown => {
    const root = firstNode(data);
    const fields = root?.value;
    if (plan.shape.ignored.length === 0 || !root || !isPlainObject(fields)) return data;
    const isKept = (key: string): boolean =>
      plan.shape.names.includes(key) || !matcher.ignored.covers(key, firstNode(fields[key]));
    return root.withValue(filterKeys(fields, isKept));
  };

  const searches = given.map(({ member, candidates, reportAt }) => {
    const places = candidates.map((place) => inRoot(place, member));
    return {
      member,
      candidates: places,
      reportAt: places[candidates.indexOf(reportAt)] ?? reportAt,
    };
  });
  const matcher = new Matcher(members, plan.shape.ignored);
  return { searches, matcher };
}
