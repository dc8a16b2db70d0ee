import type { Path } from '../errors/issue.js';
import { isList, isPlainObject, mapValues, type PlainObject } from '../support/plain.js';

/**
 * `t.strict`, Zod and Valibot strip unknown keys and succeed. A key that is gone from the output
 * was either stripped or renamed; a second run, which notes the keys that are read, tells which.
 */
export function droppedKeys(
  validate: (value: unknown) => unknown,
  sent: unknown,
  output: unknown,
): Path[] {
  const gone = [...keysGone(sent, output, [])];
  if (gone.length === 0) return [];
  const read = new Map<object, Set<string>>();
  validate(watched(sent, read));
  return gone
    .filter(({ owner, key, emptied }) => {
      const keys = read.get(owner);
      // An object of which nothing was read was passed on whole, to some other place.
      return keys ? !keys.has(key) : emptied;
    })
    .map(({ path }) => path);
}

interface GoneKey {
  readonly owner: PlainObject;
  readonly key: string;
  readonly path: Path;
  readonly emptied: boolean;
}

function* keysGone(sent: unknown, output: unknown, path: Path): Generator<GoneKey> {
  if (isList(sent) && isList(output) && sent.length === output.length) {
    for (const [index, item] of sent.entries()) {
      if (typeof item === 'object') yield* keysGone(item, output[index], [...path, index]);
    }
  } else if (isPlainObject(sent) && isPlainObject(output)) {
    const kept = new Set(Object.keys(output));
    for (const [key, item] of Object.entries(sent)) {
      if (kept.has(key)) yield* keysGone(item, output[key], [...path, key]);
      else yield { owner: sent, key, path: [...path, key], emptied: kept.size === 0 };
    }
  }
}

function watched(value: unknown, read: Map<object, Set<string>>): unknown {
  if (isList(value)) return value.map((item) => watched(item, read));
  if (!isPlainObject(value)) return value;
  const copy = mapValues(value, (item) => watched(item, read));
  Object.setPrototypeOf(copy, null);
  return new Proxy(copy, {
    get(target, key) {
      if (typeof key !== 'string' || !Object.hasOwn(target, key)) return undefined;
      read.set(value, (read.get(value) ?? new Set<string>()).add(key));
      return target[key];
    },
  });
}
