// The one place that turns text into code.
import { emitListing, emitTarget, type GeneralTarget, type Target } from "../../codegen/index.js";
import { interpretOnDocument, interpretPredicate } from "../interpreter/index.js";
import type { Method, Plan } from "../plan/types.js";
import * as runtime from "../runtime/index.js";
import type { Generator } from "./statement.js";

type Factory = (imports: object, later: (index: number) => unknown) => Method;

function evaluate(body: string): Factory | undefined {
  try {
    return new Function("runtime", "later", body) as Factory;
  } catch (error) {
    // Hosts refuse with an EvalError, or a TypeError under Trusted Types. Bad syntax would be our own fault.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/** The host may have stopped allowing code since the fast route was generated, and a call is under way. */
const generalRoute = (plan: Plan, target: GeneralTarget): unknown =>
  generate(plan, target) ??
  ("generalLeaf" in target
    ? interpretPredicate(plan, target.generalLeaf)
    : interpretOnDocument(plan, target.generalMethod));

function generate(plan: Plan, target: Target): Method | undefined {
  const { body, deferred } = emitTarget(plan, target);
  const imports = plan.regex ? { ...runtime, regex: plan.regex } : runtime;
  return evaluate(body)?.(imports, index => generalRoute(plan, deferred[index]!));
}

export const generator: Generator = {
  isAllowed: () => evaluate("") !== undefined,
  method: (plan, method) => generate(plan, { method }),
  source: emitListing,
};
