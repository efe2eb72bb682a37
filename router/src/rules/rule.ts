// A rule as the router takes it: its forms, its group, and the checks that it must pass.
import { RE2JS } from "re2js";
import { compile, RuleSet, type RuleSetOptions } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { messageOf, RouterError } from "../errors.js";
import type { Settings } from "../options.js";

export interface Rule {
  readonly path: string;
  readonly variables?: object | undefined;
  readonly timeZone?: string | undefined;
  /** Only a stored RuleSet gives this. Whoever could choose a group in the bucket could spend another's steps. */
  readonly group?: unknown;
}

/** An id with its rule, or with the reason why it has none. */
export type Entry = readonly [id: string, rule: Rule | RouterError];

export const groupOf = (id: string): string => id.split(".", 1)[0]!;

export function ruleOptions({ dialect, maxSteps, maxStepsPerEvent }: Settings): RuleSetOptions<string> {
  const safe = safeOptions(RE2JS);
  return {
    ...safe,
    dialect: dialect as "js" | "postgres",
    maxSteps: maxSteps ?? safe.maxSteps,
    maxStepsPerEvent: maxStepsPerEvent ?? safe.maxStepsPerEvent,
  };
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

export function ruleOf(value: unknown): Rule | RouterError {
  const { path, variables, timeZone, ...others } = isObject(value) ? value : { path: value };
  if (Object.hasOwn(others, "group"))
    return new RouterError('A rule\'s group is the part of its id before the first dot, so leave out "group"');
  if (typeof path === "string" && /^[\s(]*(false|null|[-\d.]+)[\s)]*$/.test(path))
    return new RouterError("This is a value, not a condition, so every event would match. To match none, write 1 == 2");
  const isWellFormed =
    typeof path === "string" &&
    (variables === undefined || isObject(variables)) &&
    (timeZone === undefined || typeof timeZone === "string") &&
    Object.keys(others).length === 0;
  return isWellFormed
    ? { path, variables, timeZone }
    : new RouterError('Expected a path, or { "path": ..., "variables": { ... }, "timeZone": ... }');
}

/** Unlike `JSON.parse`, this keeps every digit of a number. */
const exactJson = overJson(compile("$"));

/** From a path, or the JSON of a rule. As a path, `"$.a > 1"` with its quotes would match every event. */
export function ruleIn(given: string | Uint8Array): Rule | RouterError {
  try {
    const text = typeof given === "string" ? given : new TextDecoder("utf-8", { fatal: true }).decode(given);
    return ruleOf(/^\s*(\{|"([^"\\]|\\.)*"\s*$)/.test(text) ? exactJson.first(text) : text);
  } catch (error) {
    return new RouterError(messageOf(error));
  }
}

export function problemsOf(rule: Rule | RouterError, set: RuleSet<string>): { errors: string[]; warnings: string[] } {
  if (rule instanceof RouterError) return { errors: [rule.message], warnings: [] };
  const { errors, warnings } = set.check(rule.path, { variables: rule.variables, timeZone: rule.timeZone });
  return { errors: errors.map(messageOf), warnings: warnings.map(({ message }) => message) };
}
