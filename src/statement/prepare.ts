import type { Path } from "../ast/nodes.js";
import { parse } from "../ast/parse.js";
import { print } from "../ast/print.js";
import { lower, type PlanOptions } from "../plan/lower.js";
import type { Plan } from "../plan/types.js";

/** From what a user wrote to its tree and plan. A tree goes through its text, so both meet the same checks. */
export function prepare(path: string | Path, options: PlanOptions): { ast: Path; plan: Plan } {
  const source = typeof path === "string" ? path : print(path);
  const ast = parse(source, { dialect: options.dialect.name });
  return { ast, plan: lower(ast, source, options) };
}
