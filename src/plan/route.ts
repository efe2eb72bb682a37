// From a plan to the route for one method.
import { hasOwn } from "../runtime/own.js";
import type { Term } from "./guarded-types.js";
import { has, is, over } from "./parts.js";
import { guarded } from "./passes/guards.js";
import { located } from "./passes/locate.js";
import { Meter } from "./passes/meter.js";
import { Router, TOP } from "./passes/router.js";
import {
  Effect,
  type Chain,
  type Exists,
  type InternalMethod,
  type StatementMethod,
  type Plan,
  type Predicate,
  type Route,
} from "./types.js";

/** The methods that take one document; `values` is built on `all`. */
export type DocumentMethod = Exclude<StatementMethod, "values"> | InternalMethod;

/** Methods with the same goal share a route. */
type Goal = "items" | "places" | "existence" | "truth" | "condition";

function goalOf({ predicate }: Plan, method: DocumentMethod): Goal {
  if (method === "places") return method;
  if (method === "test" || method === "keeps") return predicate ? "condition" : "existence";
  return method === "exists" || method === "any" ? "existence" : method === "match" && predicate ? "truth" : "items";
}

/** When items are asked for, `$ ? (...)` is as likely to be given an array of records as one record. */
function expectingRecords(chain: Chain): Chain {
  const [first, second, ...rest] = chain.steps;
  if (first?.kind !== "unwrap" || first.usually !== "item" || second?.kind !== "filter") return chain;
  return { ...chain, steps: [{ ...first, usually: "either" }, second, ...rest] };
}

function partFor(plan: Plan, goal: Goal): Predicate | Chain {
  const meter = plan.maxSteps === undefined ? undefined : new Meter(plan.lax);
  if (goal === "truth" || goal === "condition") return meter?.predicate(plan.predicate!) ?? plan.predicate!;
  const chain = goal === "existence" ? plan.existence : expectingRecords(plan.items);
  return meter?.chain(chain) ?? chain;
}

function routed(part: Predicate | Chain, goal: Goal, router: Router): Predicate | Chain {
  if (!hasOwn(part, "head")) return goal === "truth" ? router.truth(part, TOP) : router.condition(part, true, TOP);
  if (goal === "items") return router.chain(part, TOP);
  if (goal === "places") return located(router.chain(part, TOP));
  const chain = router.existence(part, TOP);
  // With no fault to report, `$ ? (@.a > 1)` asks the same as the predicate `exists($ ? (@.a > 1))`.
  const exists: Exists = { kind: "exists", chain, ...over([chain]) };
  const guard = has(chain, Effect.Fails) ? undefined : router.guard(exists, true, TOP);
  return guard ? guarded(guard, is(exists, true)) : chain;
}

/** The route to take first, unless `mayTrustConfig` is false. */
export function routeFor(plan: Plan, method: DocumentMethod, mayTrustConfig = true): Route {
  const goal = goalOf(plan, method);
  const trustsConfig = mayTrustConfig && plan.optimises && (plan.usesZone || plan.variables.length > 0);
  let route = plan.routes.get(goal + trustsConfig);
  if (!route) {
    const router = new Router(plan, trustsConfig);
    const body = plan.optimises ? routed(partFor(plan, goal), goal, router) : unrouted(partFor(plan, goal), goal);
    route = { plan, body, trustsConfig, emptyCache: new Array(router.cacheSize).fill(undefined) };
    plan.routes.set(goal + trustsConfig, route);
  }
  return route;
}

const unrouted = (part: Predicate | Chain, goal: Goal): Predicate | Chain =>
  goal === "condition" ? is(part as Predicate, true) : part;

const isFreeTerm = (term: Term): boolean =>
  term.left.kind === "read" &&
  term.right === undefined &&
  (term.kind !== "native" || (!term.charges && term.onNull === false && !term.cases.some(one => one.byCodePoint)));

/** Whether `keeps` takes no steps on a document that matches, and has one plain scalar at each field that is tested. */
export function matchesForFree(plan: Plan): boolean {
  if (plan.maxSteps === undefined) return true;
  const { body } = routeFor(plan, "keeps");
  return hasOwn(body, "terms") && body.terms.every(isFreeTerm);
}
