// The body of the function for a comparison, `starts with` or `like_regex` whose operands may have many items.
import { has, isQuiet, typeOfItems } from "../src/plan/parts.js";
import { Effect, type Chain, type ItemTest, type RuntimeName } from "../src/plan/types.js";
import { emitChain, emitList, emitSingle, unkept } from "./chain.js";
import { commas, js, type Code } from "./code.js";
import { matcher, nativeTests, valueSet } from "./native.js";
import { budget, config, zone, type Item, type Scope } from "./scope.js";
import type { Unit } from "./unit.js";

const UNKNOWN = { failed: js`return null;`, reports: false };

/** The runtime's rule for the test, and its second argument if that is fixed. */
function ruleOf(unit: Unit, test: ItemTest): { rule: RuntimeName; fixed?: Code } {
  if (test.kind === "compare") return { rule: test.relation };
  return test.kind === "match"
    ? { rule: "matches", fixed: matcher(unit, test) }
    : { rule: "among", fixed: valueSet(unit, test) };
}

/** The truth of the test for one pair of items. */
function pairTruth(unit: Unit, test: ItemTest, a: Code, b: Code): Code {
  const { rule, fixed } = ruleOf(unit, test);
  const mayBeDate = ({ head, steps }: Chain): boolean => (typeOfItems(head, steps) ?? "datetime") === "datetime";
  const zoned = test.kind === "compare" && mayBeDate(test.left) && mayBeDate(test.right);
  const context = zoned ? [unit.site(test.site), zone(unit)] : [];
  const general = test.kind === "match" ? js`null` : js`${unit.runtime(rule)}(${commas([a, fixed ?? b, ...context])})`;
  return nativeTests(unit, test, a, b, false).reduceRight(
    (otherwise, { guard, holds }) => js`${guard} ? ${holds} : ${otherwise}`,
    general,
  );
}

/** The general route: both sides in full, left first, and then the pairs. */
function withLists(test: ItemTest, scope: Scope): Code {
  const { unit } = scope;
  const { rule, fixed } = ruleOf(unit, test);
  const left = emitList(test.left, scope, UNKNOWN);
  const right =
    test.kind === "compare" ? emitList(test.right, scope, UNKNOWN) : { code: undefined, items: js`[${fixed}]` };
  const args = [
    left.items,
    right.items,
    unit.runtime(rule),
    unit.plan.lax,
    unit.site(test.site),
    zone(unit),
    budget(unit),
  ];
  return js`${[left.code, right.code, js`return ${unit.runtime("testPairs")}(${commas(args)});`]}`;
}

/** Tests the pairs as `outer` finds its items, with no list. `pairs` writes the code for one such item. */
function streamed(
  test: ItemTest,
  outer: Chain,
  scope: Scope,
  pairs: (item: Code, judge: (a: Code, b: Code) => Code) => Code,
): Code {
  const { unit } = scope;
  const { lax } = unit.plan;
  const judge = (a: Code, b: Code): Code => {
    const pair = pairTruth(unit, test, a, b);
    // A later fault would make the whole test unknown, so a chain that can fail runs to its end.
    if (!isQuiet(outer, scope.fast)) return js`truth = ${unit.runtime(lax ? "or" : "strictOr")}(truth, ${pair});`;
    const result = unit.name("pair");
    return js`const ${result} = ${pair};
      if (${result} === ${lax ? true : null}) return ${result};
      if (${result} !== false) truth = ${result};`;
  };
  const accept = ({ code }: Item): Code => pairs(code, judge);
  return js`let truth = false;
    ${emitChain(outer, scope, { accept, exhausted: js`return truth;`, ...UNKNOWN })}
    return truth;`;
}

const isSingle = ({ head, steps }: Chain): boolean =>
  head.kind !== "list" && steps.every(({ kind }) => kind === "member" || kind === "convert" || kind === "filter");

export function emitItemTest(test: ItemTest, scope: Scope): Code {
  const { unit } = scope;
  if (has(test, Effect.Throws)) return withLists(test, scope);
  const left = unkept(test.left, scope);
  if (test.kind !== "compare") return streamed(test, left, scope, (a, judge) => judge(a, js``));
  const right = unkept(test.right, scope);

  // A missing variable on the right is an error even when the left has no item, but not when the left fails.
  const { head, steps } = right;
  const risksVariable = !scope.fast && has(right, Effect.Variable);
  const checksFirst =
    head.kind === "variable" &&
    steps.every(({ kind }) => kind !== "index") &&
    !has(left, Effect.Fails | Effect.Variable);
  if (!has(right, Effect.Fails | Effect.Costly) && (!risksVariable || checksFirst)) {
    const check = risksVariable && head.kind === "variable" ? head : undefined;
    const pairs = streamed(test, left, scope, (a, judge) =>
      emitChain(right, scope, { accept: b => judge(a, b.code), ...UNKNOWN }),
    );
    return js`${check && js`${unit.runtime("variable")}(${config(unit)}, ${check.name}, ${unit.site(check.site)});`}
      ${pairs}`;
  }
  if (!isSingle(left)) return withLists(test, scope);
  const single = emitSingle(left, scope, UNKNOWN);
  const pairs = streamed(
    test,
    right,
    scope,
    (b, judge) => js`if (${single.item} !== undefined) {
      ${judge(single.item, b)}
    }`,
  );
  return js`${[single.code, pairs]}`;
}
