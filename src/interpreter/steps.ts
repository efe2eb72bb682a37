// One closure for each step, holding the closure for the steps after it.
import { bindConvert } from "../plan/bind.js";
import type {
  Convert,
  Filter,
  FunctionCall,
  KeyValue,
  Locate,
  Member,
  Members,
  NameList,
  Spend,
  Step,
} from "../plan/types.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { isJsonObject, isObject, member } from "../runtime/items.js";
import { buildSingle } from "./chain.js";
import { buildDescend } from "./descend.js";
import { failAt, missAt, runEach, type Frame, type Run, type Setting, type Signal } from "./frame.js";
import { buildPredicate } from "./predicate.js";
import { buildIndex } from "./subscripts.js";

/** Steps that share a closure, which saves calls. `unwraps` stands for an unwrapping before each of them. */
interface StepGroup {
  readonly steps: [Step, ...Step[]];
  readonly unwraps: boolean;
}

/** Puts a member or a filter together with the unwrapping before it, and a run of members together. */
function grouped(steps: readonly Step[]): StepGroup[] {
  const groups: StepGroup[] = [];
  steps.forEach((step, i) => {
    const takesUnwrap = (next: Step | undefined): boolean => next?.kind === "member" || next?.kind === "filter";
    if (step.kind === "unwrap" && takesUnwrap(steps[i + 1])) return;
    const unwraps = takesUnwrap(step) && steps[i - 1]?.kind === "unwrap";
    const last = groups.at(-1);
    if (step.kind === "member" && last?.steps[0].kind === "member" && last.unwraps === unwraps) last.steps.push(step);
    else groups.push({ steps: [step], unwraps });
  });
  return groups;
}

export const buildSteps = (steps: readonly Step[], sink: Run, setting: Setting): Run =>
  grouped(steps).reduceRight((next, group) => buildGroup(group, next, setting), sink);

function buildGroup({ steps, unwraps }: StepGroup, next: Run, setting: Setting): Run {
  const [step] = steps;
  switch (step.kind) {
    case "member":
      return buildMembers(steps as Member[], unwraps, next, setting);
    case "filter":
      return buildFilter(step, unwraps, next, setting);
    case "unwrap":
      return (item, current, frame) =>
        Array.isArray(item) ? runEach(item, next, current, frame) : next(item, current, frame);
    case "names":
      return buildNameList(step, next, setting);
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
    case "call":
      return buildCall(step, next, setting);
    case "spend":
      return buildSpend(step, next, setting);
    case "locate":
      return buildLocate(step, next);
    case "found":
      return (_, current, frame) => next(frame.place, current, frame);
  }
}

function buildLocate({ call, name }: Locate, next: Run): Run {
  const move: typeof runtime.innerPlace = runtime[call];
  return (item, current, frame, key) => {
    const from = frame.place;
    frame.place = move(from, item, name ?? key);
    const signal = next(item, current, frame);
    frame.place = from;
    return signal;
  };
}

function buildSpend({ call, site, price }: Spend, next: Run, { route }: Setting): Run {
  const priceOf = typeof price === "object" ? bindConvert(price, route.plan.regex) : () => price;
  return (item, current, frame) => {
    if (call === "spendOne") runtime.spendOne(frame.budget!, site);
    else if (call === "spendSteps") runtime.spendSteps(frame.budget!, priceOf(item, frame.zone) as number, site);
    else runtime[call](frame.budget!, item, site);
    return next(item, current, frame);
  };
}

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

function buildNameList(step: NameList, next: Run, setting: Setting): Run {
  const miss = missAt(step, setting);
  return (item, current, frame) => {
    if (!isObject(item)) return miss?.(runtime.NO_LISTED_MEMBER, item, frame);
    for (const key of step.keys) {
      const value = member(item, key);
      const signal =
        value === undefined ? miss?.(runtime.NO_LISTED_MEMBER, item, frame) : next(value, current, frame, key);
      if (signal !== undefined) return signal;
    }
    return undefined;
  };
}

function buildWildcard(step: Members, next: Run, setting: Setting): Run {
  const keysOf = runtime[step.keyOrder];
  const miss = missAt(step, setting);
  return (item, current, frame) => {
    if (!isJsonObject(item)) return miss?.(runtime.NOT_AN_OBJECT, item, frame);
    for (const key of keysOf(item)) {
      const value = item[key];
      const signal = value === undefined ? undefined : next(value, current, frame, key);
      if (signal !== undefined) return signal;
    }
    return undefined;
  };
}

function buildFilter({ predicate }: Filter, unwraps: boolean, next: Run, { route }: Setting): Run {
  const holds = buildPredicate(predicate, route);
  const filter =
    (inElement: Run | undefined): Run =>
    (item, current, frame) => {
      if (inElement && Array.isArray(item)) return runEach(item, inElement, current, frame);
      return holds(item, frame) ? next(item, current, frame) : undefined;
    };
  return filter(unwraps ? filter(undefined) : undefined);
}

function buildKeyValue({ cacheSlot, site }: KeyValue, next: Run, setting: Setting): Run {
  const keysOf = runtime[setting.route.plan.dialect.keyOrder];
  const fail = failAt(site, setting);
  return (item, current, frame) => {
    if (!isJsonObject(item)) return fail(runtime.NOT_AN_OBJECT, item, frame);
    const ids = (frame.cache[cacheSlot] ??= new Map()) as Map<object, number>;
    return runEach(runtime.pairsOf(item, keysOf, ids), next, current, frame);
  };
}

function buildCall({ name, args, site }: FunctionCall, next: Run, setting: Setting): Run {
  const method = setting.route.plan.functions![name] as (...args: unknown[]) => unknown;
  const operands = args.map(arg => buildSingle(arg, setting));
  const fail = failAt(site, setting);
  return (item, current, frame) => {
    const values = [item, ...operands.map(operand => operand(current, frame))];
    let result: unknown;
    try {
      result = runtime.fromFunction(method(...values.map(runtime.toArgument)));
    } catch (error) {
      result = runtime.faultOf(error);
    }
    if (result === undefined) return undefined;
    return result instanceof Fault ? fail(result, item, frame) : next(result, current, frame);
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
