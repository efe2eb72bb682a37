// What `sqljsonpath` and `sqljsonpath/interpreter` export alike.
export type { SqlDateTime } from "./runtime/datetime/value.js";
export {
  SqlJsonPathError,
  SqlJsonPathEvaluationError,
  SqlJsonPathLimitError,
  SqlJsonPathSyntaxError,
  type Span,
} from "./runtime/errors.js";
export { one } from "./statement/one.js";
export type { CompileOptions, SqlJsonPathStatement, StatementConfig } from "./statement/types.js";
