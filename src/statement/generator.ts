// The one place that turns text into code.
import { emitFunctionBody, emitListing } from "../../codegen/index.js";
import type { Method } from "../plan/types.js";
import * as runtime from "../runtime/index.js";
import type { Generator } from "./statement.js";

type Factory = (imports: object) => Method;

function evaluate(body: string): Factory | undefined {
  try {
    return new Function("runtime", body) as Factory;
  } catch (error) {
    // Hosts refuse with an EvalError, or a TypeError under Trusted Types. Bad syntax would be our own fault.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

export const generator: Generator = {
  isAllowed: () => evaluate("") !== undefined,
  method: (plan, name) =>
    evaluate(emitFunctionBody(plan, name))?.(plan.regex ? { ...runtime, regex: plan.regex } : runtime),
  source: emitListing,
};
