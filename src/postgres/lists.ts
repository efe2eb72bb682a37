// A comparison with each element of a list, as one test without a variable.
import { binary, filter, link, literal } from "../ast/build.js";
import type { Node } from "../ast/nodes.js";
import { less } from "../runtime/compare.js";
import { NOWHERE } from "../runtime/errors.js";
import { typeOf } from "../runtime/items.js";

/** Up to so many elements are tried one after another. */
const SHORT_LIST = 4;

/** Balanced, so that a long list does not nest deeply. */
export function anyOf(tests: readonly Node[]): Node {
  const half = tests.length >> 1;
  return half === 0 ? tests[0]! : binary("||", anyOf(tests.slice(0, half)), anyOf(tests.slice(half)));
}

/** A comparison with no element: false, or unknown if the operand fails. The first half is for an index. */
export function noneOf(operand: Node): Node {
  const nothing = link(literal(null), filter(binary("==", literal(0), literal(1))));
  return binary("&&", binary("==", operand, literal(null)), binary("==", operand, nothing));
}

/**
 * `operand == list[*]` as a binary search: `x < 5 && (x == 1 || x == 2) || x >= 5 && (x == 5 || x == 9)`. An index
 * looks only at the `==`, and a row costs some twenty comparisons where a plain chain would cost one for each element.
 * The result is unknown just where the chain's is, since `<` and `==` fail on the same pairs.
 */
export function searchFor(operand: Node, list: readonly unknown[], literalFor: (item: unknown) => Node): Node {
  const equals = (item: unknown): Node => binary("==", operand, literalFor(item));
  function search(sorted: readonly unknown[]): Node {
    if (sorted.length <= SHORT_LIST) return anyOf(sorted.map(equals));
    const half = sorted.length >> 1;
    const middle = literalFor(sorted[half]);
    return binary(
      "||",
      binary("&&", binary("<", operand, middle), search(sorted.slice(0, half))),
      binary("&&", binary(">=", operand, middle), search(sorted.slice(half))),
    );
  }

  const isBefore = (a: unknown, b: unknown): boolean => less(a, b, NOWHERE, undefined) === true;
  const ordered = ["number", "string"]
    .map(type => list.filter(item => typeOf(item, "date") === type))
    .filter(items => items.length > 0)
    .map(items => search(items.sort((a, b) => (isBefore(a, b) ? -1 : Number(isBefore(b, a))))));
  const others = list.filter(item => !["number", "string"].includes(typeOf(item, "date")));
  return anyOf([...ordered, ...others.map(equals)]);
}
