// Follows the tokens up to a place in unfinished text, and spells what is there as whole paths, which the parser can read.
// After `$.lines[*] ? (@.qty > 1 && @.sku`, the chain is `$.lines[*]?(1==1).sku`.
import { foldCase } from "../ast/syntax.js";
import type { Token } from "./tokens.js";

/** A filter changes no type, except by the opening of arrays that comes with it. */
const ANY_FILTER = "?(1==1)";

/** What is known inside one pair of brackets. */
export interface Position {
  readonly outer: Position | undefined;
  /** Where its bracket is, and what that bracket begins. */
  readonly start: number;
  readonly role: "group" | "filter" | "subscript" | "suffix";
  /** What `@` stands for. It is `undefined` outside a filter, and `""` if it is not known. */
  readonly current: string | undefined;
  readonly isInSubscript: boolean;
  /** The path that ends here, or `""` if there is none that is known. */
  chain: string;
  /** The path on the left of the comparison that is being written. */
  compared: string;
  /** Whether it has anything but the one path. */
  isCompound: boolean;
}

function opened(outer: Position | undefined, start: number, role: Position["role"]): Position {
  const current = role === "filter" ? outer!.chain && outer!.chain + ANY_FILTER : outer?.current;
  const isInSubscript = role === "subscript" || outer?.isInSubscript === true;
  return { outer, start, role, current, isInSubscript, chain: "", compared: "", isCompound: false };
}

/** The outer chain, with the brackets that have just been closed. */
function closed({ outer, role, chain, isCompound }: Position, written: string): string {
  if (role === "group") return isCompound ? "" : chain;
  // A subscript that reads the document might not be valid out of its place.
  const accessor =
    role === "filter" ? ANY_FILTER : role === "subscript" && /^[^"]*[$@]/.test(written) ? "[*]" : written;
  return outer!.chain && outer!.chain + accessor;
}

function roleOf(bracket: string, before: Token | undefined, text: string): Position["role"] {
  if (bracket !== "(") return bracket === "[" ? "subscript" : "suffix";
  return before?.kind === "method" ? "suffix" : before && text[before.from] === "?" ? "filter" : "group";
}

/** `tokens` are those before the place, without comments. `mode` is what the text begins with, if anything. */
export function positionAfter(tokens: readonly Token[], text: string): Position & { readonly mode: string } {
  let position = opened(undefined, 0, "group");
  tokens.forEach(({ kind, from, to }, i) => {
    const written = text.slice(from, to);
    if (kind === "member" || kind === "method") position.chain &&= `${position.chain}.${written}`;
    else if (kind === "root") position.chain = written === "$" ? written : (position.current ?? "");
    else if (kind === "variable" || kind === "string" || kind === "number") position.chain = `(${written})`;
    else if ("([{".includes(written)) position = opened(position, from, roleOf(written, tokens[i - 1], text));
    else if (")]}".includes(written) && position.outer) {
      position.outer.chain = closed(position, text.slice(position.start, to));
      position = position.outer;
    } else if (written !== "." && written !== "?") {
      position.compared = /^[=!<>]*[=<>]$/.test(written) ? position.chain : "";
      position.chain = "";
      position.isCompound = true;
    }
  });
  const isStrict = tokens[0] && foldCase(text.slice(tokens[0].from, tokens[0].to)) === "strict";
  return { ...position, mode: isStrict ? "strict " : "" };
}
