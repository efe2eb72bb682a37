// The `variables` and `timeZone` that a statement was compiled with.
import { member, type JsonObject } from "./items.js";
import { findVariable } from "./results.js";
import { settingsOf, variablesOf, zoneOf, type Config, type Settings } from "./settings.js";

type Method = (input: unknown, config: Config) => unknown;

export interface Defaults extends Pick<Settings, "timeZone"> {
  /** Only those that the path uses. */
  readonly variables: JsonObject;
}

/** `names` are the variables that the path uses. */
export function defaultsOf(names: readonly string[], { variables, timeZone }: Settings): Defaults | undefined {
  if (variables === undefined && timeZone === undefined) return undefined;
  const values = names.map(name => [name, findVariable({ variables }, name)] as const);
  return { variables: Object.fromEntries(values.filter(([, value]) => value !== undefined)), timeZone };
}

/** The config, with the defaults for whatever it leaves out. `names` are the variables that the path uses. */
export function filledIn(config: Config, defaults: Defaults, names: readonly string[]): Settings {
  const given = variablesOf(config) as JsonObject | undefined;
  const valueOf = (name: string): unknown => {
    const value = member(given!, name);
    return value === undefined ? member(defaults.variables, name) : value;
  };
  return {
    ...settingsOf(config),
    variables: given ? Object.fromEntries(names.map(name => [name, valueOf(name)])) : defaults.variables,
    timeZone: zoneOf(config) ?? defaults.timeZone,
  };
}

/**
 * A method that falls back on the defaults. `bound` is the same method with the scalars among them written in as
 * literals, and `unbound` gives the one that a call with variables of its own needs.
 */
export function withDefaults(
  defaults: Defaults,
  names: readonly string[],
  bound: Method,
  unbound: () => Method,
): Method {
  let general: Method | undefined;
  return (input, config) => {
    // `filter` and `map` pass an index.
    if (typeof config !== "object") return bound(input, defaults);
    return (variablesOf(config) ? (general ??= unbound()) : bound)(input, filledIn(config, defaults, names));
  };
}
