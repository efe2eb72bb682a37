// Constructors that work out each part's effects and size, and the questions that passes and engines ask of a part.
import type { Site } from "../runtime/errors.js";
import { Effect, type Bound, type Chain, type Head, type ItemType, type Literal } from "./types.js";
import type {
  Compare,
  FixedBound,
  Index,
  ItemTest,
  Junction,
  List,
  Ordering,
  Part,
  Predicate,
  Relation,
  Step,
} from "./types.js";

export const has = (part: Part, effects: number): boolean => (part.effects & effects) !== 0;

/**
 * Whether evaluation may stop early without hiding a fault or an error. Unless the variables are known to be there,
 * one that a step reads could be found missing only for a later item.
 */
export const isQuiet = (chain: Chain, hasVariables = false): boolean =>
  !has(chain, Effect.Fails | Effect.Throws) &&
  (hasVariables || !chain.steps.some(step => has(stepPart(step), Effect.Variable)));

export const isComputed = (bound: Bound | undefined): bound is Chain => bound !== undefined && "head" in bound;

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

function headPart(head: Head): Part {
  switch (head.kind) {
    case "root":
    case "literal":
      return leaf(0);
    case "current":
      return leaf(Effect.Current);
    case "last":
      return leaf(Effect.Last);
    case "variable":
      return leaf(Effect.Variable);
    case "truth":
      return combine([head.predicate], Effect.Costly);
    case "list":
      return combine([head.chain]);
    case "arithmetic":
      return combine([head.first, ...head.operations.map(({ operand }) => operand)], Effect.Fails | Effect.Costly);
  }
}

function stepPart(step: Step): Part {
  switch (step.kind) {
    case "unwrap":
      return leaf(0);
    case "member":
    case "members":
    case "elements":
      return leaf(step.strict ? Effect.Fails : 0);
    case "index": {
      const computed = step.subscripts.flatMap(({ from, to }) => [from, to]).filter(isComputed);
      return combine(computed, step.strict || computed.length > 0 ? Effect.Fails : 0);
    }
    case "descend":
      return leaf(Effect.Costly);
    case "filter":
      return combine([step.predicate], Effect.Costly, Effect.Current);
    case "keyvalue":
      return leaf(Effect.Fails | Effect.Costly);
    case "convert":
      return leaf(Effect.Costly | (step.onFault === "fail" ? Effect.Fails : 0) | (step.throws ? Effect.Throws : 0));
    case "spend":
      return leaf(Effect.Throws);
  }
}

export function chainOf(head: Head, steps: readonly Step[], site: Site): Chain {
  let { effects, size } = headPart(head);
  // As in PostgreSQL, `last` means the latest array subscripted, in the steps that follow the subscript too.
  let bound = 0;
  for (const step of steps) {
    if (step.kind === "index") bound = Effect.Last;
    const part = stepPart(step);
    effects |= part.effects & ~bound;
    size += part.size;
  }
  return { head, steps, site, effects, size };
}

export const extend = (chain: Chain, ...steps: Step[]): Chain =>
  chainOf(chain.head, [...chain.steps, ...steps], chain.site);

/** The effects of a predicate over these operands: it absorbs their faults. */
export const over = (operands: readonly Part[], add = 0): Part => combine(operands, add, Effect.Fails);

export function junction(kind: Junction["kind"], operands: readonly Predicate[]): Predicate {
  return operands.length === 1 ? operands[0]! : { kind, operands, ...over(operands) };
}

/** The literal that a chain is, or `undefined`. */
export const literalOf = ({ head, steps }: Chain): Literal | undefined =>
  head.kind === "literal" && steps.length === 0 ? head.value : undefined;

/** The list that a chain is, when it is nothing more: an operand that is evaluated once per call. */
export const keptList = ({ head, steps }: Chain): List | undefined =>
  head.kind === "list" && steps.length === 0 ? head : undefined;

/** The type of every item that these steps give, when the path alone decides it. */
export function typeOfItems(head: Head, steps: readonly Step[]): ItemType | undefined {
  const step = steps.findLast(({ kind }) => !["unwrap", "filter", "spend", "index", "descend"].includes(kind));
  if (step) return step.kind === "convert" ? step.gives : undefined;
  if (head.kind === "list") return typeOfItems(head.chain.head, head.chain.steps);
  if (head.kind === "arithmetic" || head.kind === "last") return "number";
  if (head.kind !== "literal" || head.value === null) return undefined;
  return typeof head.value === "string" ? "string" : typeof head.value === "boolean" ? "boolean" : "number";
}

/** A chain that only follows member names, and perhaps unwraps at its end. */
export interface Route {
  readonly head: Head;
  readonly keys: readonly string[];
  /** Whether a missing member is a fault. */
  readonly strict: boolean;
  /** How many levels of arrays it opens after the last member. */
  readonly unwraps: number;
}

export function routeOf({ head, steps }: Chain): Route | undefined {
  if (head.kind !== "root" && head.kind !== "current" && head.kind !== "variable") return undefined;
  const keys: string[] = [];
  let strict = false;
  let unwraps = 0;
  for (const step of steps) {
    if (step.kind === "unwrap") unwraps++;
    else if (step.kind !== "member") return undefined;
    else {
      keys.push(step.key);
      strict = step.strict;
      unwraps = 0;
    }
  }
  return { head, keys, strict, unwraps };
}

const isOrdering = (relation: Relation): relation is Ordering =>
  relation !== "startsWith" && relation !== "endsWith" && relation !== "contains";

/** Whether a comparison has the result of a date or time method on either side. */
export const comparesDates = (test: ItemTest): test is Compare =>
  test.kind === "compare" &&
  isOrdering(test.relation) &&
  [test.left, test.right].some(({ head, steps }) => typeOfItems(head, steps) === "datetime");

/** For lax `a == list[*]`, the chain that gives the list itself. */
export function listSide(test: ItemTest): Chain | undefined {
  if (test.kind !== "compare" || test.relation !== "equal") return undefined;
  const { head, steps, site } = keptList(test.right)?.chain ?? test.right;
  const [wildcard, unwrap] = steps.slice(-2);
  if (wildcard?.kind !== "unwrap" || wildcard.usually !== "array" || unwrap?.kind !== "unwrap") return undefined;
  return chainOf(head, steps.slice(0, -2), site);
}

/** The index of `[3]` or `[last - 1]`: one subscript, known from the path alone. */
export function fixedBound({ subscripts: [subscript, another] }: Index): FixedBound | undefined {
  return subscript && !another && !subscript.to && !isComputed(subscript.from) ? subscript.from : undefined;
}
