// The tests of items that JavaScript's own operators get right, and for which types.
import { literalOf, typeOfItems } from "../src/plan/parts.js";
import type { Among, Chain, Compare, ItemTest, Match, Ordering } from "../src/plan/types.js";
import { allOf, anyOf, commas, js, type Code } from "./code.js";
import type { Unit } from "./unit.js";

/** When `guard` holds of the items, the test is `holds`, and never unknown. */
export interface NativeTest {
  readonly guard: Code;
  readonly holds: Code;
}

export const OPERATORS: Readonly<Record<Ordering, Code>> = {
  equal: js`===`,
  notEqual: js`!==`,
  less: js`<`,
  lessOrEqual: js`<=`,
  greater: js`>`,
  greaterOrEqual: js`>=`,
};

const STRING_METHODS = { startsWith: js`startsWith`, endsWith: js`endsWith`, contains: js`includes` };

/** Up to this many values, comparing with each beats hashing. */
const MAX_COMPARED = 8;

type Primitive = "number" | "string" | "boolean";

/** `NaN` is unknown, which matters unless only "true" is asked for and the operator already gives false. */
const isType = (item: Code, type: Primitive, nanMatters: boolean): Code =>
  allOf([js`typeof ${item} === ${type}`, type === "number" && nanMatters ? js`!Number.isNaN(${item})` : undefined]);

export const valueSet = (unit: Unit, { values }: Among): Code =>
  unit.constant("values", js`new Set([${commas(values)}])`);

export const matcher = (unit: Unit, { pattern, flags }: Match): Code =>
  unit.constant("pattern", js`${unit.runtime("regex")}(${pattern}, ${flags})`);

function compareTests(unit: Unit, test: Compare, a: Code, b: Code, onlyTrue: boolean): NativeTest[] {
  const { relation } = test;
  const literal = literalOf(test.right);
  const both = (type: Primitive): Code => {
    const nanMatters = !onlyTrue || relation === "notEqual";
    return allOf([isType(a, type, nanMatters), literal === undefined ? isType(b, type, nanMatters) : undefined]);
  };
  const could = (type: Primitive) => (chain: Chain) => (typeOfItems(chain.head, chain.steps) ?? type) === type;
  const allows = (type: Primitive): boolean =>
    (literal === undefined || typeof literal === type) && [test.left, test.right].every(could(type));

  if (relation === "startsWith" || relation === "endsWith" || relation === "contains") {
    return allows("string") ? [{ guard: both("string"), holds: js`${a}.${STRING_METHODS[relation]}(${b})` }] : [];
  }
  const holds = js`${a} ${OPERATORS[relation]} ${b}`;
  const isEquality = relation === "equal" || relation === "notEqual";
  if (literal === null) return isEquality ? [{ guard: js`${a} !== undefined && !Array.isArray(${a})`, holds }] : [];

  // UTF-16 order is code point order unless both strings reach the surrogates.
  const needsCodePoints = !isEquality && (typeof literal !== "string" || /[\ud800-\uffff]/.test(literal));
  const types: Primitive[] = isEquality ? ["string", "number", "boolean"] : ["number", "string"];
  return types.filter(allows).map(type => ({
    guard: both(type),
    holds:
      type === "string" && needsCodePoints
        ? js`${unit.runtime("compareStrings")}(${a}, ${b}) ${OPERATORS[relation]} 0`
        : holds,
  }));
}

/** `a` is an item on the left, and `b` one on the right if the test has a right side. */
export function nativeTests(unit: Unit, test: ItemTest, a: Code, b: Code, onlyTrue: boolean): NativeTest[] {
  if (test.kind === "compare") return compareTests(unit, test, a, b, onlyTrue);
  if (test.kind === "match") {
    const holds = js`${unit.runtime("matches")}(${a}, ${matcher(unit, test)}, ${unit.site(test.site)})`;
    return [{ guard: isType(a, "string", false), holds }];
  }
  const { values } = test;
  const holds =
    values.length > MAX_COMPARED
      ? js`${valueSet(unit, test)}.has(${a})`
      : js`(${anyOf(values.map(value => js`${a} === ${value}`))})`;
  return [{ guard: isType(a, typeof values[0] as Primitive, !onlyTrue), holds }];
}
