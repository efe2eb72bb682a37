import type { Junction, Predicate, Route } from "../plan/types.js";
import { not, type Truth } from "../runtime/truth.js";
import { buildExistence } from "./chain.js";
import type { Test } from "./frame.js";
import { BuiltGuard } from "./guarded-test.js";
import { buildItemTest } from "./item-tests.js";

export function buildPredicate(predicate: Predicate, route: Route): Test {
  switch (predicate.kind) {
    case "and":
    case "or":
      return buildJunction(predicate, route);
    case "not": {
      const test = buildPredicate(predicate.operand, route);
      return (current, frame) => not(test(current, frame));
    }
    case "is": {
      const [test, value] = [buildPredicate(predicate.operand, route), predicate.value];
      return (current, frame) => test(current, frame) === value;
    }
    case "cached": {
      const [test, slot] = [buildPredicate(predicate.operand, route), predicate.cacheSlot];
      return (current, frame) => {
        if (frame.cache[slot] === undefined) frame.cache[slot] = test(current, frame);
        return frame.cache[slot] as Truth;
      };
    }
    case "guarded": {
      const [guard, fallback] = [new BuiltGuard(predicate, route), buildLater(predicate.fallback, route)];
      return (current, frame) => {
        const truth = guard.evaluate(current, frame);
        return truth === undefined ? fallback(current, frame) : truth;
      };
    }
    case "exists": {
      const find = buildExistence(predicate.chain, { route, reports: false });
      return (current, frame) => {
        const signal = find(current, frame);
        return signal === undefined ? false : signal;
      };
    }
    case "compare":
    case "match":
    case "among":
      return buildItemTest(predicate, route);
  }
}

/** Most fallbacks are never needed. */
export function buildLater(predicate: Predicate, route: Route): Test {
  let test: Test | undefined;
  return (current, frame) => (test ??= buildPredicate(predicate, route))(current, frame);
}

function buildJunction({ kind, operands }: Junction, route: Route): Test {
  const tests = operands.map(operand => buildPredicate(operand, route));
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
