/** Insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 0; i < a.length; i++) {
    const [row, next] = [rows[i]!, [i + 1]];
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1]![j - 1]! + 1 : Infinity;
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(a[i] !== b[j]), swapped));
    }
    rows.push(next);
  }
  return rows[a.length]![b.length]!;
}

/** The name that a word is most like, if it is within `maxEdits` of it. Case does not count. */
export function nearest(word: string, names: readonly string[], maxEdits: number): string | undefined {
  const distances = names.map(name =>
    Math.abs(name.length - word.length) > maxEdits ? Infinity : editDistance(word.toLowerCase(), name.toLowerCase()),
  );
  const least = Math.min(...distances);
  return least <= maxEdits ? names[distances.indexOf(least)] : undefined;
}
