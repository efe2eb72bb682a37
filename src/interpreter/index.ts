// The interpreter: each statement method as closures over the plan.
import type { Method, MethodName, Plan } from "../plan/types.js";
import { isQuiet } from "../plan/parts.js";
import * as runtime from "../runtime/index.js";
import { isStream } from "../runtime/streams.js";
import { buildChain, buildCollect, buildExistence } from "./chain.js";
import { Frames, type Run } from "./frame.js";
import { buildPredicate } from "./predicate.js";
import { buildExistenceShortcut, buildShortcut, tryShortcut } from "./shortcut.js";

function all(plan: Plan): Method<unknown[]> {
  const frames = new Frames(plan);
  const collect = buildCollect(plan.items, { plan, reports: true });
  return (doc, config) => {
    const items: unknown[] = [];
    const frame = frames.open(doc, config);
    const signal = collect(items, null, frame);
    frames.close(frame);
    return signal === null ? runtime.failedList(items, config) : runtime.listOf(items, config);
  };
}

function values(plan: Plan): Method {
  const allIn = all(plan);
  return (input, config) => runtime.valuesOf(input, allIn, config);
}

function first(plan: Plan): Method {
  const frames = new Frames(plan);
  // PostgreSQL evaluates the whole path, so a fault after the first item still counts.
  const stop = isQuiet(plan.items) || undefined;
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
  return shortcut ? (doc = null, config) => shortcut(doc, config) ?? general(doc, config) : general;
}

function exists(plan: Plan): Method {
  const frames = new Frames(plan);
  const find = buildExistence(plan.existence, { plan, reports: true });
  const existsIn = withShortcut(plan, undefined, (doc, config) => {
    const frame = frames.open(doc, config);
    const signal = find(null, frame);
    frames.close(frame);
    return signal === null ? runtime.failedValue(false, config) : signal === true;
  });
  return (input, config) => (isStream(input) ? runtime.answersOf(input, existsIn, config) : existsIn(input, config));
}

function match(plan: Plan): Method {
  if (plan.predicate) return first(plan);
  const frames = new Frames(plan);
  const collect = buildCollect(plan.items, { plan, reports: true });
  return (doc, config) => {
    const items: unknown[] = [];
    const frame = frames.open(doc, config);
    const signal = collect(items, null, frame);
    frames.close(frame);
    const { site } = plan.items;
    return signal === null ? runtime.failedMatch(items, config, site) : runtime.matchOf(items, config, site);
  };
}

function test(plan: Plan): Method {
  const frames = new Frames(plan);
  const holds = plan.predicate
    ? buildPredicate(plan.predicate, plan)
    : buildExistence(plan.existence, { plan, reports: false });
  const general: Method<boolean> = (doc, config) => {
    const frame = frames.open(doc, config);
    const result = holds(null, frame);
    frames.close(frame);
    return result === true;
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
