import { SqlJsonPathSyntaxError } from "../runtime/errors.js";
import { optionOf } from "../runtime/settings.js";
import { check } from "./check.js";
import { dialectNamed, type DialectName } from "./dialects.js";
import * as grammar from "./grammar.js";
import { findExcessNesting, MAX_LENGTH, tooDeep, tooLong } from "./limits.js";
import type { Functions } from "./methods.js";
import type { Path } from "./nodes.js";
import { explainSyntaxError } from "./syntax-errors.js";

export interface ParseOptions {
  readonly dialect?: DialectName | undefined;
  /** As for `compile`. Only the names matter. */
  readonly functions?: Functions | undefined;
}

const BLANKS = /[ \t\n\r\f]+|\/\*[^]*?(?:\*\/|$)/g;

function runGrammar(source: string, extras: boolean, functions: Functions | undefined): Path {
  try {
    return grammar.parse(source, { extras, functions });
  } catch (error) {
    if (!(error instanceof grammar.SyntaxError)) throw error;
    const start = error.location.start.offset;
    if (start === source.length && source.replace(BLANKS, "") === "") {
      throw new SqlJsonPathSyntaxError("22P02", "The path is empty; the document is $");
    }
    const { reason, length } = explainSyntaxError(source, start, error.expected);
    throw new SqlJsonPathSyntaxError("42601", reason, { source, start, end: start + length });
  }
}

/** The checked syntax tree of a path. */
export function parse(source: string, options: ParseOptions = {}): Path {
  const dialect = dialectNamed(optionOf(options, "dialect"));
  if (typeof source !== "string") throw new SqlJsonPathSyntaxError("42601", "The text of a path must be a string");
  if (source.length > MAX_LENGTH) throw tooLong();
  const start = findExcessNesting(source);
  if (start !== undefined) throw tooDeep({ source, start, end: start + 1 });
  const path = runGrammar(source, dialect.extraSyntax, optionOf(options, "functions"));
  check(path, source, dialect);
  return path;
}
