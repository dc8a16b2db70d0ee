const LONGEST_KEY = 160;

/** The engine's one copy of the text, as a property name: it stands alone, and compares at once. */
export function interned(text: string): string {
  // With no prototype it is a dictionary, so a new name makes no new hidden class.
  const holder: Record<string, unknown> = { __proto__: null, [text]: true };
  return Object.keys(holder)[0] ?? text;
}

/** Remembers a pure function of text that senders choose, in memory that they cannot grow. */
export function boundedCache<T extends object>(
  capacity: number,
  compute: (key: string) => T,
): (key: string) => T {
  const entries = new Map<string, T>();
  return (key) => {
    if (key.length > LONGEST_KEY) return compute(key);
    const known = entries.get(key);
    if (known !== undefined) return known;
    // A slice would keep the whole body that it was cut from alive.
    const detached = interned(key);
    const value = compute(detached);
    if (entries.size >= capacity) entries.clear();
    entries.set(detached, value);
    return value;
  };
}

/** Makes a value when it is first asked for. */
export function once<T extends object>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Remembers a pure function of an object, for as long as that object lives. */
export function cachedFor<Key extends object, Value extends object | boolean>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = compute(key)));
    return value;
  };
}
