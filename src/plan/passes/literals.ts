import { Decimal } from "../../runtime/numbers/decimal.js";
import { losslessDouble } from "../../runtime/numbers/text.js";
import { chainOf, literalOf } from "../parts.js";
import type { Chain, Compare, Relation } from "../types.js";

export const MIRRORS: Partial<Record<Relation, Relation>> = {
  equal: "equal",
  notEqual: "notEqual",
  less: "greater",
  lessOrEqual: "greaterOrEqual",
  greater: "less",
  greaterOrEqual: "lessOrEqual",
};

/** A comparison ignores scale, so `1.50` can be the plain number 1.5, and a long integer a `bigint`. */
function native(chain: Chain): Chain {
  const literal = literalOf(chain);
  if (!(literal instanceof Decimal)) return chain;
  const value = losslessDouble(literal.toString()) ?? literal.toInteger() ?? literal;
  return chainOf({ kind: "literal", value }, [], chain.site);
}

/** Puts a comparison's literal on the right, as a JavaScript primitive, which is where the fast routes look for it. */
export function literalOnRight(compare: Compare): Compare {
  const [left, right] = [native(compare.left), native(compare.right)];
  const relation = MIRRORS[compare.relation];
  if (relation && literalOf(left) !== undefined) return { ...compare, relation, left: right, right: left };
  return { ...compare, left, right };
}
