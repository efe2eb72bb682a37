// `sqljsonpath/lite`: the interpreter with the js dialect, as small as it can be.
// The build gives it each file under `without/` in the place of the one that has the same path under `src/`.
import type { Path } from "../ast/nodes.js";
import { createStatement } from "../statement/statement.js";
import type { Compile, CompileOptions } from "../statement/types.js";

export {
  SqlJsonPathError,
  SqlJsonPathEvaluationError,
  SqlJsonPathLimitError,
  SqlJsonPathSyntaxError,
} from "../runtime/errors.js";
export { one } from "../statement/one.js";
export type { CompileOptions, SqlJsonPathStatement, StatementConfig, TypedMethods } from "../statement/types.js";

// A library's declarations must be able to name each type that a result is made of.
export type { DialectName } from "../ast/dialects.js";
export type { Node, Path } from "../ast/nodes.js";
export type { SqlDateTime } from "../runtime/datetime/value.js";
export type { Span } from "../runtime/errors.js";
export type { ItemOf } from "../statement/item-types.js";
export type { Default, PerInput } from "../statement/types.js";

/** Compiles a path, given as text or as a syntax tree, for the interpreter. */
export const compile = ((path: string | Path, options?: CompileOptions) => createStatement(path, options)) as Compile;
