// `sqljsonpath/interpreter`: the main entry's names, with no way to generate code.
import type { Path } from "./ast/nodes.js";
import { BaseRuleSet, type RuleSetOptions } from "./rules/rule-set.js";
import { createStatement } from "./statement/statement.js";
import type { Compile, CompileOptions } from "./statement/types.js";
import { createCell, createTable } from "./table/index.js";
import type { CompileQuery, CompileTable, CompileValue } from "./table/types.js";

export * from "./common.js";

/** Compiles a path, given as text or as a syntax tree, for the interpreter. */
export const compile = ((path: string | Path, options?: CompileOptions) => createStatement(path, options)) as Compile;

/** SQL's JSON_TABLE: a row for each item of the path. */
export const jsonTable: CompileTable = (path, columns, options) => createTable(path, columns, options) as never;

/** SQL's JSON_VALUE: a function that gives the path's one scalar. */
export const jsonValue: CompileValue = (path, options) => createCell("path", path, options) as never;

/** SQL's JSON_QUERY: a function that gives the path's one item, or its items in an array. */
export const jsonQuery: CompileQuery = (path, options) => createCell("query", path, options) as never;

/** Many paths, matched against a document at nearly the cost of one. */
export class RuleSet<Id = unknown> extends BaseRuleSet<Id> {
  constructor(options?: RuleSetOptions<Id>) {
    super(options, undefined);
  }
}
