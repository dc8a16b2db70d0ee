const LONGEST_KEY = 160;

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
    // A slice keeps the whole body that it was cut from alive; a rebuilt string does not.
    const detached = key.split('').join('');
    const value = compute(detached);
    if (entries.size >= capacity) entries.clear();
    entries.set(detached, value);
    return value;
  };
}
