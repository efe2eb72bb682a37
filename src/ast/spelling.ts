/**
 * Whether this many insertions, deletions, replacements and swaps of neighbours turn the rest of `a` into the rest of `b`.
 * With so few edits, trying each where the words first differ takes linear time.
 */
function isWithin(edits: number, a: string, b: string, i = 0, j = 0): boolean {
  while (i < a.length && a[i] === b[j]) [i, j] = [i + 1, j + 1];
  if (i >= a.length || j >= b.length) return a.length - i + (b.length - j) <= edits;
  if (edits === 0) return false;
  const after = (da: number, db: number): boolean => isWithin(edits - 1, a, b, i + da, j + db);
  return after(1, 1) || after(1, 0) || after(0, 1) || (a[i] === b[j + 1] && a[i + 1] === b[j] && after(2, 2));
}

/** The name that a word is most like, if it is within `maxEdits` of it. Case does not count. */
export function nearest(word: string, names: readonly string[], maxEdits: number): string | undefined {
  const [lower, candidates] = [
    word.toLowerCase(),
    names.filter(name => Math.abs(name.length - word.length) <= maxEdits),
  ];
  for (let edits = 0; edits <= maxEdits; edits++) {
    const found = candidates.find(name => isWithin(edits, lower, name.toLowerCase()));
    if (found !== undefined) return found;
  }
  return undefined;
}
