// Chains: a head gives items and hands each to the closure for the rest.
import { cachedList } from "../plan/parts.js";
import type { Arithmetic, Chain, Head, List } from "../plan/types.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { failAt, runEach, type Frame, type Run, type Setting, type Signal, type Start } from "./frame.js";
import { buildPredicate } from "./predicate.js";
import { buildSteps } from "./steps.js";

export function buildChain(chain: Chain, sink: Run, setting: Setting): Start {
  return buildHead(chain.head, buildSteps(chain.steps, sink, setting), setting);
}

const push: Run = (item, _, frame) => void frame.items.push(item);

/** Adds a chain's items to `items`. */
export function buildCollect(
  chain: Chain,
  setting: Setting,
): (items: unknown[], current: unknown, frame: Frame) => Signal {
  const start = buildChain(chain, push, setting);
  return (items, current, frame) => {
    const outer = frame.items;
    frame.items = items;
    const signal = start(current, frame);
    frame.items = outer;
    return signal;
  };
}

/** All of a chain's items, or `null` after a fault. */
export function buildList(chain: Chain, setting: Setting): (current: unknown, frame: Frame) => unknown[] | null {
  const list = cachedList(chain);
  if (list) return buildListHead(list, setting);
  const collect = buildCollect(chain, setting);
  return (current, frame) => {
    const items: unknown[] = [];
    return collect(items, current, frame) === null ? null : items;
  };
}

export function buildListHead({ chain, cacheSlot }: List, setting: Setting): ReturnType<typeof buildList> {
  const list = buildList(chain, setting);
  if (cacheSlot === undefined) return list;
  return (current, frame) => {
    if (frame.cache[cacheSlot] === undefined) frame.cache[cacheSlot] = list(current, frame);
    return frame.cache[cacheSlot] as unknown[] | null;
  };
}

export const FAILED = Symbol("failed");

const keepOne: Run = (item, _, frame) => {
  frame.operand = frame.operand === undefined ? item : runtime.SEVERAL;
  return undefined;
};

/** A chain's only item; else `undefined`, `SEVERAL` or `FAILED`. */
export function buildSingle(chain: Chain, setting: Setting): (current: unknown, frame: Frame) => unknown {
  const start = buildChain(chain, keepOne, setting);
  return (current, frame) => {
    const outer = frame.operand;
    frame.operand = undefined;
    const item = start(current, frame) === null ? FAILED : frame.operand;
    frame.operand = outer;
    return item;
  };
}

/** Whether a chain has an item, as `true`, `undefined` or, after a fault, `null`. Strict mode must see every fault. */
export function buildExistence(chain: Chain, setting: Setting): Start {
  if (setting.route.plan.lax || chain.stopsEarly) return buildChain(chain, () => true, setting);
  const single = buildSingle(chain, setting);
  return (current, frame) => {
    const item = single(current, frame);
    return item === FAILED ? null : item !== undefined || undefined;
  };
}

function buildHead(head: Head, next: Run, setting: Setting): Start {
  switch (head.kind) {
    case "root":
      return (current, frame) => next(frame.root, current, frame);
    case "current":
      return (current, frame) => next(current, current, frame);
    case "last":
      return (current, frame) => next(frame.last, current, frame);
    case "literal":
      return (current, frame) => next(head.value, current, frame);
    case "variable": {
      const index = setting.route.plan.variables.indexOf(head.name);
      if (setting.route.trustsConfig)
        return (current, frame) => next(runtime.listed(frame.variables[index], frame.budget), current, frame);
      return (current, frame) =>
        next(runtime.variable(frame.config, head.name, head.site, frame.budget), current, frame);
    }
    case "truth": {
      const test = buildPredicate(head.predicate, setting.route);
      return (current, frame) => next(test(current, frame), current, frame);
    }
    case "list": {
      const list = buildListHead(head, setting);
      return (current, frame) => {
        const items = list(current, frame);
        return items === null ? null : runEach(items, next, current, frame);
      };
    }
    case "gathered": {
      const list = buildList(head.chain, setting);
      return (current, frame) => {
        const items = list(current, frame);
        return items && (items.length > 0 || head.allowsEmpty ? next(items, current, frame) : undefined);
      };
    }
    case "arithmetic":
      return buildArithmetic(head, next, setting);
  }
}

function buildArithmetic(head: Arithmetic, next: Run, setting: Setting): Start {
  const calculate = runtime[setting.route.plan.dialect.arithmetic];
  const first = buildSingle(head.first, setting);
  const badFirst = failAt(head.first.site, setting);
  const operations = head.operations.map(({ operator, operand, site }) => ({
    operator,
    site,
    operand: buildSingle(operand, setting),
    badOperand: failAt(operand.site, setting),
    fail: failAt(site, setting),
  }));
  return (current, frame) => {
    let left = first(current, frame);
    if (left === FAILED) return null;
    for (const { operator, site, operand, badOperand, fail } of operations) {
      // Both sides are evaluated before either is checked.
      const right = operand(current, frame);
      if (right === FAILED) return null;
      if (!runtime.isOperand(left)) return badFirst(runtime.NOT_ONE_NUMBER, left, frame);
      if (!runtime.isOperand(right)) return badOperand(runtime.NOT_ONE_NUMBER, right, frame);
      left = calculate(operator, left, right);
      if (left instanceof Fault) return fail(left, right, frame);
      if (frame.budget) runtime.spend(frame.budget, left, site);
    }
    return next(left, current, frame);
  };
}
