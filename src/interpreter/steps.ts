// One closure for each step, holding the closure for the steps after it.
import { bindConvert } from "../plan/bind.js";
import type { Convert, Filter, KeyValue, Member, Step, Members } from "../plan/types.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { isJsonObject, isObject, member } from "../runtime/items.js";
import { runEach } from "./chain.js";
import { buildDescend } from "./descend.js";
import { failAt, type Fail, type Frame, type Run, type Setting, type Signal } from "./frame.js";
import { buildPredicate } from "./predicate.js";
import { buildIndex } from "./subscripts.js";

export function buildSteps(steps: readonly Step[], sink: Run, setting: Setting): Run {
  let run = sink;
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i]!;
    // The commonest runs of steps share a closure, which saves calls.
    const unwraps = steps[i - 1]?.kind === "unwrap";
    if (step.kind === "member") {
      const members = [step];
      const stride = unwraps ? 2 : 1;
      for (let before = steps[i - stride]; before?.kind === "member"; before = steps[i - stride]) {
        if (unwraps && steps[i - stride - 1]?.kind !== "unwrap") break;
        members.unshift(before);
        i -= stride;
      }
      run = buildMembers(members, unwraps, run, setting);
    } else run = step.kind === "filter" ? buildFilter(step, run, setting, unwraps) : buildStep(step, run, setting);
    if (unwraps && (step.kind === "member" || step.kind === "filter")) i--;
  }
  return run;
}

function buildStep(step: Exclude<Step, Member | Filter>, next: Run, setting: Setting): Run {
  switch (step.kind) {
    case "unwrap":
      return (item, current, frame) =>
        Array.isArray(item) ? runEach(item, next, current, frame) : next(item, current, frame);
    case "members":
      return buildWildcard(step, next, setting);
    case "elements": {
      const miss = missAt(step, setting);
      return (item, current, frame) =>
        Array.isArray(item) ? runEach(item, next, current, frame) : miss?.(runtime.NOT_AN_ARRAY, item, frame);
    }
    case "index":
      return buildIndex(step, next, setting);
    case "descend":
      return buildDescend(step, next, setting);
    case "keyvalue":
      return buildKeyValue(step, next, setting);
    case "convert":
      return buildConvert(step, next, setting);
    case "spend":
      return (item, current, frame) => {
        runtime[step.call](frame.budget!, item, step.site);
        return next(item, current, frame);
      };
  }
}

/** What an item of the wrong shape does: nothing, unless the step is strict. */
export const missAt = ({ strict, site }: Pick<Member, "strict" | "site">, setting: Setting): Fail | undefined =>
  strict ? failAt(site, setting) : undefined;

function buildMembers(members: readonly Member[], unwraps: boolean, next: Run, setting: Setting): Run {
  const keys = members.map(({ key }) => key);
  const misses = members.map(step => missAt(step, setting));

  /** Follows the keys from `start` on. An element is not unwrapped again before its own key. */
  function follow(from: unknown, start: number, isElement: boolean, current: unknown, frame: Frame): Signal {
    let item = from;
    for (let i = start; i < keys.length; i++) {
      const value = isObject(item) ? member(item, keys[i]!) : undefined;
      if (value === undefined) {
        const opens = unwraps && Array.isArray(item) && !(isElement && i === start);
        return opens ? followEach(item as unknown[], i, current, frame) : misses[i]?.(runtime.NO_MEMBER, item, frame);
      }
      item = value;
    }
    return next(item, current, frame);
  }

  function followEach(array: readonly unknown[], start: number, current: unknown, frame: Frame): Signal {
    let signal: Signal;
    for (let i = 0; i < array.length && signal === undefined; i++)
      signal = follow(array[i], start, true, current, frame);
    return signal;
  }

  return (item, current, frame) => follow(item, 0, false, current, frame);
}

function buildWildcard(step: Members, next: Run, setting: Setting): Run {
  const keysOf = runtime[step.keyOrder];
  const miss = missAt(step, setting);
  return (item, current, frame) => {
    if (!isJsonObject(item)) return miss?.(runtime.NOT_AN_OBJECT, item, frame);
    for (const key of keysOf(item)) {
      const value = item[key];
      const signal = value === undefined ? undefined : next(value, current, frame);
      if (signal !== undefined) return signal;
    }
    return undefined;
  };
}

function buildFilter({ predicate }: Filter, next: Run, { plan }: Setting, unwraps: boolean): Run {
  const test = buildPredicate(predicate, plan);
  const filter: Run = (item, current, frame) => (test(item, frame) ? next(item, current, frame) : undefined);
  if (!unwraps) return filter;
  return (item, current, frame) => {
    if (Array.isArray(item)) return runEach(item, filter, current, frame);
    return test(item, frame) ? next(item, current, frame) : undefined;
  };
}

function buildKeyValue({ slot, site }: KeyValue, next: Run, setting: Setting): Run {
  const keysOf = runtime[setting.plan.dialect.keyOrder];
  const fail = failAt(site, setting);
  return (item, current, frame) => {
    if (!isJsonObject(item)) return fail(runtime.NOT_AN_OBJECT, item, frame);
    const ids = (frame.kept[slot] ??= new Map()) as Map<object, number>;
    return runEach(runtime.pairsOf(item, keysOf, ids), next, current, frame);
  };
}

function buildConvert(step: Convert, next: Run, setting: Setting): Run {
  const convert = bindConvert(step);
  const fail = step.onFault === "fail" ? failAt(step.site, setting) : undefined;
  return (item, current, frame) => {
    const result = convert(item, frame.zone);
    return result instanceof Fault ? fail?.(result, item, frame) : next(result, current, frame);
  };
}
