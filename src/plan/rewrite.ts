// Rebuilds one level of a plan from its rewritten parts, so that a pass names only the kinds that it changes.
import { isComputed, over } from "./parts.js";
import { Effect, type Bound, type Chain, type Exists, type Head, type Index, type ItemTest } from "./types.js";
import type { Predicate } from "./types.js";

type Rewrite<T> = (part: T) => T;

export function mapHead(head: Head, operand: Rewrite<Chain>, predicate: Rewrite<Predicate>): Head {
  if (head.kind === "truth") return { kind: "truth", predicate: predicate(head.predicate) };
  if (head.kind === "list" || head.kind === "gathered") return { ...head, chain: operand(head.chain) };
  if (head.kind !== "arithmetic") return head;
  const first = operand(head.first);
  return { ...head, first, operations: head.operations.map(one => ({ ...one, operand: operand(one.operand) })) };
}

/** The chains whose items a head is made from. */
export function chainsOf(head: Head): Chain[] {
  if (head.kind === "list" || head.kind === "gathered") return [head.chain];
  return head.kind === "arithmetic" ? [head.first, ...head.operations.map(({ operand }) => operand)] : [];
}

export function mapBounds(step: Index, rewrite: Rewrite<Chain>): Index {
  const bound = (one: Bound): Bound => (isComputed(one) ? rewrite(one) : one);
  const subscripts = step.subscripts.map(({ from, to, site }) => ({ from: bound(from), to: to && bound(to), site }));
  return { ...step, subscripts };
}

export const operandsOf = (leaf: Exists | ItemTest): Chain[] =>
  leaf.kind === "exists" ? [leaf.chain] : leaf.kind === "compare" ? [leaf.left, leaf.right] : [leaf.left];

/** A rewrite may add a cache to an operand, but no other effect. */
export function mapOperands<Leaf extends Exists | ItemTest>(leaf: Leaf, rewrite: Rewrite<Chain>): Leaf {
  const operands = operandsOf(leaf).map(rewrite);
  const [left, right] = operands;
  const { effects, size } = over(operands, leaf.effects & (Effect.Throws | Effect.Config));
  if (leaf.kind === "exists") return { ...leaf, chain: left, effects, size };
  return right ? { ...leaf, left, right, effects, size } : { ...leaf, left, effects, size };
}
