// Replaces each `compile("literal")` in a source file with the import of a precompiled statement.
import { getLineInfo } from "acorn";
import MagicString from "magic-string";
import { SqlJsonPathError } from "../runtime/errors.js";
import { findStaticCalls, IMPORTS_US, type StaticCall } from "./find-calls.js";
import type { PrecompileOptions } from "./index.js";
import { moduleText, specifierOf } from "./virtual.js";

/** What is used of a bundler's context. */
export interface Reporter {
  error(message: string, position?: number): void;
  warn(message: string): void;
}

export type TransformOptions = Pick<PrecompileOptions, "methods" | "schema">;

export const SCRIPT = /\.[cm]?[jt]sx?(?:\?|$)/;

/** The position of the fault in the file; exact unless an escape comes before it in the literal. */
function positionOf(error: SqlJsonPathError, { path, pathStart }: StaticCall, code: string): number {
  const { start } = error.span;
  return code.startsWith(path.slice(0, start), pathStart + 1) ? pathStart + 1 + start : pathStart;
}

export function callsIn(code: string, id: string, reporter: Pick<Reporter, "warn">): StaticCall[] {
  if (id.startsWith("\0") || !SCRIPT.test(id) || !IMPORTS_US.test(code)) return [];
  try {
    return findStaticCalls(code, !/\.[cm]?ts(?:\?|$)/.test(id));
  } catch (error) {
    reporter.warn(`${id} could not be read, so its paths will be compiled at run time: ${(error as Error).message}`);
    return [];
  }
}

export function transform(
  code: string,
  id: string,
  { methods, schema }: TransformOptions,
  reporter: Reporter,
): { code: string; map: string } | null {
  const calls = callsIn(code, id, reporter);
  if (calls.length === 0) return null;
  const text = new MagicString(code);
  let prefix = "__sqljsonpath";
  while (code.includes(prefix)) prefix += "_";

  for (const [i, call] of calls.entries()) {
    const specifier = specifierOf(call.path, { ...call.options, methods });
    try {
      // The module is made again when it is loaded, but only here is the line of a mistake known.
      moduleText(specifier, schema);
    } catch (error) {
      if (!(error instanceof SqlJsonPathError)) throw error;
      const position = positionOf(error, call, code);
      const { line, column } = getLineInfo(code, position);
      reporter.error(`${id}:${line}:${column + 1}: ${error.reason}`, position);
      return null;
    }
    text.overwrite(call.start, call.end, prefix + i);
    // Imports are hoisted, and at the end they disturb no directive or shebang.
    text.append(`\nimport { statement as ${prefix}${i} } from "${specifier}";`);
  }
  const map = text.generateMap({ source: id, hires: "boundary", includeContent: true });
  return { code: text.toString(), map: map.toString() };
}
