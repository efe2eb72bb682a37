// The paths of one table, which share their options, their variables and a budget.
import { adapting } from "../adapt/index.js";
import type { Path } from "../ast/nodes.js";
import { chainOf, fansOut } from "../plan/parts.js";
import type { InternalMethod, Method, Plan } from "../plan/types.js";
import { spendOne, type Budget, type SharedBudget } from "../runtime/budget.js";
import { isKnownZone, offsetAt } from "../runtime/datetime/zones.js";
import { withDefaults } from "../runtime/defaults.js";
import { NOWHERE } from "../runtime/errors.js";
import { variablesOf, zoneOf, type Config, type Settings } from "../runtime/settings.js";
import { defaultsOf } from "../statement/binding.js";
import { Engine, type Generator } from "../statement/engine.js";
import type { CheckedOptions } from "../statement/options.js";
import { prepare } from "../statement/prepare.js";

/** A config that has all the settings that an engine reads. */
export interface PathConfig extends Settings, SharedBudget {
  readonly timeZone: string;
  /** What is left for the whole document. */
  readonly total: Budget;
  maxSteps: number;
}

/** The configs of one call: under the first an error in the data is thrown, and under the second it is not. */
export interface Configs {
  readonly raising: PathConfig;
  readonly silent: PathConfig;
}

export type Find = (item: unknown, config: PathConfig) => unknown;

function configsOf(variables: object | undefined, timeZone: string, maxSteps: number): Configs {
  const total = { left: maxSteps };
  const config = (silent: boolean): PathConfig => ({ variables, timeZone, silent, maxSteps, budget: total, total });
  return { raising: config(false), silent: config(true) };
}

/** Each evaluation costs a step even if its path takes none, so that `maxSteps` bounds the number of cells. */
const sharingBudget =
  (method: Method, { items: { site } }: Plan): Find =>
  (item, config) => {
    const { total } = config;
    spendOne(total, site);
    config.maxSteps = total.left;
    config.budget = total;
    const found = method(item, config);
    total.left = config.budget.left;
    return found;
  };

/** The key of the option by which the command has `numeric` keep digits that a double would lose. */
export const KEEPS_DECIMALS = Symbol("keepsDecimals");

export class Paths {
  readonly engine: Engine;
  readonly variables = new Set<string>();
  private readonly plain = configsOf(undefined, "UTC", 0);

  constructor(
    readonly options: CheckedOptions,
    generator: Generator | undefined,
    readonly keepsDecimals = false,
  ) {
    this.engine = new Engine(options.engine, generator);
  }

  /** With `keepsDigits`, a computed number is not yet rounded to a double. */
  plan(path: string | Path, keepsDigits = false): Plan {
    const { plan } = prepare(path, { ...this.options, sharesBudget: true, keepsDigits });
    for (const name of plan.variables) this.variables.add(name);
    return plan;
  }

  method(plan: Plan, name: InternalMethod): Find {
    const method = this.engine.method(plan, name);
    return plan.maxSteps === undefined ? method : sharingBudget(method, plan);
  }

  /** The one item before a last `[*]`. Under `maxSteps` there is no such shortcut, since each element is charged. */
  arrayOf(plan: Plan): Find | undefined {
    const { head, steps, site } = plan.items;
    const before = steps.slice(0, -1);
    if (steps.at(-1)?.kind !== "unwrap" || before.some(fansOut) || plan.maxSteps !== undefined) return undefined;
    return this.method({ ...plan, items: chainOf(head, before, site), routes: new Map() }, "only");
  }

  /** As in PostgreSQL, these functions always have a time zone. */
  configs(config: Config): Configs {
    const { maxSteps } = this.options;
    if (typeof config !== "object" && maxSteps === undefined) return this.plain;
    const zone = zoneOf(config) ?? "UTC";
    if (!isKnownZone(zone)) offsetAt(zone, 0, NOWHERE);
    return configsOf(variablesOf(config), zone, maxSteps ?? 0);
  }

  /** A public method, from one that knows nothing of the options `adapt`, `variables` and `timeZone`. */
  withOptions(name: "all" | "first" | "values", method: Method): Method {
    const { adapt, variables, timeZone } = this.options;
    const names = [...this.variables];
    const adapted = adapt ? adapting(adapt, names, name, method) : method;
    if (variables === undefined && timeZone === undefined) return adapted;
    return withDefaults(defaultsOf(names, this.options), names, adapted, () => adapted);
  }
}
