// Chains: the code for a head, around the code for its steps.
import { isQuiet, keptList } from "../src/plan/parts.js";
import type { Arithmetic, Chain, Head, List } from "../src/plan/types.js";
import { js, type Code } from "./code.js";
import { truthOf } from "./predicate.js";
import { canProbe, probeInto } from "./probe.js";
import {
  config,
  doc,
  fail,
  forEachElement,
  kept,
  literal,
  outline,
  spend,
  variableInput,
  type Item,
  type Scope,
  type Sink,
} from "./scope.js";
import { emitSteps } from "./steps.js";

/** Chains nest in one function only this deep, since a JavaScript parser has a stack too. */
const MAX_DEPTH = 4;

/** Writes the steps for an item; `skip` is the statement that gives up on it. */
type Continue = (item: Item, scope: Scope, skip: () => Code) => Code;

export function emitChain(whole: Chain, outer: Scope, sink: Sink): Code {
  const { unit } = outer;
  const chain = unkept(whole, outer);
  const scope = { ...outer, depth: outer.depth + 1 };
  if (outer.depth > MAX_DEPTH && chain.size > 2) {
    const { code, items } = collectElsewhere(chain, scope, sink);
    return js`${code}
      ${forEachElement(unit, items, code => sink.accept({ code }, { ...scope, repeated: true }))}`;
  }
  return withSkip(scope, sink.exhausted, skip =>
    emitHead(chain, scope, sink, skip, (item, inner, skip) => emitSteps(chain.steps, item, inner, sink, skip)),
  );
}

/** Provides a statement that jumps to the end of the code written, labelling a block only if it is used. */
function withSkip({ unit }: Scope, given: Code | undefined, write: (skip: () => Code) => Code): Code {
  let label: Code | undefined;
  const body = write(() => given ?? js`break ${(label ??= unit.name("chain"))};`);
  return label
    ? js`${label}: {
        ${body}
      }`
    : body;
}

/** An invariant operand that is only a few loads is cheaper to read again than to keep in a list. */
export function unkept(chain: Chain, scope: Scope): Chain {
  const inner = keptList(chain)?.chain;
  return inner && canProbe(inner, scope) ? inner : chain;
}

type OnFault = Pick<Sink, "failed" | "reports">;

/** Runs a chain to its end in a function of its own; with a slot, only once per call. */
function collectElsewhere(chain: Chain, scope: Scope, sink: OnFault, slot?: number): { code: Code; items: Code } {
  const { unit } = scope;
  const collect = unit.once(chain, `collect ${scope.fast} ${sink.reports}`, () =>
    outline("collect", chain, scope, [], inner => {
      const into: Sink = {
        accept: ({ code }) => js`items.push(${code});`,
        wants: { pushedTo: js`items` },
        exhausted: js`return items;`,
        failed: js`return null;`,
        reports: sink.reports,
      };
      return js`const items = [];
        ${emitChain(chain, inner, into)}
        return items;`;
    }),
  );
  const items = unit.name("items");
  const memo = slot === undefined ? undefined : kept(unit, slot);
  const value = memo ? js`${memo} === undefined ? (${memo} = ${collect(scope)}) : ${memo}` : collect(scope);
  return {
    items,
    code: js`const ${items} = ${value};
      if (${items} === null) ${sink.failed}`,
  };
}

/** All of a chain's items in an array. */
export function emitList(whole: Chain, scope: Scope, sink: OnFault): { code: Code; items: Code } {
  const chain = unkept(whole, scope);
  const list = keptList(chain);
  return collectElsewhere(list?.chain ?? chain, scope, sink, list?.slot);
}

/** A chain's only item in a variable, which otherwise holds `undefined` or `SEVERAL`. */
export function emitSingle(chain: Chain, scope: Scope, { failed, reports }: OnFault): { code: Code; item: Code } {
  const { unit } = scope;
  const item = unit.name("operand");
  const accept = ({ code }: Item): Code => js`${item} = ${item} === undefined ? ${code} : ${unit.runtime("SEVERAL")};`;
  return {
    item,
    code: js`let ${item};
      ${emitChain(chain, scope, { accept, failed, reports })}`,
  };
}

