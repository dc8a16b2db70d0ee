import { fieldUnder } from '../description/descent.js';
import {
  describing,
  type Description,
  type ObjectShape,
  type UnknownKeys,
} from '../description/description.js';
import { isIgnored, objectShape } from '../description/object-shape.js';
import { alternativesOf } from '../description/walk.js';
import type { IsIgnored } from '../parsers/form/nest.js';
import { cachedFor } from '../support/bounded-cache.js';
import { placesOf, unknownKeysOf } from './placement.js';
import type { Plan } from './plan.js';

/** More than any depth limit allows. */
const MOST_KEYS = 300;

/** JSON, XML or binary data under a form's content type, which must not pass for an empty form. */
const NO_FORM = /^\s*[{[<]|\p{Cc}/u;

/** The fields that may be given a pair, and the setting that each inherits. */
type Readers = Map<Description, UnknownKeys>;

/** Tells the pairs of a query or a form that are neither read nor unexpected. */
export const ignoredInQuery = /* @__PURE__ */ cachedFor((plan: Plan) =>
  ignoredPairs(plan, 'query'),
);
export const ignoredInBody = /* @__PURE__ */ cachedFor((plan: Plan) => ignoredPairs(plan, 'body'));

function ignoredPairs(plan: Plan, source: 'body' | 'query'): IsIgnored {
  const unknown = unknownKeysOf(plan, source);
  const placed = plan.shape.members.flatMap((member) =>
    placesOf(plan, member, undefined).map((place) => ({ member, place })),
  );
  const members = placed.flatMap(({ member, place }) => {
    // The method decides where such a field belongs, and it is reported in the other place.
    const isAnywhere = place.source === 'body' && !member.field.sources && !plan.sources;
    return isAnywhere || place.source === source
      ? { ...member, name: place.name ?? member.name }
      : [];
  });
  const documents = placed.flatMap(({ member, place }) =>
    source === 'body' && place.source === 'document' ? member.field : [],
  );
  const whole = describing(
    objectShape(members, { ...plan.shape, unknown: documents.length > 0 ? 'ignore' : unknown }),
  );
  return (name, dots) => {
    if (source === 'body' && NO_FORM.test(name)) return false;
    const keys = keysIn(name, dots);
    const isListed = isIgnored(plan.shape, keys[0] ?? '');
    const fields = isListed ? [whole] : [whole, ...documents];
    let readers: Readers | undefined = new Map(fields.map((field) => [field, unknown]));
    for (const key of keys) readers &&= readersUnder(readers, key, dots);
    return readers?.size === 0 || plan.shape.ignored.includes(name);
  };
}

/** As far as they can be told in a name that may be malformed. */
function keysIn(name: string, dots: boolean): string[] {
  const keys = name.split(dots ? /[[\].]+/ : /[[\]]+/, MOST_KEYS).filter((key) => key !== '');
  return keys.length > 0 ? keys : [''];
}

/** Undefined if one of them reads or refuses the key, whatever follows it. */
function readersUnder(outer: Readers, key: string, dots: boolean): Readers | undefined {
  const readers: Readers = new Map();
  for (const [field, inherited] of outer) {
    for (const shape of alternativesOf(field)) {
      const unknown = shape.kind === 'object' ? (shape.unknown ?? inherited) : inherited;
      if (shape.kind === 'object' && mayBeMeant(shape, key, dots)) return undefined;
      const inner = fieldUnder(shape, key);
      if (inner) readers.set(inner, readers.get(inner) === 'reject' ? 'reject' : unknown);
      else if (shape.kind !== 'object' || !(shape.allows(key) || unknown === 'ignore')) {
        return undefined;
      }
    }
  }
  return readers;
}

/** For a member such as `page[size]`, or for `größe` in another charset. */
function mayBeMeant({ names }: ObjectShape, key: string, dots: boolean): boolean {
  return names.some((name) =>
    key.includes('\ufffd') ? /[^ -~]/.test(name) : name !== key && keysIn(name, dots)[0] === key,
  );
}
