// One closure for each step, holding the closure for the steps after it.
import { bindConvert } from "../plan/bind.js";
import type { Convert, Filter, KeyValue, Member, Step, Wildcard } from "../plan/types.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { isJsonObject, isObject, member } from "../runtime/items.js";
import { runEach } from "./chain.js";
import { buildDescend } from "./descend.js";
import { failAt, type Fail, type Run, type Setting } from "./frame.js";
import { buildPredicate } from "./predicate.js";
import { buildIndex } from "./subscripts.js";

export function buildSteps(steps: readonly Step[], sink: Run, setting: Setting): Run {
  let run = sink;
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i]!;
    // The commonest pairs share a closure, which saves a call per item.
    const fuses = (step.kind === "member" || step.kind === "filter") && steps[i - 1]?.kind === "unwrap";
    run = fuses ? buildUnwrapping(step, run, setting) : buildStep(step, run, setting);
    if (fuses) i--;
  }
  return run;
}

function buildStep(step: Step, next: Run, setting: Setting): Run {
  switch (step.kind) {
    case "unwrap":
      return (item, current, frame) =>
        Array.isArray(item) ? runEach(item, next, current, frame) : next(item, current, frame);
    case "member":
      return buildMember(step, next, setting, false);
    case "members":
      return buildMembers(step, next, setting);
    case "elements": {
      const miss = missAt(step, setting);
      return (item, current, frame) =>
        Array.isArray(item) ? runEach(item, next, current, frame) : miss?.(runtime.NOT_AN_ARRAY, item, frame);
    }
    case "index":
      return buildIndex(step, next, setting);
    case "descend":
      return buildDescend(step, next, setting);
    case "filter":
      return buildFilter(step, next, setting, false);
    case "keyvalue":
      return buildKeyValue(step, next, setting);
    case "convert":
      return buildConvert(step, next, setting);
    case "spend":
      return (item, current, frame) => {
        runtime.spend(frame.budget!, item, step.site);
        return next(item, current, frame);
      };
  }
}

const buildUnwrapping = (step: Member | Filter, next: Run, setting: Setting): Run =>
  step.kind === "member" ? buildMember(step, next, setting, true) : buildFilter(step, next, setting, true);

/** What an item of the wrong shape does: nothing, unless the step is strict. */
export const missAt = ({ strict, site }: Pick<Member, "strict" | "site">, setting: Setting): Fail | undefined =>
  strict ? failAt(site, setting) : undefined;

function buildMember(step: Member, next: Run, setting: Setting, unwraps: boolean): Run {
  const { key } = step;
  const miss = missAt(step, setting);
  const inElement = unwraps ? buildMember(step, next, setting, false) : undefined;
  return (item, current, frame) => {
    const value = isObject(item) ? member(item, key) : undefined;
    if (value !== undefined) return next(value, current, frame);
    if (inElement && Array.isArray(item)) return runEach(item, inElement, current, frame);
    return miss?.(runtime.NO_MEMBER, item, frame);
  };
}

function buildMembers(step: Wildcard, next: Run, setting: Setting): Run {
  const keysOf = runtime[setting.plan.dialect.keyOrder];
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
