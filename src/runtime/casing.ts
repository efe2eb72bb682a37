// Unicode's simple case mappings: one code point to one, whatever stands around it. JavaScript's own methods use
// the full mappings (ß to SS, a final sigma), which PostgreSQL does not.

const isOneCodePoint = (text: string): boolean => text.length === (text.codePointAt(0)! > 0xffff ? 2 : 1);

export function lowerOf(character: string): string {
  const lower = character.toLowerCase();
  // Only İ grows, into an i and a combining dot.
  return isOneCodePoint(lower) ? lower : "i";
}

export function upperOf(character: string): string {
  const upper = character.toUpperCase();
  if (isOneCodePoint(upper)) return upper;
  // Greek letters with an iota subscript have a one-letter capital eight or nine code points on.
  for (const distance of [8, 9]) {
    const capital = String.fromCodePoint(character.codePointAt(0)! + distance);
    if (capital.toLowerCase() === character) return capital;
  }
  return character;
}

/** The inside of a character class for letters and digits. */
export const ALPHANUMERIC = String.raw`\p{Alphabetic}\p{Nd}`;
