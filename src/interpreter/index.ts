// The interpreter: each statement method as closures over its route.
import type { GuardedTest } from "../plan/guarded-types.js";
import { has } from "../plan/parts.js";
import { rebasedTerm } from "../plan/passes/scalars.js";
import { routeFor, type DocumentMethod } from "../plan/route.js";
import { Effect, isInternal } from "../plan/types.js";
import type { Chain, InternalMethod, Method, StatementMethod, Plan, Predicate, Route } from "../plan/types.js";
import type { Budget } from "../runtime/budget.js";
import type { Site } from "../runtime/errors.js";
import * as runtime from "../runtime/index.js";
import { hasOwn } from "../runtime/own.js";
import { Place } from "../runtime/places.js";
import type { Config } from "../runtime/results.js";
import type { Truth } from "../runtime/truth.js";
import { buildChain, buildCollect, buildExistence, buildList, buildSingle, FAILED } from "./chain.js";
import { checkedVariables, Frame, type Run } from "./frame.js";
import { BuiltGuard } from "./guarded-test.js";
import { buildLater, buildPredicate } from "./predicate.js";

/** A method's work, given the frame of a call. `@` means nothing here. */
type Body = (current: null, frame: Frame) => unknown;
type Finish = (items: unknown[], config: Config, site: Site) => unknown;

function collecting(chain: Chain, route: Route, done: Finish, failed: Finish): Body {
  const collect = buildCollect(chain, { route, reports: true });
  return (_, frame) => {
    const items: unknown[] = [];
    return (collect(items, null, frame) === null ? failed : done)(items, frame.config, chain.site);
  };
}

/** PostgreSQL evaluates the whole path, so a fault after the first item still counts. */
function first(chain: Chain, route: Route): Body {
  const stop = chain.stopsEarly || undefined;
  const keepFirst: Run = (item, _, frame) => {
    if (frame.operand === undefined) frame.operand = item;
    return stop;
  };
  const start = buildChain(chain, keepFirst, { route, reports: true });
  return (_, frame) => {
    const signal = start(null, frame);
    const item = runtime.firstOf(frame.operand, frame.config);
    return signal === null ? runtime.failedValue(item, frame.config) : item;
  };
}

function only(chain: Chain, route: Route): Body {
  const single = buildSingle(chain, { route, reports: true });
  return (_, frame) => {
    const item = single(null, frame);
    return item === FAILED ? runtime.SEVERAL : item;
  };
}

function existence(chain: Chain, route: Route, reports: boolean, whenSilent: Truth = false): Body {
  const find = buildExistence(chain, { route, reports });
  return (_, frame) => {
    const signal = find(null, frame);
    return signal === null ? runtime.failedValue(whenSilent, frame.config) : signal === true;
  };
}

const BODIES: Readonly<Record<DocumentMethod, (chain: Chain, route: Route) => Body>> = {
  all: (chain, route) => collecting(chain, route, runtime.listOf, runtime.failedList),
  match: (chain, route) => collecting(chain, route, runtime.matchOf, runtime.failedMatch),
  first,
  exists: (chain, route) => existence(chain, route, true),
  test: (chain, route) => existence(chain, route, false),
  keeps: (chain, route) => existence(chain, route, false),
  places(chain, route) {
    const all = BODIES.all(chain, route);
    return (_, frame) => ((frame.place = new Place(frame.root)), all(_, frame));
  },
  list: (chain, route) => buildList(chain, { route, reports: true }),
  only,
  any: (chain, route) => existence(chain, route, true, null),
};

/** An internal method spends the budget of the call that it is a part of, and any other starts with a full one. */
const budgetFor = ({ plan: { maxSteps } }: Route, isInCall: boolean, config: Config): Budget | undefined =>
  maxSteps === undefined ? undefined : isInCall ? (config as { budget: Budget }).budget : { left: maxSteps };

/** A frame costs as much as a simple filter does. One that has no config, budget or cache to consult needs only `@`. */
function withoutFrame(test: GuardedTest, route: Route, isInCall: boolean): Method {
  const current = {
    kind: "read",
    head: { kind: "current" },
    keys: [],
    unwraps: route.plan.lax,
    keepsSet: false,
  } as const;
  const terms = test.terms.map(term => rebasedTerm(term, "root", current));
  const [guard, fallback] = [new BuiltGuard({ ...test, terms }, route), buildLater(test.fallback, route)];
  const unused = new Frame(route, null, undefined, undefined);
  return (doc = null, config) => {
    const truth = guard.evaluate(doc, unused);
    return truth === undefined
      ? fallback(null, new Frame(route, doc, config, budgetFor(route, isInCall, config)))
      : truth;
  };
}

/** A method for an input that is known to be one document. */
export function interpretOnDocument(plan: Plan, name: DocumentMethod, mayTrustConfig = true): Method {
  const route = routeFor(plan, name, mayTrustConfig);
  const [{ body }, isInCall] = [route, isInternal(name)];
  if (hasOwn(body, "terms") && !body.testsOwnershipFirst && !route.trustsConfig && !has(body, Effect.Cache))
    return withoutFrame(body, route, isInCall);
  const run = hasOwn(body, "head") ? BODIES[name](body, route) : buildPredicate(body, route);
  if (!route.trustsConfig)
    return (doc = null, config) => run(null, new Frame(route, doc, config, budgetFor(route, isInCall, config)));
  let onAnyConfig: Method | undefined;
  return (doc = null, config) => {
    const variables = checkedVariables(plan, config);
    if (variables) return run(null, new Frame(route, doc, config, budgetFor(route, isInCall, config), variables));
    return (onAnyConfig ??= interpretOnDocument(plan, name, false))(doc, config);
  };
}

export function interpret(plan: Plan, name: StatementMethod | InternalMethod): Method {
  const one = interpretOnDocument(plan, name === "values" ? "all" : name);
  if (name === "values") return (input, config) => runtime.valuesOf(input, one as Method<unknown[]>, config);
  if (name !== "exists") return one;
  return (input, config) => (runtime.isStream(input) ? runtime.answersOf(input, one, config) : one(input, config));
}

type CallState = Partial<Pick<Frame, "last" | "config" | "cache" | "budget"> & { doc: unknown; current: unknown }>;

/** One predicate of a route, in the middle of a call that generated code began. */
export function interpretPredicate(route: Route, predicate: Predicate): (state: CallState) => Truth {
  const holds = buildPredicate(predicate, route);
  return ({ doc, current, ...state }) => {
    const frame = new Frame(route, doc, state.config, state.budget, checkedVariables(route.plan, state.config));
    return holds(current, Object.assign(frame, state));
  };
}
