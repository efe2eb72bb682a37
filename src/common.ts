// What `sqljsonpath` and `sqljsonpath/interpreter` export alike.
export { pick, remove, set, update } from "./change/index.js";
export { lint, type LintOptions, type LintWarning } from "./lint/index.js";
export { locate } from "./locate/locate.js";
export type { Located, Location } from "./locate/location.js";
export { toPostgres, type PostgresCondition, type PostgresConfig } from "./postgres/index.js";
export type { CheckConfig, EventConfig, RuleConfig, RuleDefinition } from "./rules/config.js";
export type { RuleProblems } from "./rules/problems.js";
export type { LoadOptions, RuleSetOptions } from "./rules/rule-set.js";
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
export type { Schema } from "./schema/reader.js";
export { schemaOf } from "./schema/schema-of.js";
export { one } from "./statement/one.js";
export type { CompileOptions, SqlJsonPathStatement, StatementConfig, TypedMethods } from "./statement/types.js";
export type { Column, Columns, JsonTable, TableOptions } from "./table/types.js";
export { trace, type Trace, type TraceOptions } from "./trace/index.js";
export type { Reason, ReasonCode } from "./trace/reasons.js";

// A library's declarations must be able to name each type that a result is made of.
export type { DialectName } from "./ast/dialects.js";
export type { Node, Path } from "./ast/nodes.js";
export type { BaseRuleSet } from "./rules/rule-set.js";
export type { Key } from "./runtime/places.js";
export type { ItemOf } from "./statement/item-types.js";
export type { Default, PerInput } from "./statement/types.js";
export type { TableConfig, ValueOf } from "./table/types.js";
