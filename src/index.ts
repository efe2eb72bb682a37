import type { Path } from "./ast/nodes.js";
import { BaseRuleSet, type RuleSetOptions } from "./rules/rule-set.js";
import { generator } from "./statement/generator.js";
import { createStatement } from "./statement/statement.js";
import type { Compile, CompileOptions } from "./statement/types.js";

export * from "./common.js";

/** Compiles a path, given as text or as a syntax tree. */
export const compile = ((path: string | Path, options?: CompileOptions) =>
  createStatement(path, options, generator)) as Compile;

/** Many paths, matched against a document at nearly the cost of one. */
export class RuleSet<Id = unknown> extends BaseRuleSet<Id> {
  constructor(options?: RuleSetOptions<Id>) {
    super(compile, options);
  }
}
