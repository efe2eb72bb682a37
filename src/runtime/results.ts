// What each statement method makes of no result and of a fault.
import { SqlJsonPathEvaluationError, textAt, type Site } from "./errors.js";
import { describe, Fault } from "./fault.js";
import { owns, type JsonObject } from "./items.js";

export interface Settings {
  readonly variables?: object | undefined;
  readonly timeZone?: string | undefined;
  readonly silent?: boolean | undefined;
  readonly defaultOnEmpty?: unknown;
  readonly defaultOnError?: unknown;
}

/** A method's second argument. When the method is an array callback this is an index, which has no settings. */
export type Config = Settings | undefined;

/** Throws the fault, unless the config asks for silence or a default. */
export function report(config: Config, fault: Fault, site: Site, item: unknown): void {
  if (config?.silent || config?.defaultOnError !== undefined) return;
  throw new SqlJsonPathEvaluationError(fault.code, fault.explain(textAt(site), item), site);
}

/** A variable's value, or `undefined`. */
export function findVariable(config: Config, name: string): unknown {
  const variables = config?.variables as JsonObject | undefined;
  const value = variables?.[name];
  return value !== undefined && owns(variables, name) ? value : undefined;
}

export function variable(config: Config, name: string, site: Site): unknown {
  const value = findVariable(config, name);
  if (value !== undefined) return value;
  throw new SqlJsonPathEvaluationError("42704", `No value was given for the variable ${textAt(site)}`, site);
}

/** The result of `all`. Generated code makes no list until it has an item. */
export function listOf(items: unknown[] | undefined, config: Config): unknown[] {
  if (items !== undefined && items.length > 0) return items;
  return config?.defaultOnEmpty !== undefined ? [config.defaultOnEmpty] : [];
}

/** The result of `all` after a fault. Silence keeps the items found before it. */
export const failedList = (items: unknown[] | undefined, config: Config): unknown[] =>
  config?.defaultOnError !== undefined ? [config.defaultOnError] : listOf(items, config);

/** The result of `first`. */
export const firstOf = (item: unknown, config: Config): unknown => (item === undefined ? config?.defaultOnEmpty : item);

/** The result of a method with one answer after a fault. */
export const failedValue = (whenSilent: unknown, config: Config): unknown =>
  config?.defaultOnError !== undefined ? config.defaultOnError : whenSilent;

const NOT_ONE_BOOLEAN = /* @__PURE__ */ new Fault("22038", (_, found) => {
  const items = found as unknown[];
  return `match needs one boolean, but the path gave ${items.length > 1 ? `${items.length} items` : describe(items[0])}`;
});

/** The result of `match` on a path that is not a predicate. */
export function matchOf(found: unknown[] | undefined, config: Config, site: Site): unknown {
  const items = found ?? [];
  const [item] = items;
  if (items.length === 1 && (item === null || typeof item === "boolean")) return item;
  if (items.length === 0 && config?.defaultOnEmpty !== undefined) return config.defaultOnEmpty;
  report(config, NOT_ONE_BOOLEAN, site, items);
  return failedValue(null, config);
}

/** The same after a fault. Silence judges the items found before it. */
export const failedMatch = (items: unknown[] | undefined, config: Config, site: Site): unknown =>
  failedValue(matchOf(items, config, site), config);
