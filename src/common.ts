// What `sqljsonpath` and `sqljsonpath/interpreter` export alike.
export { lint, type LintOptions, type LintWarning } from "./lint/index.js";
export type { RuleConfig, RuleSetOptions } from "./rules/rule-set.js";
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
