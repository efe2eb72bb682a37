// `sqljsonpath/plugin`: replaces `compile("literal")` with a precompiled statement, in Vite and Rollup.
import { createHash } from "node:crypto";
import { getLineInfo } from "acorn";
import MagicString from "magic-string";
import { SqlJsonPathError } from "../runtime/errors.js";
import { findStaticCalls, type StaticCall } from "./find-calls.js";
import { RUNTIME_SPECIFIER } from "./format.js";
import { precompile, type PrecompileOptions } from "./index.js";

export type PluginOptions = Pick<PrecompileOptions, "methods">;

/** The part of Rollup's plugin context that is used here, so that neither bundler's types are needed. */
interface Context {
  error(message: string, position?: number): never;
  warn(message: string): void;
  resolve(source: string, importer?: string): Promise<{ id: string } | null>;
}

export interface Plugin {
  readonly name: string;
  readonly enforce: "pre";
  transform(this: Context, code: string, id: string): { code: string; map: string } | null;
  resolveId(this: Context, source: string, importer?: string): string | Promise<{ id: string } | null> | null;
  load(id: string): string | null;
}

const SCRIPT = /\.[cm]?[jt]sx?(?:\?|$)/;
const VIRTUAL = "virtual:sqljsonpath/";

/** The position of the fault in the file; exact unless an escape comes before it in the literal. */
function positionOf(error: SqlJsonPathError, { path, pathStart }: StaticCall, code: string): number {
  const { start } = error.span;
  return code.startsWith(path.slice(0, start), pathStart + 1) ? pathStart + 1 + start : pathStart;
}

export default function sqljsonpath({ methods }: PluginOptions = {}): Plugin {
  // Each statement is a module of its own, where no name of the user's can shadow a built-in.
  const modules = new Map<string, { code: string; importer: string }>();

  function moduleFor(context: Context, call: StaticCall, code: string, id: string): string {
    try {
      const emitted = precompile({ statement: call.path }, { ...call.options, methods }).code;
      const specifier = VIRTUAL + createHash("sha256").update(emitted).digest("hex").slice(0, 24);
      modules.set(`\0${specifier}`, { code: emitted, importer: id });
      return specifier;
    } catch (error) {
      if (!(error instanceof SqlJsonPathError)) throw error;
      const position = positionOf(error, call, code);
      const { line, column } = getLineInfo(code, position);
      return context.error(`${id}:${line}:${column + 1}: ${error.reason}`, position);
    }
  }

  return {
    name: "sqljsonpath",
    // Before TypeScript is compiled, so that positions are the user's own.
    enforce: "pre",

    transform(code, id) {
      if (id.startsWith("\0") || !SCRIPT.test(id) || !/from\s*["']sqljsonpath(?:\/interpreter)?["']/.test(code))
        return null;
      let calls: StaticCall[];
      try {
        calls = findStaticCalls(code, !/\.[cm]?ts(?:\?|$)/.test(id));
      } catch (error) {
        this.warn(`${id} could not be read, so its paths will be compiled at run time: ${(error as Error).message}`);
        return null;
      }
      if (calls.length === 0) return null;

      const text = new MagicString(code);
      let prefix = "__sqljsonpath";
      while (code.includes(prefix)) prefix += "_";
      calls.forEach((call, i) => {
        text.overwrite(call.start, call.end, prefix + i);
        // Imports are hoisted, and at the end they disturb no directive or shebang.
        text.append(`\nimport { statement as ${prefix}${i} } from "${moduleFor(this, call, code, id)}";`);
      });
      return {
        code: text.toString(),
        map: text.generateMap({ source: id, hires: "boundary", includeContent: true }).toString(),
      };
    },

    resolveId(source, importer) {
      if (source.startsWith(VIRTUAL)) return `\0${source}`;
      const owner = source === RUNTIME_SPECIFIER && importer ? modules.get(importer) : undefined;
      return owner ? this.resolve(source, owner.importer) : null;
    },

    load: id => modules.get(id)?.code ?? null,
  };
}
