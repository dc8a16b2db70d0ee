const MOST_EDITS = 2;

/** The declared name that `name` is most likely a slip for. */
export function closestName(name: string, declared: readonly string[]): string | undefined {
  const typed = name.toLowerCase();
  const allowed = typed.length > 5 ? MOST_EDITS : 1;
  for (let edits = 1; edits <= allowed; edits++) {
    for (const candidate of declared) {
      if (Math.abs(candidate.length - typed.length) > edits) continue;
      // Every one-letter name is one edit from every other.
      const budget = Math.min(edits, Math.max(candidate.length, typed.length) - 1);
      if (isWithin(budget, typed, 0, candidate.toLowerCase(), 0)) return candidate;
    }
  }
  return undefined;
}

/** Whether so many insertions, deletions, changes or swaps make the two tails equal. */
function isWithin(edits: number, a: string, i: number, b: string, j: number): boolean {
  while (i < a.length && j < b.length && a.charCodeAt(i) === b.charCodeAt(j)) {
    i++;
    j++;
  }
  if (i >= a.length || j >= b.length) return Math.max(a.length - i, b.length - j) <= edits;
  if (edits <= 0) return false;
  const swapped = a[i] === b[j + 1] && a[i + 1] === b[j];
  return (
    isWithin(edits - 1, a, i + 1, b, j + 1) ||
    isWithin(edits - 1, a, i + 1, b, j) ||
    isWithin(edits - 1, a, i, b, j + 1) ||
    (swapped && isWithin(edits - 1, a, i + 2, b, j + 2))
  );
}
