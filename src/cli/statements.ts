import type { Path } from "../ast/nodes.js";
import { generator } from "../query/generator.js";
import { createStatement } from "../statement/statement.js";
import type { CompileOptions, SqlJsonPathStatement } from "../statement/types.js";

/** As `compile`, except that a computed number keeps every digit for printing. */
export const compileExact = (path: string | Path, options: CompileOptions): SqlJsonPathStatement =>
  createStatement(path, options, generator, true);
