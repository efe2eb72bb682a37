// The paths of one table, which share their options, their variables and a call.
import type { Path } from "../ast/nodes.js";
import { chainOf, fansOut } from "../plan/parts.js";
import type { InternalMethod, Plan } from "../plan/types.js";
import { begin, type Call, type Setup } from "../query/call.js";
import { Engine, type Generator } from "../query/engine.js";
import type { QueryOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import { spendOne } from "../runtime/budget.js";
import { isKnownZone, offsetAt } from "../runtime/datetime/zones.js";
import { defaultsOf } from "../runtime/defaults.js";
import { NOWHERE } from "../runtime/errors.js";
import type { Config } from "../runtime/settings.js";

/** As in PostgreSQL, these functions always have a time zone. */
export type TableCall = Call & { readonly timeZone: string };

/** One call, twice: in the first an error in the data is thrown, and in the second it is not. */
export interface Calls {
  readonly raising: TableCall;
  readonly silent: TableCall;
}

export type Find = (item: unknown, call: TableCall) => unknown;

function callsOf({ variables, timeZone = "UTC", budget, view, result }: Call): Calls {
  if (!isKnownZone(timeZone)) offsetAt(timeZone, 0, NOWHERE);
  const call = (silent: boolean): TableCall => ({
    variables,
    timeZone,
    silent,
    budget,
    usesDefaults: false,
    view,
    result,
  });
  return { raising: call(false), silent: call(true) };
}

export class Paths {
  readonly engine: Engine;
  readonly variables = new Set<string>();

  constructor(
    readonly options: QueryOptions,
    generator: Generator | undefined,
    readonly keepsDecimals = false,
  ) {
    this.engine = new Engine(options.engine, generator);
  }

  /** With `keepsDigits`, a computed number is not yet rounded to a double. */
  plan(path: string | Path, keepsDigits = false): Plan {
    const query = new Query(
      path,
      { ...this.options, variables: undefined, keepsDigits, printsDigits: this.keepsDecimals },
      this.engine,
    );
    for (const name of query.variables) this.variables.add(name);
    return query.plan();
  }

  /** Each evaluation costs a step even if its path takes none, so that `maxSteps` bounds the number of cells. */
  method(plan: Plan, name: InternalMethod): Find {
    const method = this.engine.method(plan, name);
    if (plan.maxSteps === undefined) return method;
    return (item, call) => (spendOne(call.budget!, plan.items.site), method(item, call));
  }

  /** The one item before a last `[*]`. Under `maxSteps` there is no such shortcut, since each element is charged. */
  arrayOf(plan: Plan): Find | undefined {
    const { head, steps, site } = plan.items;
    const before = steps.slice(0, -1);
    if (steps.at(-1)?.kind !== "unwrap" || before.some(fansOut) || plan.maxSteps !== undefined) return undefined;
    return this.method({ ...plan, items: chainOf(head, before, site), routes: new Map() }, "only");
  }

  /** What starts a call, once all the paths are known. */
  starter(): (config: Config) => Calls {
    const [{ adapt, maxSteps }, variables] = [this.options, [...this.variables]];
    const setup: Setup = { variables, adapt, maxSteps, defaults: defaultsOf(variables, this.options) };
    // Without a config, a budget or views, one call is like any other.
    const plain = adapt || maxSteps !== undefined ? undefined : callsOf(begin(setup, undefined));
    return config => (typeof config !== "object" && plain) || callsOf(begin(setup, config));
  }
}
