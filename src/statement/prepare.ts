import { dialectNamed } from "../ast/dialects.js";
import type { Path } from "../ast/nodes.js";
import { parse } from "../ast/parse.js";
import { printPath } from "../ast/print.js";
import { lower, type PlanOptions } from "../plan/lower.js";
import type { Plan } from "../plan/types.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { optionOf } from "../runtime/settings.js";
import { setupOf } from "./setup.js";
import type { SqlJsonPathStatement } from "./types.js";

/** The key under which a compiled statement gives its plan to the features that are built on one. */
export const PLAN = Symbol("plan");

/** From what a user wrote to its tree and plan. A tree goes through its text, so both meet the same checks. */
export function prepare(path: string | Path, options: PlanOptions): { ast: Path; plan: Plan } {
  const source = typeof path === "string" ? path : printPath(path);
  const maxLength = optionOf(options, "maxPathLength") ?? Infinity;
  if (source.length > maxLength)
    throw new SqlJsonPathLimitError("54000", `The path is longer than ${maxLength} characters`);
  const ast = parse(source, { dialect: options.dialect.name });
  return { ast, plan: lower(ast, source, options) };
}

export type StatementFacts = Pick<SqlJsonPathStatement, "source" | "dialect"> &
  Partial<Pick<SqlJsonPathStatement, "engine">>;

/** A new plan for a statement, with the options that it was compiled with. */
export function planAgain(statement: StatementFacts, optimises = true): Plan {
  const { maxSteps, regex } = setupOf(statement);
  return prepare(statement.source, { dialect: dialectNamed(statement.dialect), maxSteps, regex, optimises }).plan;
}

/** A precompiled statement has no plan, so it gets a new one. */
export const planOf = (statement: StatementFacts & { readonly [PLAN]?: Plan }): Plan =>
  statement[PLAN] ?? planAgain(statement);