/** The statements that find whether a chain has an item, and return. Strict mode must see every fault. */
export function emitExistence(chain: Chain, scope: Scope, { failed, reports }: OnFault): Code {
  if (scope.unit.plan.lax || isQuiet(chain, scope.fast)) {
    const sink: Sink = { accept: () => js`return true;`, wants: "any", exhausted: js`return false;`, failed, reports };
    return js`${emitChain(chain, scope, sink)}
      return false;`;
  }
  const found = scope.unit.name("found");
  return js`let ${found} = false;
    ${emitChain(chain, scope, { accept: () => js`${found} = true;`, exhausted: js`return ${found};`, failed, reports })}
    return ${found};`;
}

/** The heads that are one item and need no statement. */
export function plainHead(head: Head, scope: Scope): Item | undefined {
  const { unit } = scope;
  if (head.kind === "root") return { code: doc(unit) };
  if (head.kind === "current") return scope.current;
  if (head.kind === "last") return { code: scope.last! };
  if (head.kind === "literal") return { code: literal(unit, head.value) };
  return head.kind === "variable" && scope.fast ? { code: variableInput(unit, head.name) } : undefined;
}

function emitHead(chain: Chain, scope: Scope, sink: Sink, skip: () => Code, next: Continue): Code {
  const { unit } = scope;
  const { head } = chain;
  const bind = (value: Code): Code => {
    const code = unit.name("v");
    return js`const ${code} = ${value};
      ${next({ code }, scope, skip)}`;
  };
  const plain = plainHead(head, scope);
  if (plain) return head.kind === "literal" && chain.steps.length > 0 ? bind(plain.code) : next(plain, scope, skip);
  switch (head.kind) {
    case "variable":
      return bind(js`${unit.runtime("variable")}(${config(unit)}, ${head.name}, ${unit.site(head.site)})`);
    case "truth": {
      const { code, value } = truthOf(head.predicate, scope);
      return js`${code}
        ${bind(value)}`;
    }
    case "list":
      return emitListHead(head, scope, sink, next);
    default: {
      const { code, item } = emitArithmetic(head as Arithmetic, chain, scope, sink);
      return js`${code}
        ${next({ code: item }, scope, skip)}`;
    }
  }
}

function emitListHead({ chain, slot }: List, scope: Scope, sink: Sink, next: Continue): Code {
  const inner = { ...scope, repeated: true };
  if (slot === undefined && isQuiet(chain, scope.fast)) {
    // With nothing to go wrong later in the chain, its items need not wait for its end.
    const accept = (item: Item): Code => withSkip(scope, undefined, skip => next(item, inner, skip));
    return emitChain(chain, scope, { accept, failed: sink.failed, reports: sink.reports });
  }
  const { code, items } = collectElsewhere(chain, scope, sink, slot);
  return js`${code}
    ${forEachElement(scope.unit, items, code => next({ code }, inner, () => js`continue;`))}`;
}

function emitArithmetic(
  head: Arithmetic,
  { site, effects, size }: Chain,
  scope: Scope,
  sink: Sink,
): { code: Code; item: Code } {
  const { unit } = scope;
  const alone: Chain = { head, steps: [], site, effects, size };
  if (scope.decline && canProbe(alone, scope)) {
    const item = unit.name("v");
    // Adding zero turns -0 into 0.
    return {
      item,
      code: js`${probeInto(item, alone, scope, false)}
        if (${item} === undefined) ${scope.decline()}
        ${item} += 0;`,
    };
  }
  const first = emitSingle(head.first, scope, sink);
  const left = first.item;
  const check = (item: Code, operand: Chain): Code => {
    const failure = fail(unit, sink, () => unit.runtime("NOT_ONE_NUMBER"), operand.site, item);
    return js`if (!${unit.runtime("isOperand")}(${item})) ${failure}`;
  };
  const operations = head.operations.map(({ operator, operand, site }, i) => {
    // Both sides are evaluated before either is checked.
    const right = emitSingle(operand, scope, sink);
    return js`{
      ${right.code}
      ${i === 0 ? check(left, head.first) : undefined}
      ${check(right.item, operand)}
      ${left} = ${unit.runtime(unit.plan.dialect.arithmetic)}(${operator}, ${left}, ${right.item});
      if (${left} instanceof ${unit.runtime("Fault")}) ${fail(unit, sink, () => left, site, right.item)}
      ${spend(unit, left, site)}
    }`;
  });
  return { item: left, code: js`${[first.code, ...operations]}` };
}
