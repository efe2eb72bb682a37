// Says why text is not JSON, in the same words on every host. `JSON.parse` often gives no position.
import { NON_FINITE } from "../runtime/json/tokens.js";

const BLANKS = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const SCALAR_OR_NON_FINITE = new RegExp(`${SCALAR.source}|${NON_FINITE.source}`, "y");
const ORDINARY_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Reads up to the first mistake. It does not recurse, so any depth will do. */
class SyntaxChecker {
  at = 0;
  private readonly isArray: Uint8Array;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly scalar: RegExp,
  ) {
    this.isArray = new Uint8Array(text.length);
  }

  /** What is wrong at `at`. */
  problem(): string {
    for (;;) {
      const isArray = this.takes("[");
      if (isArray || this.takes("{")) {
        this.isArray[this.depth++] = Number(isArray);
        if (this.next() !== this.closer()) {
          const problem = isArray ? undefined : this.name();
          if (problem) return problem;
          continue;
        }
      } else {
        const problem = this.takes('"') ? this.string() : this.skips(this.scalar) ? undefined : "Expected a value";
        if (problem) return problem;
      }
      const problem = this.afterValue();
      if (problem) return problem;
    }
  }

  private afterValue(): string | undefined {
    while (this.depth > 0 && this.takes(this.closer())) this.depth--;
    if (this.depth === 0) return (this.next(), "Unexpected text after the value");
    if (!this.takes(",")) return `Expected a comma or ${this.closer()}`;
    return this.closer() === "]" ? undefined : this.name();
  }

  private name(): string | undefined {
    if (!this.takes('"')) return "Expected a name in double quotes";
    return this.string() ?? (this.takes(":") ? undefined : "Expected a colon");
  }

  private string(): string | undefined {
    do this.skips(ORDINARY_CHARACTERS);
    while (this.skips(ESCAPE));
    const character = this.text[this.at];
    if (character === '"') return void this.at++;
    if (character === "\\") return "Unknown escape in a string";
    return character === "\n" || character === "\r" ? "The line ends in a string" : "Control character in a string";
  }

  private closer(): string {
    return this.isArray[this.depth - 1] ? "]" : "}";
  }

  private next(): string | undefined {
    if (this.text.charCodeAt(this.at) <= 32) this.skips(BLANKS);
    return this.text[this.at];
  }

  private takes(character: string): boolean {
    if (this.next() !== character) return false;
    this.at++;
    return true;
  }

  private skips(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}

const [BEFORE, AFTER] = [30, 20];

/** What a terminal would act on or not show is written as an escape, as ESC is in `\u001b[31m`. */
const spelt = (text: string): string =>
  text.replace(/(?! )[\p{C}\p{Z}]/gu, character =>
    character.replace(/[^]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );

function excerptAt(text: string, at: number): string {
  const [before] = /[^\r\n]*$/.exec(text.slice(Math.max(0, at - BEFORE), at))!;
  const [after] = /^[^\r\n]*/.exec(text.slice(at, at + AFTER))!;
  const shown = (before + after).replace(/^[ \t]+|^\p{Surrogate}|\p{Surrogate}$/gu, "");
  return (before.length === BEFORE ? "…" : "") + spelt(shown) + (after.length === AFTER ? "…" : "");
}

export interface JsonMistake {
  /** With an excerpt, and the column in characters. */
  readonly reason: string;
  /** From 1. */
  readonly line: number;
  /** The laxer syntax that has what was found there. */
  readonly syntax: "relaxed" | "nonFinite" | undefined;
}

function syntaxAt(text: string, at: number): JsonMistake["syntax"] {
  const rest = text.slice(at, at + AFTER);
  if (rest.search(NON_FINITE) === 0) return "nonFinite";
  const isTrailingComma = /^[\]}]/.test(rest) && text.slice(0, at).trimEnd().endsWith(",");
  return isTrailingComma || /^\/[/*]/.test(rest) ? "relaxed" : undefined;
}

function linesLater(text: string): string {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count === 1 ? "on the next line" : `${count} lines later`;
}

/** For text that `JSON.parse` has refused. `indent` is the number of characters before it on its first line. */
export function explainJsonError(text: string, allowsNonFinite = false, indent = 0): JsonMistake {
  const checker = new SyntaxChecker(text, allowsNonFinite ? SCALAR_OR_NON_FINITE : SCALAR);
  const problem = checker.problem();
  const [start, end] = [text.length - text.trimStart().length, text.trimEnd().length];
  const isCut = checker.at === text.length && end > 0;
  // A long value may lack its end because of a mistake anywhere in it, so it is named by its beginning.
  const isNamedByStart = isCut && text.lastIndexOf("\n", end - 1) > start;
  const at = isNamedByStart ? start : isCut ? end : checker.at;
  let [line, column] = [1, indent + 1];
  for (let i = 0; i < at; i += text.codePointAt(i)! > 0xffff ? 2 : 1) {
    if (text[i] === "\n") [line, column] = [line + 1, 1];
    else column++;
  }
  const excerpt = excerptAt(text, isCut ? end : at);
  const reason = isNamedByStart
    ? `The value that begins at column ${column} is cut short ${linesLater(text.slice(start, end))}, after: ${excerpt}`
    : `${isCut ? "The value is cut short" : problem} at column ${column}${excerpt && `: ${excerpt}`}`;
  return { reason: `Invalid JSON: ${reason}`, line, syntax: syntaxAt(text, checker.at) };
}
