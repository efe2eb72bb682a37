// Chains: the code for a head, around the code for its steps.
import { cachedList, literalOf } from "../src/plan/parts.js";
import type { Arithmetic, Chain, List } from "../src/plan/types.js";
import { allOf, call, either, js, type Code } from "./code.js";
import { ARITHMETIC, isNativeNumber } from "./native.js";
import { budget, cached, fail, forEachElement, isFault, literal, spend, variableValue } from "./pieces.js";
import { truthOf } from "./predicate.js";
import { completed, outline, type Item, type Scope, type Sink } from "./scope.js";
import { braces, breakOut, CONTINUE, declare, declareLet, returns, run, when, type Block } from "./statements.js";
import { emitSteps } from "./steps.js";

/** Chains nest in one function only this deep, since a JavaScript parser has a stack too. */
const MAX_DEPTH = 4;

type OnFault = Pick<Sink, "failed" | "reports">;

export function emitChain(chain: Chain, outer: Scope, given: Sink): Block {
  const sink = completed(given);
  const scope = { ...outer, depth: outer.depth + 1 };
  if (outer.depth > MAX_DEPTH && chain.size > 2) {
    const { code, items } = emitList(chain, scope, sink);
    return [code, forEachElement(scope, items, code => sink.accept({ code }, scope), "listed")];
  }
  let label: Code | undefined;
  const skip = (): Block => sink.exhausted ?? breakOut((label ??= scope.names.next("chain")));
  const body = emitHead(chain, scope, sink, (item, inLoop) =>
    emitSteps(chain.steps, item, scope, sink, inLoop ? () => CONTINUE : skip),
  );
  return label ? braces(js`${label}:`, body) : body;
}

/** The statements that return all of a chain's items in an array, or `null` after a fault. */
export function emitItems(chain: Chain, scope: Scope, reports: boolean): Block {
  const [items, exhausted] = [js`items`, returns(js`items`)];
  const accept = ({ code }: Item): Block => run(js`items.push(${code})`);
  const sink: Sink = { accept, pushesTo: items, exhausted, failed: returns(null), reports };
  return [declare(items, js`[]`), emitChain(chain, scope, sink), exhausted];
}

/** The same as an expression. */
export function listedItems({ chain, cacheSlot }: List, scope: Scope, reports: boolean): Code {
  const write = (inner: Scope): Block => emitItems(chain, inner, reports);
  const items = outline(chain, scope, { role: "itemsOf", reports, isGeneral: true, write })(scope);
  return cacheSlot === undefined ? items : cached(cacheSlot, items);
}

function emitListed(list: List, scope: Scope, { failed, reports }: OnFault): { code: Block; items: Code } {
  const items = scope.names.next("list");
  return { items, code: [declare(items, listedItems(list, scope, reports)), when(js`${items} === null`, failed)] };
}

/** All of a chain's items in a variable. */
export const emitList = (chain: Chain, scope: Scope, onFault: OnFault): { code: Block; items: Code } =>
  emitListed(cachedList(chain) ?? { kind: "list", chain, cacheSlot: undefined }, scope, onFault);

/** A chain's only item in a variable, which otherwise holds `undefined` or `SEVERAL`. */
export function emitSingle(chain: Chain, scope: Scope, { failed, reports }: OnFault): { code: Block; item: Code } {
  const { unit } = scope;
  const item = scope.names.next("operand");
  const value = literalOf(chain);
  if (value !== undefined) return { item, code: declareLet(item, literal(unit, value)) };
  const accept = ({ code }: Item): Block =>
    run(js`${item} = ${either(js`${item} === undefined`, code, unit.runtime("SEVERAL"))}`);
  return { item, code: [declareLet(item), emitChain(chain, scope, { accept, failed, reports })] };
}

/** The statements that find whether a chain has an item, and return. Strict mode must see every fault. */
export function emitExistence(chain: Chain, scope: Scope, onFault: OnFault): Block {
  if (scope.unit.plan.lax || chain.stopsEarly) {
    const stopped = returns(true);
    const sink: Sink = { accept: () => stopped, stopped, exhausted: returns(false), ...onFault };
    return [emitChain(chain, scope, sink), sink.exhausted];
  }
  const sink: Sink = { accept: () => run(js`found = true`), exhausted: returns(js`found`), ...onFault };
  return [declareLet(js`found`, js`false`), emitChain(chain, scope, sink), sink.exhausted];
}

function emitHead(
  { head, steps }: Chain,
  scope: Scope,
  sink: Sink,
  next: (item: Item, inLoop?: boolean) => Block,
): Block {
  const { unit } = scope;
  const bind = (role: string, value: Code): Block => {
    const code = scope.names.next(role);
    return [declare(code, value), next({ code })];
  };
  switch (head.kind) {
    case "root":
      return next({ code: js`doc` });
    case "current":
      return next(scope.current);
    case "last":
      return next({ code: scope.last });
    case "literal":
      return steps.length > 0 ? bind("literal", literal(unit, head.value)) : next({ code: literal(unit, head.value) });
    case "variable":
      if (scope.route.trustsConfig) return bind("argument", variableValue(unit, head.name));
      return bind(
        "argument",
        call(unit.runtime("variable"), js`config`, head.name, unit.site(head.site), ...budget(unit)),
      );
    case "truth":
      return bind("answer", truthOf(head.predicate, scope));
    case "list": {
      const { code, items } = emitListed(head, scope, sink);
      return [code, forEachElement(scope, items, code => next({ code }, true), "listed")];
    }
    case "gathered": {
      const { code, items } = emitList(head.chain, scope, sink);
      const rest = next({ code: items });
      return [code, head.allowsEmpty ? rest : when(js`${items}.length > 0`, rest)];
    }
    case "arithmetic": {
      const { code, item } = emitArithmetic(head, scope, sink);
      return [code, next({ code: item })];
    }
  }
}

function emitArithmetic(head: Arithmetic, scope: Scope, sink: Sink): { code: Block; item: Code } {
  const { unit } = scope;
  const { code, item: result } = emitSingle(head.first, scope, sink);
  const check = (item: Code, { site }: Chain): Block =>
    when(
      js`!${unit.runtime("isOperand")}(${item})`,
      fail(unit, sink, () => unit.runtime("NOT_ONE_NUMBER"), site, item),
    );
  const operations = head.operations.map(({ operator, operand, site }, i): Block => {
    // Both sides are evaluated before either is checked.
    const right = emitSingle(operand, scope, sink);
    const general = [
      i === 0 && check(result, head.first),
      check(right.item, operand),
      run(js`${result} = ${unit.runtime(unit.plan.dialect.arithmetic)}(${operator}, ${result}, ${right.item})`),
      when(
        isFault(unit, result),
        fail(unit, sink, () => result, site, right.item),
      ),
    ];
    const native = ARITHMETIC[operator](result, right.item);
    const isNative = allOf(...[result, right.item, native].map(value => isNativeNumber(unit, value)));
    // Adding zero turns -0 into 0.
    const applied = unit.plan.dialect.native.operators.includes(operator)
      ? when(isNative, run(js`${result} = ${native} + 0`), general)
      : general;
    return [right.code, applied, spend(unit, "spend", result, site)];
  });
  return { item: result, code: [code, operations] };
}
