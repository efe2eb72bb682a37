import { literalOf, typeOfItems } from "../parts.js";
import { operandsOf } from "../rewrite.js";
import type { ItemTest, NativeCase, Relation } from "../types.js";

export const isOnStrings = (relation: Relation): boolean =>
  relation === "startsWith" || relation === "endsWith" || relation === "contains";

/** The types for which JavaScript's own operator gives a test's answer, the likeliest first. */
export function nativeCases(test: ItemTest, ignoresUnknown: boolean): NativeCase[] {
  const relation = test.kind === "compare" ? test.relation : test.kind === "among" ? "equal" : "contains";
  const literal = test.kind === "compare" ? literalOf(test.right) : test.kind === "among" ? test.values[0] : "";
  const isEquality = relation === "equal" || relation === "notEqual";
  const isOrder = !isEquality && !isOnStrings(relation);
  const types: NativeCase["type"][] = isEquality
    ? ["string", "number", "boolean"]
    : isOrder
      ? ["number", "string"]
      : ["string"];
  const known = operandsOf(test).map(({ head, steps }) => typeOfItems(head, steps));
  return types
    .filter(type => (literal === undefined || typeof literal === type) && known.every(one => (one ?? type) === type))
    .map(type => ({
      type,
      // Every operator but `!==` is false for NaN.
      excludesNaN: type === "number" && (!ignoresUnknown || relation === "notEqual"),
      // UTF-16 order is code point order unless both strings reach the surrogates.
      byCodePoint: type === "string" && isOrder && (typeof literal !== "string" || /[\ud800-\uffff]/.test(literal)),
    }));
}
