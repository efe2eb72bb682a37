// The body of the function for a comparison, `starts with` or `like_regex` whose operands may have many items.
import type { ItemTest, Streaming } from "../src/plan/types.js";
import { emitChain, emitList } from "./chain.js";
import { call, either, js, type Code } from "./code.js";
import { branchesOf, choices } from "./native.js";
import { budget, forEachElement, matcher, variableValue, zone } from "./pieces.js";
import type { Scope, Sink } from "./scope.js";
import { declare, declareLet, returns, run, when, type Block } from "./statements.js";
import type { Unit } from "./unit.js";

/** The runtime's rule for the test, and its second argument if the test has no right side. */
function ruleOf(unit: Unit, test: ItemTest): { rule: Code; constant?: Code } {
  if (test.kind === "compare") {
    const rule = unit.runtime(test.relation);
    return { rule: test.usesZone ? unit.constant("compare", call(unit.runtime("acrossDates"), rule)) : rule };
  }
  return test.kind === "match"
    ? { rule: unit.runtime("matches"), constant: matcher(unit, test) }
    : { rule: unit.runtime("among"), constant: choices(unit, test) };
}

const usesZone = (test: ItemTest): boolean => test.kind === "compare" && test.usesZone;

function emitPairs(test: ItemTest, scope: Scope): Block {
  const { unit } = scope;
  const { rule, constant } = ruleOf(unit, test);
  const onFault = { failed: returns(null), reports: false };
  const left = emitList(test.left, scope, onFault);
  const right = test.kind === "compare" ? emitList(test.right, scope, onFault) : { code: [], items: js`[${constant}]` };
  const context = [unit.plan.lax, unit.site(test.site), usesZone(test) ? zone(unit) : undefined, ...budget(unit)];
  return [left.code, right.code, returns(call(unit.runtime("testPairs"), left.items, right.items, rule, ...context))];
}

/** The truth of the test for one pair of items. */
function pairTruth(unit: Unit, test: ItemTest, { cases }: Streaming, a: Code, b: Code): Code {
  const { rule, constant } = ruleOf(unit, test);
  const context = usesZone(test) ? [unit.site(test.site), zone(unit)] : [];
  return branchesOf(unit, test, cases, a, b).reduceRight(
    (otherwise, { fits, holds }) => either(fits, holds, otherwise),
    test.kind === "match" ? js`null` : call(rule, a, constant ?? b, ...context),
  );
}

function emitStreaming(test: ItemTest, streaming: Streaming, scope: Scope): Block {
  const { unit } = scope;
  const { lax } = unit.plan;
  const { ignoresUnknown, listsRight } = streaming;
  const { stopsEarly } = test.left;
  const onlyReturns = ignoresUnknown && stopsEarly;
  const stopped = stopsEarly && returns(lax || null);
  const judge = (a: Code, b: Code, stop: Block): Block => take(pairTruth(unit, test, streaming, a, b), stop);
  const take = (pair: Code, stop: Block): Block => {
    if (onlyReturns) return when(pair, stop);
    const join = run(js`truth = ${unit.runtime(lax ? "or" : "strictOr")}(truth, ${pair})`);
    return [join, stop && when(js`truth === ${lax || null}`, stop)];
  };

  const onFault = { failed: returns(ignoresUnknown ? false : null), reports: false };
  const list = test.kind === "compare" && listsRight ? emitList(test.right, scope, onFault) : undefined;
  const accept: Sink["accept"] = ({ code: a }, inner, stop = stopped) => {
    if (test.kind !== "compare") return judge(a, a, stop);
    if (list) return forEachElement(scope, list.items, b => judge(a, b, stop), "right");
    const pairs = emitChain(test.right, inner, { accept: b => judge(a, b.code, stop), ...onFault });
    if (streaming.looksUpIn === undefined) return pairs;
    const isListed = scope.names.next("isListed");
    const lookUp = call(unit.runtime("lookUp"), variableValue(unit, streaming.looksUpIn, true), a);
    return [declare(isListed, lookUp), when(js`${isListed} !== undefined`, take(isListed, stop), pairs)];
  };
  const exhausted = returns(onlyReturns ? false : ignoresUnknown ? js`truth === true` : js`truth`);
  const items = emitChain(test.left, scope, { accept, stopped, exhausted, ...onFault });
  return [!onlyReturns && declareLet(js`truth`, js`false`), list?.code, items, exhausted];
}

export const emitItemTest = (test: ItemTest, scope: Scope): Block =>
  test.streaming ? emitStreaming(test, test.streaming, scope) : emitPairs(test, scope);
