// What a rule keeps of its variables and time zone.
import { Adapter } from "../adapt/index.js";
import { filledIn } from "../runtime/defaults.js";
import { isSet, type JsonObject } from "../runtime/items.js";
import { findVariable } from "../runtime/results.js";
import type { CheckedOptions } from "../statement/options.js";
import type { StatementConfig } from "../statement/types.js";

export type RuleConfig = Pick<StatementConfig, "variables" | "timeZone">;

/** A rule as the set has it: the variables that its path uses, and the set's defaults filled in. */
export interface RuleDefinition {
  readonly path: string;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly timeZone: string | undefined;
}

const copyOf = (value: unknown): unknown => (Array.isArray(value) ? [...value] : isSet(value) ? new Set(value) : value);

/** The index holds the values of variables, so the rule must not see later changes to them either. */
export function snapshot(
  given: RuleConfig | undefined,
  names: readonly string[],
  options: CheckedOptions,
): RuleConfig | undefined {
  const defaults = { variables: (options.variables ?? {}) as JsonObject, timeZone: options.timeZone };
  const config = filledIn(given, defaults, names);
  if (names.length === 0 && config.timeZone === undefined) return undefined;
  const adapter = options.adapt && new Adapter(options.adapt);
  const valueOf = (name: string): unknown => {
    const value = findVariable(config, name);
    return copyOf(adapter ? adapter.result(adapter.view(value)) : value);
  };
  return { variables: Object.fromEntries(names.map(name => [name, valueOf(name)])), timeZone: config.timeZone };
}

export function definitionOf(path: string, config: RuleConfig | undefined): RuleDefinition {
  const bound = Object.entries(config?.variables ?? {}).filter(([, value]) => value !== undefined);
  const variables = Object.fromEntries(bound.map(([name, value]) => [name, copyOf(value)]));
  return { path, variables, timeZone: config?.timeZone };
}
