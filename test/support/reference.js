import { interpret } from "../../dist/src/interpreter/index.js";
import { METHOD_NAMES } from "../../dist/src/plan/types.js";
import { checkOptions } from "../../dist/src/statement/options.js";
import { prepare } from "../../dist/src/statement/prepare.js";

/** A statement's methods with no optimisation: nothing is folded, skipped, cached or guarded. */
export function reference(path, options) {
  const { plan } = prepare(path, { ...checkOptions(options), optimises: false });
  return Object.fromEntries(METHOD_NAMES.map(name => [name, interpret(plan, name)]));
}
