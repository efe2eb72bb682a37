import { SqlJsonPathLimitError, type Site } from "../runtime/errors.js";

/** Characters in a path, counting each number as written out in full. */
export const MAX_LENGTH = 1_000_000;

/** Brackets, or operators of different priority, inside one another. */
export const MAX_NESTING = 300;

/** Accessors that one item passes through. The engines need stack for each, and more for `.**`. */
export const MAX_ROUTE = 1000;
export const DESCENT_WEIGHT = 16;

export const tooLong = (site?: Site): Error =>
  new SqlJsonPathLimitError("54000", `The path is longer than ${MAX_LENGTH} characters`, site);

export const tooDeep = (site?: Site): Error =>
  new SqlJsonPathLimitError("54001", `The path nests more than ${MAX_NESTING} levels deep`, site);

export const tooManyAccessors = (site?: Site): Error =>
  new SqlJsonPathLimitError(
    "54001",
    `The path has more than ${MAX_ROUTE} accessors in a row, counting ${DESCENT_WEIGHT} for each .**`,
    site,
  );

/** The offset of the first bracket that nests too deep, found without recursion so that the parser is safe to run. */
export function findExcessNesting(text: string): number | undefined {
  let depth = 0;
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === "\\") i++;
    else if (character === '"') quoted = !quoted;
    else if (quoted) continue;
    else if (character === "/" && text[i + 1] === "*") i = text.indexOf("*/", i + 2) + 1 || text.length;
    else if (character === ")" || character === "]") depth--;
    else if ((character === "(" || character === "[") && ++depth > MAX_NESTING) return i;
  }
  return undefined;
}
