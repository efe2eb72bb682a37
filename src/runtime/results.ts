// What each statement method makes of no result and of a fault.
import type { Budget } from "./budget.js";
import { SqlJsonPathEvaluationError, textAt, type Site } from "./errors.js";
import { describe, Fault } from "./fault.js";
import { owns, type JsonObject } from "./items.js";
import { listed } from "./lists.js";
import { isSilent, onEmpty, onError, variablesOf, type Config } from "./settings.js";

export type { Config };

/** Throws the fault, unless the config asks for silence or a default. */
export function report(config: Config, fault: Fault, site: Site, item: unknown): void {
  if (isSilent(config) || onError(config) !== undefined) return;
  throw new SqlJsonPathEvaluationError(fault.code, fault.explain(textAt(site), item), site);
}

/** A variable's value, or `undefined`. */
export function findVariable(config: Config, name: string): unknown {
  const variables = variablesOf(config) as JsonObject | undefined;
  const value = variables?.[name];
  return value !== undefined && owns(variables, name) ? value : undefined;
}

export function variable(config: Config, name: string, site: Site, budget?: Budget): unknown {
  const value = findVariable(config, name);
  if (value !== undefined) return listed(value, budget);
  throw new SqlJsonPathEvaluationError("42704", `No value was given for the variable ${textAt(site)}`, site);
}

/** The result of `all`. Generated code makes no list until it has an item. */
export function listOf(items: unknown[] | undefined, config: Config): unknown[] {
  if (items !== undefined && items.length > 0) return items;
  return onEmpty(config) !== undefined ? [onEmpty(config)] : [];
}

/** The result of `all` after a fault. Silence keeps the items found before it. */
export const failedList = (items: unknown[] | undefined, config: Config): unknown[] =>
  onError(config) !== undefined ? [onError(config)] : listOf(items, config);

/** The result of `first`. */
export const firstOf = (item: unknown, config: Config): unknown => (item === undefined ? onEmpty(config) : item);

/** The result of a method with one answer after a fault. */
export const failedValue = (whenSilent: unknown, config: Config): unknown =>
  onError(config) !== undefined ? onError(config) : whenSilent;

const NOT_ONE_BOOLEAN = /* @__PURE__ */ new Fault("22038", (_, found) => {
  const items = found as unknown[];
  return `match needs one boolean, but the path gave ${items.length > 1 ? `${items.length} items` : describe(items[0])}`;
});

/** The result of `match` on a path that is not a predicate. */
export function matchOf(found: unknown[] | undefined, config: Config, site: Site): unknown {
  const items = found ?? [];
  const [item] = items;
  if (items.length === 1 && (item === null || typeof item === "boolean")) return item;
  if (items.length === 0 && onEmpty(config) !== undefined) return onEmpty(config);
  report(config, NOT_ONE_BOOLEAN, site, items);
  return failedValue(null, config);
}

/** The same after a fault. Silence judges the items found before it. */
export const failedMatch = (items: unknown[] | undefined, config: Config, site: Site): unknown =>
  failedValue(matchOf(items, config, site), config);
