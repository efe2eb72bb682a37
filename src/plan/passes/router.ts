// Decides how each part is evaluated: what is skipped, what is cached, and which fast routes apply.
import { hasOwn } from "../../runtime/own.js";
import {
  cachedList,
  chainOf,
  fansOut,
  has,
  is,
  isBareVariable,
  junction,
  literalOf,
  over,
  typeOfItems,
} from "../parts.js";
import { mapBounds, mapHead, mapOperands } from "../rewrite.js";
import {
  Effect,
  type Chain,
  type Compare,
  type Exists,
  type ItemTest,
  type Junction,
  type Part,
  type Plan,
} from "../types.js";
import type { Predicate, Step, Streaming } from "../types.js";
import { guarded, guardOf, mergeGuards, type Guard } from "./guards.js";
import { MIRRORS } from "./literals.js";
import { isPrimitiveLiteral } from "./meter.js";
import { nativeCases } from "./native-cases.js";
import { isRiskyKey, unmeteredSteps } from "./scalars.js";

/**
 * A guarded test or a look in the cache has no loop, so its work need not be counted. Under `maxSteps` a path gets
 * these up to this size in all, about twenty comparisons, which bounds the uncounted work for each step.
 */
const MAX_UNCOUNTED_SIZE = 200;

interface Context {
  /** Inside a filter, whatever does not depend on the item is cached. */
  readonly inFilter: boolean;
  /** Whether the part is expected to run many times in one call. */
  readonly repeated: boolean;
  /** Whether the chain can be abandoned and run again, with no sign of that. */
  readonly mayRestart: boolean;
}

/** Where a step stands in its chain. */
interface ChainPosition {
  inLoop: boolean;
  /** After `.*` or `.**` an item is as likely to be a scalar or an array as an object. */
  isMixed: boolean;
  /** The steps after it, the last one first. */
  readonly rest: Step[];
}

/** Starting a whole method over also resets its budget and its cache. */
export const TOP: Context = { inFilter: false, repeated: false, mayRestart: true };

const isCacheable = (part: Part, { inFilter }: Context): boolean =>
  inFilter && !has(part, Effect.Current | Effect.Last | Effect.AssignsFreshPairIds);

/** In `@.id == @.lines[*].id`, it is better to list the left side and to stop early on the right. */
function streamingLongerSide(test: Compare): Compare {
  const { left, right, streaming } = test;
  const relation = MIRRORS[test.relation];
  const swaps = streaming?.listsRight && !cachedList(right) && right.steps.some(fansOut) && !left.steps.some(fansOut);
  return swaps && relation ? { ...test, relation, left: right, right: left } : test;
}

export class Router {
  cacheSize: number;
  private readonly isMetered: boolean;
  private uncountedSize: number;
  /** The effects that forbid skipping or reordering a part. */
  private readonly visibleEffects: number;

  constructor(
    private readonly plan: Plan,
    private readonly trustsConfig: boolean,
  ) {
    this.cacheSize = plan.cacheSize;
    this.isMetered = plan.maxSteps !== undefined;
    this.uncountedSize = plan.maxSteps === undefined ? Infinity : Math.min(plan.maxSteps, MAX_UNCOUNTED_SIZE);
    this.visibleEffects = Effect.Throws | Effect.AssignsPairIds | (trustsConfig ? 0 : Effect.ThrowsOnBadConfig);
  }

  /** Whether this much more work may go uncharged. */
  private leavesUncounted(size: number): boolean {
    return (this.uncountedSize -= size) >= 0;
  }

  private isPure(part: Part): boolean {
    return !has(part, this.visibleEffects);
  }

  chain(chain: Chain, context: Context): Chain {
    const head = mapHead(
      chain.head,
      // Going through a cached list is not charged here, as it is in a comparison.
      operand => (this.isMetered ? this.chain(operand, context) : this.operand(operand, context)),
      predicate => this.truth(predicate, context),
    );
    const position: ChainPosition = { inLoop: false, isMixed: false, rest: unmeteredSteps(chain).reverse() };
    const steps = chain.steps.map((step): Step => {
      if (step.kind === "spend") return step;
      position.rest.pop();
      const routed = this.step(step, position, position.inLoop ? { ...context, repeated: true } : context);
      position.inLoop ||= fansOut(step);
      if (step.kind !== "unwrap" && step.kind !== "filter") position.isMixed = hasOwn(step, "keyOrder");
      return routed;
    });
    return chainOf(head, steps, chain.site, this.isPure(chain) && !has(chain, Effect.Fails));
  }

  private step(step: Step, { inLoop, isMixed, rest }: ChainPosition, context: Context): Step {
    switch (step.kind) {
      case "unwrap": {
        const { usually, site } = step;
        // Inside a loop, one stray scalar at `[*]` would make the whole loop start over.
        const isReliable = usually === "item" ? !isMixed : usually === "array" && !inLoop;
        const feedsFilter = usually === "array" && rest.at(-1)?.kind === "unwrap" && rest.at(-2)?.kind === "filter";
        return { kind: "unwrap", usually, site, mayAssumeUsual: isReliable && context.mayRestart, feedsFilter };
      }
      case "member":
        return isMixed || isRiskyKey(step.key) ? { ...step, checksType: true } : step;
      case "descend": {
        const kind = rest.at(rest.at(-1)?.kind === "unwrap" ? -2 : -1)?.kind;
        return { ...step, skipsScalars: !this.isMetered && (kind === "member" || kind === "names") };
      }
      case "index":
        return mapBounds(step, bound => this.chain(bound, context));
      case "filter":
        return { kind: "filter", predicate: this.condition(step.predicate, true, { ...context, inFilter: true }) };
      default:
        return step;
    }
  }

