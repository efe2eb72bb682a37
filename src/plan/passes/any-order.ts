import { has } from "../parts.js";
import { Effect, type Chain } from "../types.js";

/** When only existence is asked for and nothing can go wrong, the order of members cannot show, so none are sorted. */
export function anyOrder(chain: Chain): Chain {
  if (has(chain, Effect.Fails | Effect.Throws | Effect.Variable)) return chain;
  return { ...chain, steps: chain.steps.map(step => ("keyOrder" in step ? { ...step, keyOrder: "ownKeys" } : step)) };
}
