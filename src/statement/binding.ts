// The variables and time zone that are given when compiling.
import type { Path } from "../ast/nodes.js";
import { lower } from "../plan/lower.js";
import type { Literal, Plan } from "../plan/types.js";
import type { Defaults } from "../runtime/defaults.js";
import { findVariable } from "../runtime/results.js";
import type { CheckedOptions } from "./options.js";

export interface Binding {
  readonly defaults: Defaults;
  /** The plan for a call that gives no variables. */
  readonly plan: Plan;
}

/** The scalars that a path could have spelt. */
const isLiteral = (value: unknown): value is Literal =>
  value === null ||
  typeof value === "boolean" ||
  typeof value === "string" ||
  (Number.isFinite(value) && !Object.is(value, -0));

export function bindingOf(ast: Path, plan: Plan, options: CheckedOptions): Binding | undefined {
  const { variables, timeZone } = options;
  if (variables === undefined && timeZone === undefined) return undefined;
  const values = plan.variables
    .map(name => [name, findVariable({ variables }, name)] as const)
    .filter(([, value]) => value !== undefined);
  const literals = new Map(values.flatMap(([name, value]) => (isLiteral(value) ? [[name, value] as const] : [])));
  return {
    defaults: { variables: Object.fromEntries(values), timeZone },
    plan: literals.size > 0 ? lower(ast, plan.source, { ...options, regex: plan.regex, literals }) : plan,
  };
}
