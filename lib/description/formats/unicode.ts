/** Finds a value by its key in any of Unicode's equivalent spellings, such as a decomposed ü. */
export function byAnySpelling<Value>(
  entries: readonly (readonly [unknown, Value])[],
): (sent: unknown) => Value | undefined {
  const known = new Map<string, Value>();
  let longest = 0;
  for (const [key, value] of entries.toReversed()) {
    if (typeof key !== 'string') continue;
    known.set(key.normalize(), value);
    longest = Math.max(longest, key.normalize('NFD').length);
  }
  // Sorting a long run of marks would be slow.
  return (sent) =>
    typeof sent === 'string' && sent.length <= longest ? known.get(sent.normalize()) : undefined;
}
