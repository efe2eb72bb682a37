// Comparisons, `starts with` and `like_regex`: predicates that test the items of their operands.
import { literalOf } from "../plan/parts.js";
import type { ItemTest, Plan, Route } from "../plan/types.js";
import type { Comparison } from "../runtime/compare.js";
import * as runtime from "../runtime/index.js";
import type { Truth } from "../runtime/truth.js";
import { buildChain, buildList } from "./chain.js";
import type { Run, Test } from "./frame.js";

/** The runtime's rule for a test, and its second argument if the path alone decides that. */
export function ruleOf(test: ItemTest, plan: Plan): { rule: Comparison; constant: unknown } {
  switch (test.kind) {
    case "compare":
      return {
        rule: test.usesZone ? runtime.acrossDates(runtime[test.relation]) : runtime[test.relation],
        constant: literalOf(test.right),
      };
    case "among":
      return { rule: runtime.among as Comparison, constant: new Set<unknown>(test.values) };
    case "match":
      return { rule: runtime.matches as Comparison, constant: (plan.regex ?? runtime.regex)(test.pattern, test.flags) };
  }
}

export function buildItemTest(test: ItemTest, route: Route): Test {
  const setting = { route, reports: false };
  const { lax } = route.plan;
  const { left, site, streaming } = test;
  const { rule, constant } = ruleOf(test, route.plan);
  const constants = [constant];
  const listRight =
    test.kind === "compare" && constant === undefined ? buildList(test.right, setting) : () => constants;

  if (!streaming) {
    const [listLeft, usesZone] = [buildList(left, setting), test.kind === "compare" && test.usesZone];
    return (current, frame) => {
      const lefts = listLeft(current, frame);
      const rights = lefts && listRight(current, frame);
      const zone = usesZone ? frame.zone : undefined;
      return lefts && rights && runtime.testPairs(lefts, rights, rule, lax, site, zone, frame.budget);
    };
  }

  const join = lax ? runtime.or : runtime.strictOr;
  const decisive = left.stopsEarly ? lax || null : undefined;
  const variable = route.plan.variables.indexOf(streaming.looksUpIn!);
  const testItem: Run = (item, _, frame) => {
    const found = variable < 0 ? undefined : runtime.lookUp(frame.variables[variable], item);
    if (found !== undefined) return (frame.truth = join(frame.truth, found)) === decisive || undefined;
    const rights = (frame.operand ??= listRight(null, frame)) as unknown[];
    for (let i = 0; i < rights.length; i++) {
      frame.truth = join(frame.truth, rule(item, rights[i], site, frame.zone));
      if (frame.truth === decisive) return true;
    }
    return undefined;
  };
  const start = buildChain(left, testItem, setting);
  return (current, frame) => {
    const { operand, truth } = frame;
    frame.operand = variable < 0 ? listRight(current, frame) : undefined;
    frame.truth = false;
    const result: Truth = frame.operand === null || start(current, frame) === null ? null : (frame.truth as Truth);
    frame.operand = operand;
    frame.truth = truth;
    return streaming.ignoresUnknown ? result === true : result;
  };
}
