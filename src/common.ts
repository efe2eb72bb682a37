// What `sqljsonpath` and `sqljsonpath/interpreter` export alike.
export { lint, type LintOptions, type LintWarning } from "./lint/index.js";
export type { RuleConfig, RuleDefinition } from "./rules/config.js";
export type { RuleProblems } from "./rules/problems.js";
export type { RuleSetOptions } from "./rules/rule-set.js";
export type { StoredRuleSet } from "./rules/stored.js";
export type { SqlDateTime } from "./runtime/datetime/value.js";
export {
  SqlJsonPathError,
  SqlJsonPathEvaluationError,
  SqlJsonPathLimitError,
  SqlJsonPathSyntaxError,
  type Span,
} from "./runtime/errors.js";
export type { RegexFactory } from "./runtime/regex/matcher.js";
export { one } from "./statement/one.js";
export type { CompileOptions, SqlJsonPathStatement, StatementConfig, TypedMethods } from "./statement/types.js";
