import { interpret } from "../../dist/src/interpreter/index.js";
import { METHOD_NAMES } from "../../dist/src/plan/types.js";
import { QUERY_OPTIONS, readOptions } from "../../dist/src/query/options.js";
import { Query } from "../../dist/src/query/query.js";

/** A statement's methods with no optimisation: nothing is folded, skipped, cached or guarded. */
export function reference(path, options) {
  const plan = new Query(path, readOptions(options, QUERY_OPTIONS)).unoptimised();
  return Object.fromEntries(METHOD_NAMES.map(name => [name, interpret(plan, name)]));
}
