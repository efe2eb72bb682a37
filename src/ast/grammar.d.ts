// The parser that the build generates from grammar.pegjs.
import type { Functions } from "./methods.js";
import type { Path } from "./nodes.js";

export function parse(text: string, options: { extras: boolean; functions: Functions | undefined }): Path;

export interface Expectation {
  readonly text?: string;
  readonly description?: string;
  /** For a class of characters, which Peggy also makes of a choice such as `"<" / ">"`. */
  readonly parts?: readonly (string | readonly string[])[];
}

export class SyntaxError extends Error {
  readonly expected: readonly Expectation[];
  readonly location: { readonly start: { readonly offset: number } };
}
