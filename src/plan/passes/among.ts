import { has, literalOf } from "../parts.js";
import { Effect, type Among, type Compare, type Predicate } from "../types.js";

interface Equality {
  readonly compare: Compare;
  readonly value: string | number;
  /** Equal for terms that can share a set. */
  readonly group: string;
}

function asTerm(compare: Predicate): Equality | undefined {
  if (compare.kind !== "compare" || compare.relation !== "equal") return undefined;
  // Each `.keyvalue()` numbers the objects that it meets for itself, so two of them are not the same operand.
  if (has(compare, Effect.AssignsPairIds)) return undefined;
  const value = literalOf(compare.right);
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const { source, start, end } = compare.left.site;
  return { compare, value, group: `${typeof value} ${source.slice(start, end)}` };
}

/**
 * Turns neighbours in an `||` that compare one operand with literals of one type into a set lookup. With one type,
 * an item that makes any term unknown makes them all unknown, so the answer is the same in both modes.
 */
export function gatherEqualities(operands: readonly Predicate[]): Predicate[] {
  const terms = operands.map(asTerm);
  const result: Predicate[] = [];
  for (let start = 0, end = 1; start < operands.length; start = end++) {
    const first = terms[start];
    while (first && terms[end]?.group === first.group) end++;
    if (!first || end - start === 1) {
      result.push(operands[start]!);
      continue;
    }
    const { left, effects, size } = first.compare;
    const site = { ...first.compare.site, end: terms[end - 1]!.compare.site.end };
    const values = terms.slice(start, end).map(term => term!.value) as Among["values"];
    result.push({ kind: "among", left, values, streaming: undefined, site, effects, size });
  }
  return result;
}
