import { chainOf, has, literalOf } from "../parts.js";
import { Effect, type Chain, type Exists, type Part } from "../types.js";

const isInvariant = (part: Part): boolean => !has(part, Effect.Current | Effect.Last);

/** A literal, or a variable and its elements: nothing is saved by keeping these. */
const isTrivial = (chain: Chain): boolean =>
  literalOf(chain) !== undefined ||
  (chain.head.kind === "variable" && chain.steps.every(({ kind }) => kind === "unwrap" || kind === "elements"));

/** Marks an operand in a filter that does not depend on the item, so that it is evaluated once per call. */
export const keepOperand = (chain: Chain, nextSlot: () => number): Chain =>
  isInvariant(chain) && !isTrivial(chain) ? chainOf({ kind: "list", chain, slot: nextSlot() }, [], chain.site) : chain;

export const keepExists = (exists: Exists, nextSlot: () => number): Exists =>
  isInvariant(exists) ? { ...exists, slot: nextSlot() } : exists;
