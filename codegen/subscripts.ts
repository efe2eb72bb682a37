import { fixedBound, isComputed } from "../src/plan/parts.js";
import type { Bound, FixedBound, Index, Subscript } from "../src/plan/types.js";
import { emitSingle } from "./chain.js";
import { js, type Code } from "./code.js";
import { fail, type Scope } from "./scope.js";
import { miss, type Place } from "./steps.js";

export const fixedIndex = ({ offset, fromLast }: FixedBound, array: Code): Code =>
  fromLast ? js`${array}.length - ${1 - offset}` : js`${offset}`;

/** Whether an array has the element; `false` for a negative index. */
export function hasIndex({ offset, fromLast }: FixedBound, array: Code): Code {
  if (fromLast) return js`${array}.length > ${0 - offset}`;
  return offset < 0 ? js`false` : js`${array}.length > ${offset}`;
}

function assignBound(target: Code, bound: Bound, array: Code, scope: Scope, { sink }: Place): Code {
  if (!isComputed(bound)) return js`${target} = ${fixedIndex(bound, array)};`;
  const { unit } = scope;
  const { code, item } = emitSingle(bound, scope, sink);
  return js`${code}
    ${target} = ${unit.runtime("toIndex")}(${item});
    if (${target} instanceof ${unit.runtime("Fault")}) ${fail(unit, sink, () => target, bound.site, item)}`;
}

function emitRanges(step: Index, array: Code, scope: Scope, place: Place): Code {
  const { unit } = scope;
  const [from, to, i, element] = [unit.name("from"), unit.name("to"), unit.name("i"), unit.name("v")];
  const bounds = (subscript: Subscript): Code => {
    const outside = step.strict ? miss({ strict: true, site: subscript.site }, "OUT_OF_BOUNDS", place) : undefined;
    return js`${assignBound(from, subscript.from, array, scope, place)}
      ${subscript.to ? assignBound(to, subscript.to, array, scope, place) : js`${to} = ${from};`}
      ${outside && js`if (${from} < 0 || ${from} > ${to} || ${to} >= ${array}.length) ${outside}`}`;
  };
  const cases = step.subscripts.map(bounds);
  const loop = js`for (let ${i} = Math.max(${from}, 0); ${i} <= ${to} && ${i} < ${array}.length; ${i}++) {
    const ${element} = ${array}[${i}] ?? null;
    ${place.nextInLoop({ code: element }, scope)}
  }`;
  if (cases.length === 1) return js`${[js`let ${from}, ${to};`, cases[0], loop]}`;

  // The subscripts take turns in one loop, so that the steps after them are written once.
  const turn = unit.name("turn");
  const branches = cases.map(
    (code, n) => js`case ${n}: {
      ${code}
      break;
    }`,
  );
  return js`for (let ${turn} = 0; ${turn} < ${cases.length}; ${turn}++) {
    let ${from}, ${to};
    switch (${turn}) {
      ${branches}
    }
    ${loop}
  }`;
}

export function emitIndex(step: Index, place: Place): Code {
  const { unit } = place.scope;
  const { code } = place.item;
  const array = step.wraps ? unit.name("array") : code;
  const opening = step.wraps
    ? js`const ${array} = Array.isArray(${code}) ? ${code} : [${code}];`
    : js`if (!Array.isArray(${code})) ${miss(step, "NOT_AN_ARRAY", place)}`;
  const scope = { ...place.scope, last: js`(${array}.length - 1)` };

  const from = fixedBound(step);
  if (!from) return js`${[opening, emitRanges(step, array, scope, place)]}`;
  const { site } = step.subscripts[0]!;
  const element = unit.name("v");
  return js`${opening}
    if (!(${hasIndex(from, array)})) ${miss({ strict: step.strict, site }, "OUT_OF_BOUNDS", place)}
    const ${element} = ${array}[${fixedIndex(from, array)}] ?? null;
    ${place.next({ code: element }, scope)}`;
}
