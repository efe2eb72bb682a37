// Reading a caller's options and config. They may inherit from the caller's own objects, but not from
// `Object.prototype`, where an attacker may have put something.

export interface Settings {
  readonly variables?: object | undefined;
  readonly timeZone?: string | undefined;
  readonly silent?: boolean | undefined;
  readonly defaultOnEmpty?: unknown;
  readonly defaultOnError?: unknown;
}

/** A method's second argument. When the method is an array callback this is an index, which has no settings. */
export type Config = Settings | undefined;

const shared = Object.prototype as Record<PropertyKey, unknown>;

function isPollution(options: object, name: PropertyKey): boolean {
  let holder = options;
  while (!Object.hasOwn(holder, name) && (holder = Object.getPrototypeOf(holder)));
  return holder === shared;
}

/** A value that was read from the options, unless it came from `Object.prototype`. */
const unpolluted = <Value>(options: object | undefined, name: PropertyKey, value: Value): Value | undefined =>
  value === undefined || (name in shared && isPollution(options!, name)) ? undefined : value;

export const optionOf = <Options extends object, Name extends keyof Options>(
  options: Options | undefined,
  name: Name,
): Options[Name] | undefined => unpolluted(options, name, options?.[name]);

// One function for each setting, since V8 reads a fixed name faster than a computed one.
export const variablesOf = (config: Config): Settings["variables"] =>
  unpolluted(config, "variables", config?.variables);
export const zoneOf = (config: Config): string | undefined =>
  unpolluted(config, "timeZone", config?.timeZone) ?? undefined;
export const isSilent = (config: Config): boolean | undefined => unpolluted(config, "silent", config?.silent);
export const onEmpty = (config: Config): unknown => unpolluted(config, "defaultOnEmpty", config?.defaultOnEmpty);
export const onError = (config: Config): unknown => unpolluted(config, "defaultOnError", config?.defaultOnError);

/** A config as an object that has every setting as its own. */
export const settingsOf = (config: Config): Settings => ({
  variables: variablesOf(config),
  timeZone: zoneOf(config),
  silent: isSilent(config),
  defaultOnEmpty: onEmpty(config),
  defaultOnError: onError(config),
});
