// What a rule keeps of its variables and time zone.
import { isPlain } from "../adapt/containers.js";
import { begin } from "../query/call.js";
import { checkNames, QUERY_OPTIONS, type QueryOptions } from "../query/options.js";
import type { Query } from "../query/query.js";
import { defaultsOf } from "../runtime/defaults.js";
import { isContainer, isDate, isSet, type JsonObject } from "../runtime/items.js";
import { listed } from "../runtime/lists.js";
import { define, isEnumerable } from "../runtime/own.js";
import { findVariable } from "../runtime/results.js";
import type { StatementConfig } from "../statement/types.js";

export type RuleConfig = Pick<StatementConfig, "variables" | "timeZone">;

/** A rule as the set has it: the variables that its path uses, and the set's defaults filled in. */
export interface RuleDefinition {
  readonly path: string;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly timeZone: string | undefined;
}

export const checkRuleNames = (given: RuleConfig | undefined): void =>
  checkNames(given, QUERY_OPTIONS, meant =>
    meant === "variables" || meant === "timeZone"
      ? `Did you mean ${meant}?`
      : `Did you mean ${meant}? That is an option of the whole RuleSet`,
  );

/** Copies arrays, Sets, Dates and plain objects, at any depth and with any cycles. Class instances are left as they are. */
function copyOf(root: unknown): unknown {
  const copies = new Map<unknown, unknown>();
  function copy(value: unknown): unknown {
    if (isDate(value)) return new Date(value.getTime());
    if (!isContainer(value) || !(Array.isArray(value) || isSet(value) || isPlain(value))) return value;
    if (!copies.has(value)) copies.set(value, Array.isArray(value) ? [] : isSet(value) ? new Set() : {});
    return copies.get(value);
  }
  const result = copy(root);
  for (const [value, empty] of copies) {
    if (Array.isArray(empty)) for (const element of value as unknown[]) empty.push(copy(element));
    else if (empty instanceof Set) for (const element of value as unknown[]) empty.add(copy(element));
    else {
      for (const name of Object.getOwnPropertyNames(value))
        define(empty as object, name, copy((value as JsonObject)[name]), isEnumerable(value as object, name));
    }
  }
  return result;
}

/** The index holds the values of variables, so the rule must not see later changes to them either. */
export function snapshot(given: RuleConfig | undefined, names: readonly string[], options: QueryOptions): RuleConfig {
  const call = begin({ ...options, variables: names, defaults: defaultsOf(names, options) }, given);
  const adapted = (value: unknown): unknown => (options.adapt ? call.result(listed(value)) : value);
  const entries = names.map(name => [name, copyOf(adapted(findVariable(call, name)))]);
  return { variables: names.length > 0 ? Object.fromEntries(entries) : undefined, timeZone: call.timeZone };
}

export const definitionOf = ({ source, defaults }: Query): RuleDefinition => ({
  path: source,
  variables: copyOf(defaults?.variables ?? {}) as JsonObject,
  timeZone: defaults?.timeZone,
});
