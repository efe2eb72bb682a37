// Constructors that work out each part's effects and size, and the questions that passes ask of a part.
import type { Site } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import type { Truth } from "../runtime/truth.js";
import { Effect, type Bound, type Chain, type FixedBound, type Head, type Index, type Is } from "./types.js";
import type { ItemType, Junction, List, Literal, Part, Predicate, Step } from "./types.js";

export const has = (part: Part, effects: number): boolean => (part.effects & effects) !== 0;

export const isComputed = (bound: Bound | undefined): bound is Chain => bound !== undefined && hasOwn(bound, "head");

export const computedBounds = ({ subscripts }: Index): Chain[] =>
  subscripts.flatMap(({ from, to }) => [from, to]).filter(isComputed);

/** A part made of others. */
function combine(parts: readonly Part[], add = 0, remove = 0): Part {
  let effects = 0;
  let size = 1;
  for (const part of parts) {
    effects |= part.effects;
    size += part.size;
  }
  return { effects: (effects & ~remove) | add, size };
}

const leaf = (effects: number): Part => ({ effects, size: 1 });

const READS_CONFIG = Effect.Config | Effect.ThrowsOnBadConfig;

function headPart(head: Head): Part {
  switch (head.kind) {
    case "literal":
      return leaf(0);
    case "root":
      return leaf(Effect.Root);
    case "current":
      return leaf(Effect.Current);
    case "last":
      return leaf(Effect.Last);
    case "variable":
      return leaf(READS_CONFIG);
    case "truth":
      return combine([head.predicate]);
    case "list":
      return combine([head.chain], head.cacheSlot === undefined ? 0 : Effect.Cache);
    case "gathered":
      return combine([head.chain]);
    case "arithmetic":
      return combine([head.first, ...head.operations.map(({ operand }) => operand)], Effect.Fails);
  }
}

function stepPart(step: Step): Part {
  switch (step.kind) {
    case "unwrap":
      return leaf(0);
    case "spend":
      return leaf(typeof step.price === "object" ? stepPart(step.price).effects : 0);
    case "descend":
      return leaf(step.locates ? Effect.Place : 0);
    case "locate":
    case "found":
      return leaf(Effect.Place);
    case "member":
    case "names":
    case "members":
    case "elements":
      return leaf(step.strict ? Effect.Fails : 0);
    case "index": {
      const computed = computedBounds(step);
      return combine(computed, step.strict || computed.length > 0 ? Effect.Fails : 0);
    }
    case "filter":
      return combine([step.predicate], 0, Effect.Current);
    case "keyvalue":
      return leaf(Effect.Fails | Effect.AssignsPairIds | Effect.Cache);
    case "call":
      return combine(step.args, Effect.Fails);
    case "convert":
      return leaf(
        (step.onFault === "fail" ? Effect.Fails : 0) |
          (step.throws ? Effect.Throws : 0) |
          (step.gives === "datetime" || step.call === "toEpoch"
            ? READS_CONFIG
            : step.args[0]?.kind === "zone"
              ? Effect.Config
              : 0),
      );
  }
}

export function chainOf(head: Head, steps: readonly Step[], site: Site, stopsEarly = false): Chain {
  let { effects, size } = headPart(head);
  // As in PostgreSQL, `last` means the latest array subscripted, in the steps that follow the subscript too.
  let bound = 0;
  let hasNewObjects = false;
  for (const step of steps) {
    if (step.kind === "index") bound = Effect.Last;
    const part = stepPart(step);
    hasNewObjects ||= step.kind === "call" || (step.kind === "convert" && step.call === "fromJson");
    if ((hasNewObjects ? part.effects : effects & part.effects) & Effect.AssignsPairIds)
      effects |= Effect.AssignsFreshPairIds;
    effects |= part.effects & ~bound;
    size += part.size;
  }
  return { head, steps, site, effects, size, stopsEarly };
}

export const extend = (chain: Chain, ...steps: Step[]): Chain =>
  chainOf(chain.head, [...chain.steps, ...steps], chain.site);

/** The effects of a predicate over these operands: it absorbs their faults. */
export const over = (operands: readonly Part[], add = 0): Part => combine(operands, add, Effect.Fails);

export function junction(kind: Junction["kind"], operands: readonly Predicate[], twoValued = false): Predicate {
  return operands.length === 1 ? operands[0]! : { kind, operands, twoValued, ...over(operands) };
}

export const is = (operand: Predicate, value: Truth): Is => ({ kind: "is", operand, value, ...over([operand]) });

/** The literal that a chain is, or `undefined`. */
export const literalOf = ({ head, steps }: Chain): Literal | undefined =>
  head.kind === "literal" && steps.length === 0 ? head.value : undefined;

/** The cached list that a chain is, when it is nothing more. */
export const cachedList = ({ head, steps }: Chain): List | undefined =>
  head.kind === "list" && head.cacheSlot !== undefined && steps.length === 0 ? head : undefined;

/** Whether a chain is a variable, or the elements of one. */
export const isBareVariable = ({ head, steps }: Chain): boolean =>
  head.kind === "variable" && steps.every(({ kind }) => kind === "unwrap" || kind === "elements" || kind === "spend");

/** The type of every item that these steps give, when the path alone decides it. */
export function typeOfItems(head: Head, steps: readonly Step[]): ItemType | undefined {
  const step = steps.findLast(({ kind }) => !["unwrap", "filter", "spend", "index", "descend"].includes(kind));
  if (step) return step.kind === "convert" ? step.gives : undefined;
  if (head.kind === "list") return typeOfItems(head.chain.head, head.chain.steps);
  if (head.kind === "arithmetic" || head.kind === "last") return "number";
  if (head.kind !== "literal" || head.value === null) return undefined;
  return typeof head.value === "string" ? "string" : typeof head.value === "boolean" ? "boolean" : "number";
}

/** The index of `[3]` or `[last - 1]`: one subscript, known from the path alone. */
export function fixedBound({ subscripts: [subscript, another] }: Index): FixedBound | undefined {
  return subscript && !another && !subscript.to && !isComputed(subscript.from) ? subscript.from : undefined;
}

/** Whether a step is expected to give several items for one. */
export function fansOut(step: Step): boolean {
  if (step.kind === "unwrap") return step.usually === "array";
  if (step.kind === "index") return !fixedBound(step);
  return ["names", "members", "elements", "descend", "keyvalue"].includes(step.kind);
}
