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

/** `names` are the variables that the path uses. */
export function defaultsOf(names: readonly string[], { variables, timeZone }: CheckedOptions): Defaults {
  const values = names.map(name => [name, findVariable({ variables }, name)] as const);
  return { variables: Object.fromEntries(values.filter(([, value]) => value !== undefined)), timeZone };
}

export function bindingOf(ast: Path, plan: Plan, options: CheckedOptions): Binding | undefined {
  if (options.variables === undefined && options.timeZone === undefined) return undefined;
  const defaults = defaultsOf(plan.variables, options);
  const literals = new Map(
    Object.entries(defaults.variables).filter((entry): entry is [string, Literal] => isLiteral(entry[1])),
  );
  return {
    defaults,
    plan: literals.size > 0 ? lower(ast, plan.source, { ...options, regex: plan.regex, literals }) : plan,
  };
}
