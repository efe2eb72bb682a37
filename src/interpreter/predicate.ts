import type { Exists, Junction, Plan, Predicate } from "../plan/types.js";
import { not, type Truth } from "../runtime/truth.js";
import { buildExistence } from "./chain.js";
import type { Test } from "./frame.js";
import { buildItemTest } from "./item-tests.js";
import { buildShortcut, tryShortcut } from "./shortcut.js";

export function buildPredicate(predicate: Predicate, plan: Plan): Test {
  const general = buildGeneral(predicate, plan);
  const shortcut = buildShortcut(predicate, plan);
  if (!shortcut) return general;
  return (current, frame) => {
    const truth = tryShortcut(shortcut, current, frame.root, frame.config);
    return truth === undefined ? general(current, frame) : truth;
  };
}

/** The same without trying a shortcut first. */
export function buildGeneral(predicate: Predicate, plan: Plan): Test {
  switch (predicate.kind) {
    case "and":
    case "or":
      return buildJunction(predicate, plan);
    case "not": {
      const test = buildPredicate(predicate.operand, plan);
      return (current, frame) => not(test(current, frame));
    }
    case "unknown": {
      const test = buildPredicate(predicate.operand, plan);
      return (current, frame) => test(current, frame) === null;
    }
    case "exists":
      return buildExists(predicate, plan);
    case "compare":
    case "match":
    case "among":
      return buildItemTest(predicate, plan);
  }
}

function buildJunction({ kind, operands }: Junction, plan: Plan): Test {
  const tests = operands.map(operand => buildPredicate(operand, plan));
  const decisive = kind === "or";
  return (current, frame) => {
    let result: Truth = !decisive;
    for (let i = 0; i < tests.length; i++) {
      const truth = tests[i]!(current, frame);
      if (truth === decisive) return truth;
      if (truth === null) result = null;
    }
    return result;
  };
}

function buildExists({ chain, slot }: Exists, plan: Plan): Test {
  const find = buildExistence(chain, { plan, reports: false });
  const test: Test = (current, frame) => {
    const signal = find(current, frame);
    return signal === undefined ? false : signal;
  };
  if (slot === undefined) return test;
  return (current, frame) => {
    if (frame.kept[slot] === undefined) frame.kept[slot] = test(current, frame);
    return frame.kept[slot] as Truth;
  };
}
