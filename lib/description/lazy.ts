import { assertOption } from '../errors/options.js';
import { ANY_KEY, type Description } from './description.js';

// A lazy description has getters that forward to the field it stands for, so code that reads one
// cannot tell it from that field. Only two kinds of code must know: what runs while fields are
// still being defined, and what follows a recursive field without data to end the recursion.

const RESOLVE = Symbol('resolve');

interface MaybeLazy extends Description {
  readonly [RESOLVE]?: () => Description;
}

/** Stands for the description that `get` gives. It is called once, when a member is first read. */
export function lazily(get: () => Description): Description {
  let resolved: Description | undefined;
  let isResolving = false;
  const resolve = (): Description => {
    if (resolved) return resolved;
    assertOption(!isResolving, 'lazy() must not lead straight back to itself');
    isResolving = true;
    try {
      return (resolved = resolveLazy(get()));
    } finally {
      isResolving = false;
    }
  };
  const lazy = Object.defineProperty({ ...ANY_KEY }, RESOLVE, { value: resolve });
  for (const key of Object.keys(lazy)) {
    Object.defineProperty(lazy, key, { get: (): unknown => Reflect.get(resolve(), key) });
  }
  return lazy;
}

export function isLazy(field: Description): boolean {
  return RESOLVE in field;
}

export function resolveLazy(field: MaybeLazy): Description {
  return field[RESOLVE]?.() ?? field;
}

/** Checks or changes a field: at once, or on first use if it `waits` for a `lazy()`. */
export function derive(
  field: Description,
  change: (field: Description) => Description,
  waits = isLazy(field),
): Description {
  return waits ? lazily(() => change(resolveLazy(field))) : change(field);
}
