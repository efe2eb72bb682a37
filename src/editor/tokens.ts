// The tokens of a path's text, which may be unfinished or wrong.
import { dialectNamed, type DialectName } from "../ast/dialects.js";
import { MAX_LENGTH, tooLong } from "../ast/limits.js";
import { foldCase } from "../ast/syntax.js";
import { badOption } from "../query/options.js";
import { optionOf } from "../runtime/settings.js";
import { CONSTANTS, KEYWORDS } from "./descriptions.js";
import { parse, type Lexeme } from "./lexer.js";

// prettier-ignore
export type TokenKind =
  | "root" | "member" | "method" | "variable" | "string" | "number" | "constant" | "keyword" | "operator" | "punctuation"
  | "comment" | "invalid";

export interface Token {
  /** `"root"` is for both `$` and `@`. */
  readonly kind: TokenKind;
  readonly from: number;
  readonly to: number;
}

const WORDS = new Set(Object.keys(KEYWORDS).flatMap(keyword => keyword.split(" ")));

function kindOf({ type }: Lexeme, text: string, isAfterDot: boolean, isCalled: boolean): TokenKind {
  if (isAfterDot && (type === "word" || type === "string" || text === "*" || text === "**"))
    return isCalled && type === "word" ? "method" : "member";
  if (type === "word")
    return Object.hasOwn(CONSTANTS, text) ? "constant" : WORDS.has(foldCase(text)) ? "keyword" : "invalid";
  if (type !== "symbol") return type as TokenKind;
  return /[$@]/.test(text)
    ? "root"
    : /[.,()[\]{}]/.test(text)
      ? "punctuation"
      : /[#:]/.test(text)
        ? "invalid"
        : "operator";
}

/** The tokens in order, for highlighting. Only white space is left out. */
export function tokens(text: string, options?: { readonly dialect?: DialectName | undefined }): Token[] {
  if (typeof text !== "string") badOption("The text of a path must be a string");
  if (text.length > MAX_LENGTH) throw tooLong();
  const extras = dialectNamed(optionOf(options, "dialect")).extraSyntax;
  const lexemes = parse(text, { extras }).filter(({ type }) => type !== "space");
  const meaningful = lexemes.filter(({ type }) => type !== "comment");
  const textOf = (lexeme: Lexeme | undefined): string => (lexeme ? text.slice(lexeme.from, lexeme.to) : "");
  let index = 0;
  return lexemes.map(lexeme => {
    const { from, to } = lexeme;
    if (lexeme.type === "comment") return { kind: "comment", from, to };
    const [before, after] = [index > 0 ? meaningful[index - 1] : undefined, meaningful[++index]];
    return { kind: kindOf(lexeme, textOf(lexeme), textOf(before) === ".", textOf(after) === "("), from, to };
  });
}
