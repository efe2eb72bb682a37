import type { Path } from "./ast/nodes.js";
import { generator } from "./statement/generator.js";
import { createStatement } from "./statement/statement.js";
import type { CompileOptions, SqlJsonPathStatement } from "./statement/types.js";

export * from "./common.js";

/** Compiles a path, given as text or as a syntax tree. */
export const compile = (path: string | Path, options?: CompileOptions): SqlJsonPathStatement =>
  createStatement(path, options, generator);
