// What a rule keeps of its variables and time zone.
import { isPlain } from "../adapt/containers.js";
import { begin } from "../query/call.js";
import { badOption, checkNames, optional, QUERY_OPTIONS, unchecked, type QueryOptions } from "../query/options.js";
import type { Query } from "../query/query.js";
import { defaultsOf } from "../runtime/defaults.js";
import { isContainer, isDate, isObject, isSet, type JsonObject } from "../runtime/items.js";
import { listed } from "../runtime/lists.js";
import { define, isEnumerable } from "../runtime/own.js";
import { findVariable } from "../runtime/results.js";
import { optionOf, variablesOf } from "../runtime/settings.js";
import type { StatementConfig } from "../statement/types.js";

export interface RuleConfig extends Pick<StatementConfig, "variables" | "timeZone"> {
  /** Any value, such as a customer's id. Each group has its own `maxStepsPerEvent`. */
  readonly group?: unknown;
}

export interface CheckConfig extends RuleConfig {
  /** The names of the variables that will come with each event. */
  readonly eventVariables?: readonly string[] | undefined;
}

export interface EventConfig {
  /** Those that the rules do not have themselves. */
  readonly variables?: object | undefined;
  /** Asks only the rules of this group. */
  readonly group?: unknown;
}

/** A rule as the set has it: the variables that its path uses, and the set's defaults filled in. */
export interface RuleDefinition {
  readonly path: string;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly timeZone: string | undefined;
  /** Left out if it is in none. */
  readonly group?: unknown;
}

const EVENT_OPTIONS = { variables: QUERY_OPTIONS.variables, group: unchecked };
const NO_CONFIG = { variables: undefined, group: undefined };

/** `map` passes an index here. */
export function eventConfigOf(given: EventConfig | undefined): EventConfig {
  if (typeof given === "string") badOption("To ask one group, pass { group } and not the group alone");
  if (!isObject(given)) return NO_CONFIG;
  checkNames(given, EVENT_OPTIONS);
  return {
    variables: QUERY_OPTIONS.variables(variablesOf(given) ?? undefined, "variables"),
    group: optionOf(given, "group"),
  };
}

export const RULE_OPTIONS = {
  ...EVENT_OPTIONS,
  timeZone: QUERY_OPTIONS.timeZone,
  eventVariables: optional<string[]>(
    "an array of names",
    given => Array.isArray(given) && given.every(name => typeof name === "string"),
  ),
};

const ALL_OPTIONS = { ...QUERY_OPTIONS, ...RULE_OPTIONS };

export const checkRuleNames = (given: RuleConfig | undefined): void =>
  checkNames(given, ALL_OPTIONS, meant =>
    Object.hasOwn(RULE_OPTIONS, meant)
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

export const definitionOf = ({ source, defaults }: Query, group: unknown): RuleDefinition => ({
  path: source,
  variables: copyOf(defaults?.variables ?? {}) as JsonObject,
  timeZone: defaults?.timeZone,
  ...(group !== undefined && { group }),
});
