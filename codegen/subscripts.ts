import { fixedBound, isComputed } from "../src/plan/parts.js";
import type { Bound, Index, Subscript } from "../src/plan/types.js";
import { emitSingle } from "./chain.js";
import { anyOf, either, js, type Code } from "./code.js";
import { fail, fixedIndex, isArray, isFault, lacksIndex, miss } from "./pieces.js";
import type { StepInput, Scope } from "./scope.js";
import { braces, declare, declareLet, run, when, type Block } from "./statements.js";

function assignBound(target: Code, bound: Bound, array: Code, scope: Scope, { sink }: StepInput): Block {
  if (!isComputed(bound)) return run(js`${target} = ${fixedIndex(bound, array)}`);
  const { unit } = scope;
  const { code, item } = emitSingle(bound, scope, sink);
  return [
    code,
    run(js`${target} = ${unit.runtime("toIndex")}(${item})`),
    when(
      isFault(unit, target),
      fail(unit, sink, () => target, bound.site, item),
    ),
  ];
}

/** An item that lax mode has wrapped is under no key. */
const keyIn = (array: Code, index: Code, { item }: StepInput): Code =>
  either(js`${array} === ${item.code}`, index, undefined);

function emitRanges(step: Index, array: Code, scope: Scope, input: StepInput): Block {
  const { names } = scope;
  const [from, to, i, element] = [names.next("from"), names.next("to"), names.next("i"), names.next("element")];
  const isOutside = anyOf(js`${from} < 0`, js`${from} > ${to}`, js`${to} >= ${array}.length`);
  const bounds = step.subscripts.map((subscript: Subscript): Block => [
    assignBound(from, subscript.from, array, scope, input),
    subscript.to ? assignBound(to, subscript.to, array, scope, input) : run(js`${to} = ${from}`),
    step.strict && when(isOutside, miss({ strict: true, site: subscript.site }, "OUT_OF_BOUNDS", input)),
  ]);
  const loop = braces(js`for (let ${i} = Math.max(${from}, 0); ${i} <= ${to} && ${i} < ${array}.length; ${i}++)`, [
    declare(element, js`${array}[${i}] ?? null`),
    input.nextInLoop({ code: element, key: keyIn(array, i, input) }, scope),
  ]);
  const variables = [declareLet(from), declareLet(to)];
  if (bounds.length === 1) return [variables, bounds, loop];

  // The subscripts take turns in one loop, so that the steps after them are written once.
  const turn = names.next("turn");
  const cases = bounds.map((code, n) => braces(js`case ${n}:`, [code, run(js`break`)]));
  const header = js`for (let ${turn} = 0; ${turn} < ${bounds.length}; ${turn}++)`;
  return braces(header, [variables, braces(js`switch (${turn})`, cases), loop]);
}

export function emitIndex(step: Index, input: StepInput): Block {
  const { unit, names } = input.scope;
  const { code } = input.item;
  const array = step.wraps ? names.next("array") : code;
  const opening = step.wraps
    ? declare(array, either(isArray(unit, code), code, js`[${code}]`))
    : when(js`!${isArray(unit, code)}`, miss(step, "NOT_AN_ARRAY", input));
  const scope = { ...input.scope, last: js`${array}.length - 1` };

  const bound = fixedBound(step);
  if (!bound) return [opening, emitRanges(step, array, scope, input)];
  const element = names.next("element");
  return [
    opening,
    when(
      lacksIndex(bound, array),
      miss({ strict: step.strict, site: step.subscripts[0]!.site }, "OUT_OF_BOUNDS", input),
    ),
    declare(element, js`${array}[${fixedIndex(bound, array)}] ?? null`),
    input.next({ code: element, key: keyIn(array, fixedIndex(bound, array), input) }, scope),
  ];
}
