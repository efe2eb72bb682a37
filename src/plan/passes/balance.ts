import { junction } from "../parts.js";
import type { Junction, Predicate } from "../types.js";

const WIDTH = 24;

/** Regroups a long `&&` or `||` as a shallow tree, in the same order, so that it can be split into small functions. */
export function balanced(kind: Junction["kind"], operands: readonly Predicate[]): Predicate {
  if (operands.length <= WIDTH) return junction(kind, operands);
  const groups: Predicate[] = [];
  for (let i = 0; i < operands.length; i += WIDTH) groups.push(junction(kind, operands.slice(i, i + WIDTH)));
  return balanced(kind, groups);
}
