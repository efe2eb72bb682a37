// A light look at the tokens of JSON text, which checks nothing.

/** What Python and others write for the numbers that JSON lacks. */
export const NON_FINITE = /NaN|-?Infinity/;

/** The position just past the string that opens at `quote`. */
export function stringEnd(text: string, quote: number): number {
  for (let end = text.indexOf('"', quote + 1); ; end = text.indexOf('"', end + 1)) {
    if (end < 0) return text.length;
    let backslashes = 0;
    while (text[end - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
}

/** Calls `visit` for each string, and for each match of `token` outside them. */
export function eachToken(text: string, token: RegExp, visit: (start: number, end: number) => void): void {
  const pattern = new RegExp(`"|${token.source}`, "g");
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    if (found[0] === '"') pattern.lastIndex = stringEnd(text, found.index);
    visit(found.index, pattern.lastIndex);
  }
}

/** Valid JSON without the white space between its tokens. */
export function compact(text: string): string {
  let result = "";
  let copied = 0;
  eachToken(text, /\s+/, (start, end) => {
    if (text[start] === '"') return;
    result += text.slice(copied, start);
    copied = end;
  });
  return result + text.slice(copied);
}
