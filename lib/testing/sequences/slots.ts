import { fieldFor, partsOf } from '../../description/descent.js';
import type { Description, Shape } from '../../description/description.js';
import type { Operation } from '../../engine/setup/target.js';
import { filterKeys, isList, isPlainObject, type PlainObject } from '../../support/plain.js';
import { accepts } from '../acceptance.js';
import type { Drawn } from './dice.js';
import { identifies, isKey, kindsIn, labelOf, type Label } from './labels.js';
import { addressOf } from './routes.js';

export type Path = readonly string[];
export type Scalar = string | number;

export const samePath = (one: Path, other: Path): boolean =>
  one.length === other.length && one.every((key, index) => key === other[index]);

export const isScalar = (value: unknown): value is Scalar =>
  typeof value === 'string' || typeof value === 'number';

/** A reply may give an id as a number that a request takes as text, or the reverse. */
export function inTypeOf(model: Scalar, id: Scalar): Scalar {
  if (typeof model === 'string') return String(id);
  return String(Number(id)) === id ? Number(id) : id;
}

/** A place in a call's data that holds a text or a number. */
export interface Slot {
  readonly path: Path;
  /** As in `arbitraries`, such as `lines[].sku`. */
  readonly key: string;
  readonly field: Description;
  readonly value: Scalar;
  /** What it asks for, if it refers to something. */
  readonly wanted: Label;
  /** What it is otherwise: a member of what the call makes or changes. */
  readonly own: Label;
  /** Whether it surely refers to something: it is in the path, has a lookup, or is an id. */
  readonly refers: boolean;
  readonly isSecret: boolean;
  /** The nearest optional member or spare item that holds it. */
  readonly optional: Path | undefined;
}

interface Place extends Pick<Slot, 'path' | 'key' | 'field' | 'refers' | 'isSecret' | 'optional'> {
  readonly name: string;
  readonly owners: readonly string[];
}

/** The innermost parameter of the path comes first, since it implies the outer ones. */
export function slotsIn(operation: Operation, data: PlainObject): Slot[] {
  const { parameters, kinds } = addressOf(operation);
  const order = [...parameters.keys()];
  return operation.plan.shape.members
    .toSorted((one, other) => order.indexOf(other.name) - order.indexOf(one.name))
    .flatMap(({ name, field, required }) => {
      const owners = parameters.get(name) ?? kinds;
      const place = { path: [name], key: name, field, name, owners, isSecret: false };
      const optional = required ? undefined : [name];
      return slotsAt({ ...place, optional, refers: parameters.has(name) }, valueAt(data, [name]));
    });
}

function slotsAt(outer: Place, value: unknown): Slot[] {
  const { field, name, owners } = outer;
  const { shape, steps, secret } = field;
  const refers = outer.refers || steps.some(({ kind }) => kind === 'lookup');
  const place = { ...outer, refers, isSecret: outer.isSecret || secret };
  const branch = shape.kind === 'anyOf' && shape.branches.find((one) => accepts(one, value));
  if (branch) return slotsAt({ ...place, field: branch }, value);
  if (isScalar(value)) return [slotFor(place, value)];
  if (!isList(value) && !isPlainObject(value)) return [];
  return partsOf(field, value).flatMap((part) => {
    const inner =
      shape.kind === 'list' || shape.kind === 'record'
        ? { key: `${place.key}[]` }
        : {
            key: `${place.key}.${part.key}`,
            name: part.key,
            owners: [...kindsIn(name), ...owners],
          };
    const path = [...place.path, part.key];
    const optional = mayLack(fieldFor(field, value).shape, part.key) ? path : place.optional;
    return slotsAt({ ...place, ...inner, path, optional, field: part.field }, part.value);
  });
}

function mayLack(shape: Shape, key: string): boolean {
  if (shape.kind === 'list') return Number(key) >= shape.min;
  return shape.kind === 'object' && shape.members.some((one) => one.name === key && !one.required);
}

function slotFor(place: Place, value: Scalar): Slot {
  const { path, key, field, name, owners, refers, isSecret, optional } = place;
  const own = labelOf(name, owners);
  // `post` asks for a post, by whichever member names one.
  const byAnyKey = { ...own, kinds: [...kindsIn(name), ...(refers ? owners : [])], key: undefined };
  const wanted = identifies(own.key) ? own : byAnyKey;
  const isId = own.key === 'id' || (isKey(own.key) && own.key !== own.name);
  return { path, key, field, value, own, wanted, refers: refers || isId, isSecret, optional };
}

/** The same data, and its smaller forms, without what is at those paths. */
export function without(drawn: Drawn<PlainObject>, paths: readonly Path[]): Drawn<PlainObject> {
  const rest = paths.reduce<unknown>(
    (data, path) => withValueAt(data, path, undefined),
    drawn.value,
  );
  return {
    value: isPlainObject(rest) ? rest : {},
    *smaller() {
      for (const next of drawn.smaller()) yield without(next, paths);
    },
  };
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (inner, key) =>
      typeof inner === 'object' && inner !== null && Object.hasOwn(inner, key)
        ? Reflect.get(inner, key)
        : undefined,
    data,
  );
}

/**
 * A copy with another value at a path that the data has. `undefined` removes a member, or cuts a list
 * there, so that no other path changes.
 */
export function withValueAt(data: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  if (valueAt(data, [key]) === undefined) return data;
  const inner = withValueAt(valueAt(data, [key]), rest, value);
  if (isList(data)) {
    return inner === undefined ? data.slice(0, Number(key)) : data.with(Number(key), inner);
  }
  if (!isPlainObject(data)) return data;
  return inner === undefined ? filterKeys(data, (name) => name !== key) : { ...data, [key]: inner };
}
