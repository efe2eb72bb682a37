import type { Adapt } from "../adapt/index.js";
import { dialectNamed } from "../ast/dialects.js";
import { nearest } from "../ast/spelling.js";
import type { PlanOptions } from "../plan/lower.js";
import { isKnownZone } from "../runtime/datetime/zones.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { isObject } from "../runtime/items.js";
import { optionOf } from "../runtime/settings.js";
import type { CompileOptions } from "./types.js";

export function badOption(reason: string): never {
  throw new SqlJsonPathError("22023", reason);
}

/** The key of the option by which a RuleSet has its statements take their budget from the config. */
export const SHARES_BUDGET = Symbol("sharesBudget");

export interface CheckedOptions extends PlanOptions {
  readonly engine: NonNullable<CompileOptions["engine"]>;
  readonly adapt: Adapt | undefined;
  readonly variables: object | undefined;
  readonly timeZone: string | undefined;
}

/** Those of every function, since one object of options may serve several. */
// prettier-ignore
const NAMES = [
  "dialect", "engine", "maxSteps", "regex", "adapt", "variables", "timeZone", "onError", "asFilter", "format", "methods",
  "each", "maxRecordSize", "validate", "maxStepsPerEvent", "returning", "wrapper", "onEmpty",
  "sequence", "nonFinite", "relaxed", "embedded", "encoding", "maxPathLength",
];

/** An unknown option is left alone, unless it is so like a known one that it must be a slip. */
export function checkNames(options: unknown): void {
  for (const name of isObject(options) ? Object.keys(options) : []) {
    const meant = NAMES.includes(name) ? undefined : nearest(name, NAMES, name.length < 7 ? 1 : 2);
    if (meant) badOption(`There is no option ${name}. Did you mean ${meant}?`);
  }
}

/** A number, or `undefined` for no limit. */
export function checkedLimit(name: string, value: unknown): number | undefined {
  if (value === undefined || value === Infinity) return undefined;
  return typeof value === "number" && value >= 0
    ? value
    : badOption(`The ${name} option must be a number, zero or more`);
}

export function checkOptions(options: CompileOptions | undefined): CheckedOptions {
  // `paths.map(compile)` passes an index here, which has no options.
  checkNames(options);
  const [dialect, engine = "auto"] = [optionOf(options, "dialect"), optionOf(options, "engine")];
  const [maxSteps, regex, adapt] = [
    optionOf(options, "maxSteps"),
    optionOf(options, "regex"),
    optionOf(options, "adapt"),
  ];
  const [variables, timeZone] = [optionOf(options, "variables"), optionOf(options, "timeZone")];
  if (adapt !== undefined && typeof adapt !== "boolean" && typeof adapt !== "function") {
    badOption("The adapt option must be true, or a function from an object to its value");
  }
  if (variables !== undefined && !isObject(variables)) badOption("The variables option must be an object");
  if (!isKnownZone(timeZone)) badOption("The timeZone option must be an IANA name, or an offset such as +05:30");
  if (!["auto", "codegen", "interpreter"].includes(engine)) {
    badOption('The engine option must be "auto", "codegen" or "interpreter"');
  }
  if (regex !== undefined && typeof regex !== "function") {
    badOption("The regex option must be a function (pattern, flags) => { test(text) }");
  }
  return {
    dialect: dialectNamed(dialect),
    engine,
    maxPathLength: checkedLimit("maxPathLength", optionOf(options, "maxPathLength")),
    maxSteps: checkedLimit("maxSteps", maxSteps),
    regex,
    adapt: adapt || undefined,
    variables,
    timeZone,
    sharesBudget: Object.hasOwn(Object(options), SHARES_BUDGET),
    optimises: true,
    literals: undefined,
    keepsDigits: false,
  };
}
