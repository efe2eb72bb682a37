// Lays statements out for reading. It only adds white space and line continuations, so the tokens stay the same.
import { print, type Block } from "./statements.js";

const WIDTH = 120;
const MAX_INDENT = 60;
/** Where a line may break, the likeliest first. */
const BREAKS = [" ? ", " : ", " || ", " && ", ", ", " = "];
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[()[\]{}]| \? | : | \|\| | && |, | = /g;

/** Cuts the text after each of its outermost operators. */
function pieces(text: string): string[] {
  let [depth, best] = [0, Infinity];
  let ends: number[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    if (!BREAKS.includes(token)) continue;
    const rank = token === " = " ? Number.MAX_VALUE : depth * BREAKS.length + Math.max(BREAKS.indexOf(token), 1);
    if (rank < best) [best, ends] = [rank, []];
    if (rank === best) ends.push(index + token.length);
  }
  return [0, ...ends].map((start, i) => text.slice(start, ends[i]));
}

/** Continues a long string on the next line, never inside an escape or a surrogate pair. */
function continued(line: string): string {
  if (line.length <= WIDTH) return line;
  let column = line.indexOf('"');
  return line.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/, string =>
    string.replace(/\\u.{4}|\\.|./gsu, unit => {
      if ((column += unit.length) < WIDTH - 4) return unit;
      column = unit.length;
      return `\\\n${unit}`;
    }),
  );
}

function wrap(text: string, indent: string, hanging: string, lines: string[]): void {
  const parts = indent.length + text.trimEnd().length > WIDTH ? pieces(text.trimEnd()) : [text];
  if (parts.length === 1) {
    return void lines.push((indent + text).trimEnd());
  }
  const deeper = hanging.length < MAX_INDENT ? `${hanging}  ` : hanging;
  let line = "";
  for (const part of parts) {
    if (line && indent.length + (line + part).trimEnd().length > WIDTH) {
      wrap(line, indent, deeper, lines);
      [line, indent] = ["", hanging];
    }
    line += part;
  }
  wrap(line, indent, deeper, lines);
}

/** A module keeps each string on one line, since a tool that indents it would change a continued one. */
export function formatted(block: Block, purpose: "module" | "listing" = "module"): string {
  const lines: string[] = [];
  print(block, (depth, text, consequent) => {
    const indent = " ".repeat(Math.min(2 * depth, MAX_INDENT));
    const line = consequent ? `${text} ${consequent}` : text;
    if (!consequent || indent.length + line.length <= WIDTH) return wrap(line, indent, `${indent}    `, lines);
    wrap(text, indent, `${indent}    `, lines);
    wrap(consequent, `${indent}  `, `${indent}    `, lines);
  });
  return `${(purpose === "listing" ? lines.map(continued) : lines).join("\n")}\n`;
}
