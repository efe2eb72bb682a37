// JavaScript's own operators and methods, for the cases in which the plan says that they give a test's answer.
import { literalOf } from "../src/plan/parts.js";
import type { Among, ArithmeticOperator, ItemTest, NativeCase, Ordering } from "../src/plan/types.js";
import { allOf, anyOf, call, commas, js, type Code } from "./code.js";
import { matcher } from "./pieces.js";
import type { Unit } from "./unit.js";

export const OPERATORS: Readonly<Record<Ordering, (a: Code, b: Code) => Code>> = {
  equal: (a, b) => js`${a} === ${b}`,
  notEqual: (a, b) => js`${a} !== ${b}`,
  less: (a, b) => js`${a} < ${b}`,
  lessOrEqual: (a, b) => js`${a} <= ${b}`,
  greater: (a, b) => js`${a} > ${b}`,
  greaterOrEqual: (a, b) => js`${a} >= ${b}`,
};

export const ARITHMETIC: Readonly<Record<ArithmeticOperator, (a: Code, b: Code) => Code>> = {
  "+": (a, b) => js`${a} + ${b}`,
  "-": (a, b) => js`${a} - ${b}`,
  "*": (a, b) => js`${a} * ${b}`,
  "/": (a, b) => js`${a} / ${b}`,
  "%": (a, b) => js`${a} % ${b}`,
};

/** Whether a value is a number on which the operators above give the dialect's answer. */
export const isNativeNumber = ({ plan }: Unit, value: Code): Code =>
  plan.dialect.native.numbers === "finite" ? js`Number.isFinite(${value})` : js`Number.isSafeInteger(${value})`;

/** Up to this many values, comparing with each beats hashing. */
const MAX_COMPARED = 8;

export const choices = (unit: Unit, { values }: Among): Code =>
  unit.constant("choices", js`new Set([${commas(values)}])`);

/** The items whose type is not known from the path: `a` on the left, and `b` on the right unless it is a literal. */
const unknownItems = (test: ItemTest, a: Code, b: Code): Code[] =>
  test.kind === "compare" && literalOf(test.right) === undefined ? [a, b] : [a];

const fitsCase = ({ type, excludesNaN }: NativeCase, items: readonly Code[]): Code =>
  allOf(...items.flatMap(item => [js`typeof ${item} === ${type}`, excludesNaN && js`!Number.isNaN(${item})`]));

const missesCase = ({ type, excludesNaN }: NativeCase, items: readonly Code[]): Code =>
  anyOf(...items.flatMap(item => [js`typeof ${item} !== ${type}`, excludesNaN && js`Number.isNaN(${item})`]));

/** The test's answer for items that fit the case. */
function nativeTest(unit: Unit, { byCodePoint }: NativeCase, test: ItemTest, a: Code, b: Code): Code {
  if (test.kind === "match") return call(unit.runtime("matches"), a, matcher(unit, test), unit.site(test.site));
  if (test.kind === "among") {
    const { values } = test;
    return values.length > MAX_COMPARED
      ? js`${choices(unit, test)}.has(${a})`
      : anyOf(...values.map(value => js`${a} === ${value}`));
  }
  const { relation } = test;
  if (relation === "startsWith") return js`${a}.startsWith(${b})`;
  if (relation === "endsWith") return js`${a}.endsWith(${b})`;
  if (relation === "contains") return js`${a}.includes(${b})`;
  return byCodePoint
    ? OPERATORS[relation](call(unit.runtime("compareStrings"), a, b), js`0`)
    : OPERATORS[relation](a, b);
}

/** A guard on the items, its opposite, and the test's answer when the guard passes. */
export interface Branch {
  readonly fits: Code;
  readonly misses: Code;
  readonly holds: Code;
}

/** One branch for each way of answering. Cases that use the same operator share theirs. */
export function branchesOf(unit: Unit, test: ItemTest, cases: readonly NativeCase[], a: Code, b: Code): Branch[] {
  const items = unknownItems(test, a, b);
  return [cases.filter(one => !one.byCodePoint), cases.filter(one => one.byCodePoint)]
    .filter(group => group.length > 0)
    .map(group => ({
      fits: anyOf(...group.map(one => fitsCase(one, items))),
      misses: allOf(...group.map(one => missesCase(one, items))),
      holds: nativeTest(unit, group[0]!, test, a, b),
    }));
}
