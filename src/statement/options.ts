import { dialectNamed } from "../ast/dialects.js";
import type { PlanOptions } from "../plan/lower.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import type { CompileOptions } from "./types.js";

export function badOption(reason: string): never {
  throw new SqlJsonPathError("22023", reason);
}

export interface CheckedOptions extends PlanOptions {
  readonly engine: NonNullable<CompileOptions["engine"]>;
}

export function checkOptions(options: CompileOptions | undefined): CheckedOptions {
  // `paths.map(compile)` passes an index here, which has no options.
  const { dialect, engine = "auto", maxSteps, regex } = options ?? {};
  if (!["auto", "codegen", "interpreter"].includes(engine)) {
    badOption('The engine option must be "auto", "codegen" or "interpreter"');
  }
  if (maxSteps !== undefined && !(typeof maxSteps === "number" && maxSteps >= 0)) {
    badOption("The maxSteps option must be a number, zero or more");
  }
  if (regex !== undefined && typeof regex !== "function") {
    badOption("The regex option must be a function (pattern, flags) => { test(text) }");
  }
  return { dialect: dialectNamed(dialect), engine, maxSteps: maxSteps === Infinity ? undefined : maxSteps, regex };
}
