import { keepHandled } from '../../support/awaitable.js';
import { isList, zip } from '../../support/plain.js';

const MOST_OBJECTS = 200;
const MOST_KEYS = 50;

/** A plain copy of the start of a result, which may be cyclic or huge, or have getters that throw. */
export function snapshotOf(value: unknown, seen = new Set<unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  keepHandled(value);
  if (seen.has(value) || seen.size >= MOST_OBJECTS || ArrayBuffer.isView(value)) return undefined;
  seen.add(value);
  try {
    if (isList(value)) return value.slice(0, MOST_KEYS).map((item) => snapshotOf(item, seen));
    const keys = [...Object.keys(value), ...gettersOf(value)].slice(0, MOST_KEYS);
    return zip(
      keys,
      keys.map((key) => snapshotOf(Reflect.get(value, key), seen)),
    );
  } catch {
    return undefined;
  }
}

/** Those of its own class, through which an entity may give its id. */
function gettersOf(value: object): string[] {
  const prototype: unknown = Object.getPrototypeOf(value);
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype ?? {}));
  return members.flatMap(([key, member]) => (key !== '__proto__' && 'get' in member ? key : []));
}
