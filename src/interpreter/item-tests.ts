// Comparisons, `starts with` and `like_regex`: predicates that test the items of their operands.
import { comparesDates, has, isQuiet, listSide, literalOf } from "../plan/parts.js";
import { Effect, type Chain, type Compare, type ItemTest, type Plan } from "../plan/types.js";
import type { Comparison } from "../runtime/compare.js";
import * as runtime from "../runtime/index.js";
import type { Truth } from "../runtime/truth.js";
import { buildChain, buildList, FAILED } from "./chain.js";
import { buildDirect, buildKey, DECLINED, isItem, type Direct } from "./direct.js";
import type { Frame, Run, Setting, Test } from "./frame.js";

/** A test of one item, and what it is tested against: a chain's items, or one constant. */
export function partsOf(test: ItemTest, plan: Plan): { relation: Comparison; right?: Chain; constant?: unknown } {
  switch (test.kind) {
    case "compare": {
      const constant = literalOf(test.right);
      return { relation: runtime[test.relation], ...(constant === undefined ? { right: test.right } : { constant }) };
    }
    case "among":
      return { relation: runtime.among as Comparison, constant: new Set<unknown>(test.values) };
    case "match":
      return {
        relation: runtime.matches as Comparison,
        constant: (plan.regex ?? runtime.regex)(test.pattern, test.flags),
      };
  }
}

/** Tests each item of a chain against one other item as the chain runs, keeping no list. */
function buildStream(
  chain: Chain,
  test: (item: unknown, other: unknown, frame: Frame) => Truth,
  setting: Setting,
): (other: unknown, current: unknown, frame: Frame) => Truth {
  const { lax } = setting.plan;
  const join = lax ? runtime.or : runtime.strictOr;
  const decisive = !isQuiet(chain) ? undefined : lax ? true : null;
  const sink: Run = (item, _, frame) => {
    frame.truth = join(frame.truth, test(item, frame.operand, frame));
    return frame.truth === decisive || undefined;
  };
  const start = buildChain(chain, sink, setting);
  return (other, current, frame) => {
    const { operand, truth } = frame;
    frame.operand = other;
    frame.truth = false;
    const result = start(current, frame) === null ? null : frame.truth;
    frame.operand = operand;
    frame.truth = truth;
    return result;
  };
}

/** Builds on first use. Each route holds its own closures for the operands, and nesting would multiply them. */
function lazy<T>(build: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= build());
}

export function buildItemTest(test: ItemTest, plan: Plan): Test {
  const setting: Setting = { plan, reports: false };
  const { left, site } = test;
  const { relation, right, constant } = partsOf(test, plan);

  const lists = lazy(() => [buildList(left, setting), right ? buildList(right, setting) : () => [constant]] as const);
  const general: Test = (current, frame) => {
    const [lefts, rights] = lists();
    const a = lefts(current, frame);
    const b = a && rights(current, frame);
    return a && b && runtime.testPairs(a, b, relation, plan.lax, site, frame.zone, frame.budget);
  };
  if (has(test, Effect.Throws)) return withKeys(test, plan, general);

  const eachLeft = lazy(() => buildStream(left, (a, b, frame) => relation(a, b, site, frame.zone), setting));
  const decline: Direct = () => DECLINED;
  const readLeft = buildDirect(left, plan) ?? decline;
  if (!right) {
    return (current, frame) => {
      const a = readLeft(current, frame);
      if (isItem(a)) return relation(a, constant, site, frame.zone);
      return a === DECLINED ? eachLeft()(constant, current, frame) : a === undefined ? false : null;
    };
  }

  const eachRight = lazy(() => buildStream(right, (b, a, frame) => relation(a, b, site, frame.zone), setting));
  const readRight = buildDirect(right, plan) ?? decline;
  const direct: Test = (current, frame) => {
    const a = readLeft(current, frame);
    if (a === FAILED) return null;
    const b = readRight(current, frame);
    if (a === DECLINED) return isItem(b) ? eachLeft()(b, current, frame) : general(current, frame);
    if (b === DECLINED) return isItem(a) ? eachRight()(a, current, frame) : general(current, frame);
    if (b === FAILED) return null;
    return a !== undefined && b !== undefined && relation(a, b, site, frame.zone);
  };
  return withKeys(test, plan, withList(test, plan, readLeft, direct));
}

/** Looks an item up in a list without running the list as a chain. */
function withList(test: ItemTest, plan: Plan, readItem: Direct, otherwise: Test): Test {
  const list = listSide(test);
  const readList = list && buildDirect(list, plan);
  if (!readList) return otherwise;
  return (current, frame) =>
    runtime.listHas(readList(current, frame), readItem(current, frame)) ?? otherwise(current, frame);
}

/** Compares ISO dates by their keys where both sides have one. */
function withKeys(test: ItemTest, plan: Plan, otherwise: Test): Test {
  if (!comparesDates(test)) return otherwise;
  const { left, right, relation, site }: Compare = test;
  const [leftKey, rightKey] = [buildKey(left, plan), buildKey(right, plan)];
  if (!leftKey || !rightKey) return otherwise;
  const compare = runtime[relation];
  return (current, frame) => {
    const a = leftKey(current, frame);
    const b = rightKey(current, frame);
    return a * b > 0 ? compare(a, b, site, undefined) : otherwise(current, frame);
  };
}
