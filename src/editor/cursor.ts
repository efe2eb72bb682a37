// What can be typed at the cursor, and what is under it.
import { badOption } from "../query/options.js";
import { functions, members, methods, values, words, type Candidate, type CompletionOption } from "./candidates.js";
import { positionAfter } from "./position.js";
import { tokens, type Token } from "./tokens.js";
import { describe, Types, type EditorOptions } from "./types.js";

/** An option's label takes the place of the text between `from` and `to`. */
export interface Completion {
  readonly from: number;
  readonly to: number;
  readonly options: CompletionOption[];
}

export interface TypeInfo {
  readonly from: number;
  readonly to: number;
  readonly description: string;
}

const WORD_KINDS = new Set(["member", "method", "variable", "string", "number", "constant", "keyword", "invalid"]);

function tokensFor(text: string, offset: number, { dialect }: Types): Token[] {
  const all = tokens(text, { dialect });
  if (!Number.isInteger(offset) || offset < 0 || offset > text.length)
    badOption("The offset must be a position in the text");
  return all;
}

const withoutComments = (all: readonly Token[]): Token[] => all.filter(({ kind }) => kind !== "comment");

/** The word or string that the cursor is in, or at the end of. A `$` may be the start of a variable. */
function wordAt(all: readonly Token[], text: string, offset: number): Token | undefined {
  const token = all.find(({ from, to }) => from < offset && offset <= to);
  const written = token && text.slice(token.from, token.to);
  return written === "$" || (token && WORD_KINDS.has(token.kind) && written![0] !== "*") ? token : undefined;
}

const isOpenString = (written: string): boolean => /^\$?"/.test(written) && !/^\$?"(?:[^"\\]|\\[^])*"$/.test(written);

/** The members, methods, values, variables and keywords that can go at `offset`, and begin with what is typed there. */
export function complete(text: string, offset: number, options?: EditorOptions): Completion {
  const types = new Types(options);
  const all = tokensFor(text, offset, types);
  const word = wordAt(all, text, offset);
  const from = word?.from ?? offset;
  const written = text.slice(from, word?.to ?? offset);
  // A string that has no end yet has taken in all the rest of the text.
  const to = isOpenString(written) ? offset : from + written.length;
  const before = withoutComments(all.filter(token => token.to <= from));
  const place = positionAfter(before, text);
  const [last, isQuoted] = [text.slice(before.at(-1)?.from, before.at(-1)?.to ?? 0), written.startsWith('"')];

  function candidates(): Candidate[] {
    if (
      all.some(({ kind, from, to }) => kind === "comment" && from < offset && (offset < to || !text.endsWith("*/", to)))
    )
      return [];
    if (last === ".") {
      const calls = isQuoted
        ? []
        : [...functions(types, word?.kind === "method"), ...methods(types, place, word?.kind === "method")];
      return [...(word?.kind === "method" ? [] : members(types, place.chain, place.mode, isQuoted)), ...calls];
    }
    if (isQuoted && place.role === "subscript" && types.dialect === "js" && (last === "[" || last === ","))
      return members(types, place.outer!.chain, place.mode, true);
    const known = /[=<>]$/.test(last) ? values(types, place) : [];
    return isQuoted ? known : [...known, ...words(types, place, text.slice(0, from))];
  }

  const typed = text
    .slice(from, offset)
    .replace(/^(\$?)"|"$/g, "$1")
    .toLowerCase();
  const offered = candidates().filter(({ name }) => name.toLowerCase().startsWith(typed));
  return { from, to, options: offered.map(({ label, kind, describe }) => ({ label, kind, description: describe() })) };
}

/** The type of the member, method, variable, `$` or `@` at `offset`, if the schema or the path tells it. */
export function typeAt(text: string, offset: number, options?: EditorOptions): TypeInfo | undefined {
  const types = new Types(options);
  const all = withoutComments(tokensFor(text, offset, types));
  let index = all.findIndex(
    ({ kind, from, to }) => from <= offset && offset <= to && /^(?:member|method|variable|root)$/.test(kind),
  );
  if (index < 0) return undefined;
  const { kind, from, to } = all[index]!;
  // A method's arguments have no parentheses of their own.
  if (kind === "method") index = all.findIndex(token => token.from > from && text[token.from] === ")");
  const { mode, chain } = positionAfter(all.slice(0, index + 1), text);
  const shapes = types.of(mode, chain);
  const description = describe(shapes);
  return shapes.length > 0 && description !== "any" ? { from, to, description } : undefined;
}
