// The interpreter: each statement method as closures over the plan.
import type { Method, MethodName, Plan, Predicate } from "../plan/types.js";
import { isQuiet } from "../plan/parts.js";
import * as runtime from "../runtime/index.js";
import type { Site } from "../runtime/errors.js";
import { findVariable, type Config } from "../runtime/results.js";
import type { Truth } from "../runtime/truth.js";
import { isStream } from "../runtime/streams.js";
import { buildChain, buildCollect, buildExistence } from "./chain.js";
import { Frames, type Run } from "./frame.js";
import { buildPredicate } from "./predicate.js";
import { buildExistenceShortcut, buildShortcut, tryShortcut } from "./shortcut.js";

/** `done` and `failed` make the result from the items. */
function collecting<Result>(
  plan: Plan,
  done: (items: unknown[], config: Config, site: Site) => Result,
  failed: typeof done,
): Method<Result> {
  const frames = new Frames(plan);
  const collect = buildCollect(plan.items, { plan, reports: true });
  return (doc, config) => {
    const items: unknown[] = [];
    const frame = frames.open(doc, config);
    const signal = collect(items, null, frame);
    frames.close(frame);
    return (signal === null ? failed : done)(items, config, plan.items.site);
  };
}

const all = (plan: Plan): Method<unknown[]> => collecting(plan, runtime.listOf, runtime.failedList);

function values(plan: Plan): Method {
  const allIn = all(plan);
  return (input, config) => runtime.valuesOf(input, allIn, config);
}

function first(plan: Plan): Method {
  const { items, variables } = plan;
  const anyCase = firstBy(plan, isQuiet(items));
  if (isQuiet(items) === isQuiet(items, true)) return anyCase;
  const stopping = firstBy(plan, true);
  return (doc, config) =>
    (variables.every(name => findVariable(config, name) !== undefined) ? stopping : anyCase)(doc, config);
}

/** PostgreSQL evaluates the whole path, so it may stop at the first item only if nothing later could go wrong. */
function firstBy(plan: Plan, stops: boolean): Method {
  const frames = new Frames(plan);
  const stop = stops || undefined;
  const keepFirst: Run = (item, _, frame) => {
    if (frame.operand === undefined) frame.operand = item;
    return stop;
  };
  const start = buildChain(plan.items, keepFirst, { plan, reports: true });
  return (doc, config) => {
    const frame = frames.open(doc, config);
    const signal = start(null, frame);
    const item = runtime.firstOf(frame.operand, config);
    frames.close(frame);
    return signal === null ? runtime.failedValue(item, config) : item;
  };
}

function withShortcut(plan: Plan, onMiss: false | undefined, general: Method): Method {
  const shortcut = buildExistenceShortcut(plan.existence, plan, onMiss);
  if (!shortcut) return general;
  return (doc = null, config) =>
    (config?.defaultOnError === undefined ? shortcut(doc, config) : undefined) ?? general(doc, config);
}

function existsIn(plan: Plan): Method {
  const frames = new Frames(plan);
  const find = buildExistence(plan.existence, { plan, reports: true });
  return withShortcut(plan, undefined, (doc, config) => {
    const frame = frames.open(doc, config);
    const signal = find(null, frame);
    frames.close(frame);
    return signal === null ? runtime.failedValue(false, config) : signal === true;
  });
}

function exists(plan: Plan): Method {
  const one = existsIn(plan);
  return (input, config) => (isStream(input) ? runtime.answersOf(input, one, config) : one(input, config));
}

const match = (plan: Plan): Method =>
  plan.predicate ? first(plan) : collecting(plan, runtime.matchOf, runtime.failedMatch);

function test(plan: Plan): Method {
  const frames = new Frames(plan);
  const holds = plan.predicate
    ? buildPredicate(plan.predicate, plan)
    : buildExistence(plan.existence, { plan, reports: false });
  const general: Method = (doc, config) => {
    const frame = frames.open(doc, config);
    const result = holds(null, frame);
    frames.close(frame);
    return result === null && !plan.predicate ? runtime.failedValue(false, config) : result === true;
  };
  if (!plan.predicate) return withShortcut(plan, false, general);
  const shortcut = buildShortcut(plan.predicate, plan);
  if (!shortcut) return general;
  return (doc = null, config) => {
    const truth = tryShortcut(shortcut, null, doc, config);
    return truth === undefined ? general(doc, config) : truth === true;
  };
}

const METHODS = { all, values, first, exists, match, test };

export const interpret = (plan: Plan, name: MethodName): Method => METHODS[name](plan);

/** The same for an input that is known to be one document. */
export const interpretOnDocument = (plan: Plan, name: Exclude<MethodName, "values">): Method =>
  name === "exists" ? existsIn(plan) : interpret(plan, name);

/** One predicate of the plan, standing alone. */
export function interpretPredicate(
  plan: Plan,
  predicate: Predicate,
): (doc: unknown, config: Config, current: unknown, last?: number) => Truth {
  const frames = new Frames(plan);
  const holds = buildPredicate(predicate, plan);
  return (doc, config, current, last = 0) => {
    const frame = frames.open(doc, config);
    frame.last = last;
    const truth = holds(current, frame);
    frames.close(frame);
    return truth;
  };
}