  /** When only existence is asked for and nothing can go wrong, the order of members cannot show, so none are sorted. */
  existence(whole: Chain, context: Context): Chain {
    const chain = this.chain(whole, context);
    if (!chain.stopsEarly || this.isMetered) return chain;
    return {
      ...chain,
      steps: chain.steps.map(step => (hasOwn(step, "keyOrder") ? { ...step, keyOrder: "ownKeys" } : step)),
    };
  }

  private operand(chain: Chain, context: Context): Chain {
    const isFree = chain.head.kind === "literal" ? literalOf(chain) !== undefined : isBareVariable(chain);
    // A computed number can be very long, and is charged for that only when it is evaluated.
    const mustRecur = this.isMetered && typeOfItems(chain.head, chain.steps) === "number";
    if (isFree || mustRecur || !isCacheable(chain, context)) return this.chain(chain, context);
    const inner = this.chain(chain, { ...TOP, mayRestart: false });
    return chainOf({ kind: "list", chain: inner, cacheSlot: this.cacheSize++ }, [], chain.site, inner.stopsEarly);
  }

  /** A predicate of which all three values matter. */
  truth(predicate: Predicate, context: Context): Predicate {
    if (hasOwn(predicate, "operands")) {
      const operands = predicate.operands.map(operand => this.truth(operand, context));
      return junction(predicate.kind, operands);
    }
    if (!hasOwn(predicate, "operand")) return this.leaf(predicate as Exists | ItemTest, false, context);
    const operand = this.truth(predicate.operand, context);
    return { ...predicate, operand, ...over([operand]) };
  }

  /** "The predicate has this value", which is never unknown. Negations are pushed down to the leaves. */
  condition(predicate: Predicate, value: boolean, context: Context): Predicate {
    if (predicate.kind === "not") return this.condition(predicate.operand, !value, context);
    if (hasOwn(predicate, "operands")) return this.junctionCondition(predicate, value, context);
    if (!value) return is(this.truth(predicate, context), false);
    return predicate.kind === "is"
      ? this.truth(predicate, context)
      : this.leaf(predicate as Exists | ItemTest, true, context);
  }

  private junctionCondition(predicate: Junction, value: boolean, context: Context): Predicate {
    const needsAll = (predicate.kind === "and") === value;
    // An unknown operand settles the question then, but PostgreSQL goes on, and the others may have effects.
    if (needsAll && !predicate.operands.slice(1).every(operand => this.isPure(operand))) {
      return is(this.truth(predicate, context), value);
    }
    const operands = predicate.operands.map(operand => this.condition(operand, value, context));
    return needsAll ? junction("and", mergeGuards(operands), true) : junction("or", operands, true);
  }

  /** With `asCondition`, gives "the leaf is true". */
  private leaf(leaf: Exists | ItemTest, asCondition: boolean, outer: Context): Predicate {
    const caches = isCacheable(leaf, outer) && this.leavesUncounted(1);
    const context = { ...(caches ? TOP : outer), mayRestart: !this.isMetered && !has(leaf, Effect.AssignsPairIds) };
    const general =
      leaf.kind === "exists"
        ? mapOperands(leaf, chain => this.existence(chain, context))
        : this.itemTest(leaf, asCondition, context);
    const guard = this.guard(general, asCondition, context);
    const isTwoValued = general.kind !== "exists" && general.streaming?.ignoresUnknown;
    const streamed = general.kind === "compare" ? streamingLongerSide(general) : general;
    const fallback = asCondition && !isTwoValued ? is(streamed, true) : streamed;
    if (!caches) return guard ? guarded(guard, fallback) : fallback;
    if (guard && !outer.repeated) return guarded(guard, this.cached(fallback));
    return this.cached(guard ? guarded(guard, fallback) : fallback);
  }

  private cached(operand: Predicate): Predicate {
    return { kind: "cached", operand, cacheSlot: this.cacheSize++, ...over([operand], Effect.Cache) };
  }

  guard(leaf: Exists | ItemTest, ignoresUnknown: boolean, { repeated }: Context): Guard | undefined {
    if (!this.trustsConfig && has(leaf, Effect.ThrowsOnBadConfig)) return undefined;
    const guard = guardOf(leaf, { plan: this.plan, usesCache: repeated, ignoresUnknown });
    // The terms that come from a filter inside `exists` have been counted already.
    return guard && this.leavesUncounted(leaf.kind === "exists" ? leaf.chain.steps.length + 1 : leaf.size)
      ? guard
      : undefined;
  }

  private itemTest(whole: ItemTest, asCondition: boolean, context: Context): ItemTest {
    const isEquality = whole.kind === "compare" && whole.relation === "equal";
    // A variable is looked up in, and never gone through, only on the right.
    const swaps =
      isEquality &&
      isBareVariable(whole.left) &&
      whole.right.head.kind !== "variable" &&
      literalOf(whole.right) === undefined;
    const ordered =
      swaps && this.isPure(whole) && !this.isMetered ? { ...whole, left: whole.right, right: whole.left } : whole;
    const test = mapOperands(ordered, operand => this.operand(operand, context));
    const right = test.kind === "compare" ? test.right : undefined;
    // Only `testPairs` charges for each pair.
    if (!this.isPure(test) || (this.isMetered && right && !isPrimitiveLiteral(right))) return test;
    const ignoresUnknown = asCondition && this.plan.lax;
    const streaming: Streaming = {
      listsRight: right !== undefined && literalOf(right) === undefined && !(isBareVariable(right) && right.stopsEarly),
      looksUpIn:
        isEquality && this.plan.lax && right?.head.kind === "variable" && isBareVariable(right)
          ? right.head.name
          : undefined,
      ignoresUnknown,
      cases: nativeCases(test, ignoresUnknown),
    };
    return { ...test, streaming };
  }
}
