// Reading options. Each entry point has a table of its own, from each name to what checks its value.
import type { Adapt } from "../adapt/adapter.js";
import { dialectNamed } from "../ast/dialects.js";
import { isMethodName, type Functions } from "../ast/methods.js";
import { nearest } from "../ast/spelling.js";
import { isKnownZone } from "../runtime/datetime/zones.js";
import { clip, SqlJsonPathError } from "../runtime/errors.js";
import { isObject } from "../runtime/items.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";
import { optionOf } from "../runtime/settings.js";

export function badOption(reason: string): never {
  throw new SqlJsonPathError("22023", reason);
}

type Checker<Value> = (given: unknown, name: string) => Value;
type OptionTable = Readonly<Record<string, Checker<unknown>>>;
export type Checked<Table extends OptionTable> = { readonly [Name in keyof Table]: ReturnType<Table[Name]> };

/** An option that may be left out. `what` ends the sentence "The … option must be". */
export const optional =
  <Value>(what: string, fits: (given: unknown) => boolean): Checker<Value | undefined> =>
  (given, name) =>
    given === undefined || fits(given) ? (given as Value) : badOption(`The ${name} option must be ${what}`);

export const choice = <const Choice extends string>(...choices: Choice[]): Checker<Choice | undefined> =>
  optional(`one of ${choices.map(one => `"${one}"`).join(", ")}`, given => choices.includes(given as Choice));

export const callback =
  <Value>(what: string): Checker<Value | undefined> =>
  (given, name) =>
    optional<Value>(what, value => typeof value === "function")(given || undefined, name);

/** A number, or `undefined` for no limit. */
export const limit: Checker<number | undefined> = (given, name) =>
  given === Infinity
    ? undefined
    : optional<number>("a number, zero or more", value => typeof value === "number" && value >= 0)(given, name);

export const unchecked = <Value>(given: unknown): Value | undefined => given as Value;

/** An unknown name is left alone, since one object may serve several functions, unless it must be a slip. */
export function checkNames(
  options: unknown,
  table: OptionTable,
  hint = (meant: string) => `Did you mean ${meant}?`,
): void {
  for (const name of isObject(options) ? Object.keys(options) : []) {
    const meant = Object.hasOwn(table, name) ? undefined : nearest(name, Object.keys(table), name.length < 7 ? 1 : 2);
    if (meant) badOption(`There is no option ${name}. ${hint(meant)}`);
  }
}

/** `paths.map(compile)` passes an index here, which has no options. */
export function readOptions<Table extends OptionTable>(options: object | undefined, table: Table): Checked<Table> {
  checkNames(options, table);
  const entries = Object.entries(table).map(([name, check]) => [name, check(optionOf(options, name as never), name)]);
  return Object.fromEntries(entries);
}

/** A copy, so that what is compiled later calls the same functions. */
function functionsOption(given: unknown): Functions | undefined {
  const functions = optional<object>("an object of functions", isObject)(given, "functions");
  if (!functions) return undefined;
  for (const [name, value] of Object.entries(functions)) {
    if (typeof value !== "function") badOption(`The functions option has ${clip(name)}, which is not a function`);
    if (!/^[a-z_]\w*$/i.test(name))
      badOption(`A function's name must be letters, digits and _, and not start with a digit, unlike ${clip(name)}`);
    if (isMethodName(name.toLowerCase()) || name === "startsWith")
      badOption(`There is a method .${name}() already, so give the function another name`);
  }
  return Object.fromEntries(Object.entries(functions));
}

export const QUERY_OPTIONS = {
  dialect: dialectNamed,
  engine: choice("auto", "codegen", "interpreter"),
  maxSteps: limit,
  maxPathLength: limit,
  regex: optional<RegexFactory>("a function (pattern, flags) => { test(text) }", given => typeof given === "function"),
  adapt: optional<Adapt | false>(
    "true, or a function from an object to its value",
    given => typeof given === "boolean" || typeof given === "function",
  ),
  functions: functionsOption,
  variables: optional<object>("an object", isObject),
  timeZone: optional<string>("an IANA name, or an offset such as +05:30", given => isKnownZone(given as string)),
};

export type QueryOptions = Checked<typeof QUERY_OPTIONS>;
