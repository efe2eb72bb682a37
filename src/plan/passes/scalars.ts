// Recognises the chains that usually give one value, and writes them as scalar expressions.
import { hasOwn } from "../../runtime/own.js";
import type { Scalar, ScalarRead, Term } from "../guarded-types.js";
import { cachedList, chainOf, fixedBound, literalOf } from "../parts.js";
import type { Arithmetic, Chain, Head, Plan, Step } from "../types.js";

const MAX_SIZE = 64;

/** Reading these from a function throws, or leads to getters that do. */
export const isRiskyKey = (key: string): boolean => key === "caller" || key === "arguments" || key === "prototype";

/** An inherited `__proto__` is a prototype, whose getters and methods throw unless they are used on an instance. */
const mayBePrototype = (scalar: Scalar): boolean => scalar.kind === "read" && scalar.keys.at(-1) === "__proto__";

export const canReadFrom = (scalar: Scalar): scalar is ScalarRead => scalar.kind === "read" && !mayBePrototype(scalar);

export interface ScalarOptions {
  readonly plan: Plan;
  /** Whether to take a cached read from the cache. Outside a loop, reading it again costs less. */
  readonly usesCache: boolean;
}

const uncached = (chain: Chain): Chain => cachedList(chain)?.chain ?? chain;

export const unmeteredSteps = ({ steps }: Chain): Step[] => steps.filter(step => step.kind !== "spend");

function ofArithmetic({ first, operations }: Arithmetic, options: ScalarOptions): Scalar | undefined {
  const { numbers, operators } = options.plan.dialect.native;
  const isNative = numbers === "finite" ? Number.isFinite : Number.isSafeInteger;
  const operandOf = (chain: Chain): Scalar | undefined =>
    literalOf(chain) === undefined || isNative(literalOf(chain)) ? scalarOf(chain, options) : undefined;
  return operations.reduce<Scalar | undefined>((left, { operator, operand }) => {
    const right = left && operators.includes(operator) ? operandOf(operand) : undefined;
    return left && right && { kind: "arithmetic", operator, left, right };
  }, operandOf(first));
}

function ofHead(head: Head, options: ScalarOptions): Scalar | undefined {
  switch (head.kind) {
    case "root":
    case "current":
    case "variable":
      return { kind: "read", head: head as ScalarRead["head"], keys: [], unwraps: options.plan.lax, keepsSet: false };
    case "literal":
      return head;
    case "list":
      return scalarOf(head.chain, options);
    case "arithmetic":
      return ofArithmetic(head, options);
    case "last":
    case "truth":
    case "gathered":
      return undefined;
  }
}

function ofStep(operand: Scalar, step: Step, afterUnwrap: boolean, { plan }: ScalarOptions): Scalar | undefined {
  // An array here must be unwrapped, which only the fallback does, so whatever comes next has to decline on one.
  if (step.kind === "unwrap") return step.usually === "array" ? undefined : operand;
  if (step.kind === "convert") {
    // `.size()` and `.type()` accept an array, and are the only conversions that take the same time for any item.
    const isAllowed = step.onFault === "never" ? !afterUnwrap : !step.throws && plan.maxSteps === undefined;
    return isAllowed && !mayBePrototype(operand) ? { kind: "convert", operand, step } : undefined;
  }
  const isMember = step.kind === "member" && !isRiskyKey(step.key);
  const key = isMember ? step.key : step.kind === "index" && !afterUnwrap ? fixedBound(step) : undefined;
  return key !== undefined && canReadFrom(operand) ? { ...operand, keys: [...operand.keys, key] } : undefined;
}

export function scalarOf(chain: Chain, options: ScalarOptions): Scalar | undefined {
  if (chain.size > MAX_SIZE) return undefined;
  const list = cachedList(chain);
  if (list) {
    const scalar = scalarOf(list.chain, options);
    return scalar && (options.usesCache || scalar.kind !== "read") ? { kind: "cached", list, gives: "item" } : scalar;
  }
  return unmeteredSteps(chain).reduce<Scalar | undefined>(
    (operand, step, i, steps) => operand && ofStep(operand, step, steps[i - 1]?.kind === "unwrap", options),
    ofHead(chain.head, options),
  );
}

/** The same for a chain's first steps. */
export const scalarBefore = (chain: Chain, end: number, options: ScalarOptions): Scalar | undefined =>
  scalarOf(chainOf(chain.head, unmeteredSteps(chain).slice(0, end), chain.site), options);

/** For the right side of lax `a == list[*]`, the list. */
export function listOf(chain: Chain, options: ScalarOptions): Scalar | undefined {
  const list = cachedList(chain);
  if (list && options.usesCache) return { kind: "cached", list, gives: "items" };
  const [before, wildcard, unwrap] = [-3, -2, -1].map(i => unmeteredSteps(uncached(chain)).at(i));
  const opensList = wildcard?.kind === "unwrap" && wildcard.usually === "array" && unwrap?.kind === "unwrap";
  return opensList && before?.kind !== "unwrap" ? scalarBefore(uncached(chain), -2, options) : undefined;
}

/** A date operand as its ordinal, which costs too little to be worth caching. */
export function ordinalOf(whole: Chain, options: ScalarOptions): Scalar | undefined {
  const chain = uncached(whole);
  const last = unmeteredSteps(chain).at(-1);
  const reader = last?.kind === "convert" ? last.ordinal : "instantOrdinal";
  const operand = last?.kind === "convert" ? scalarBefore(chain, -1, options) : scalarOf(chain, options);
  const documentIndependent = chain.head.kind === "literal" || chain.head.kind === "variable";
  return reader && operand && !mayBePrototype(operand)
    ? { kind: "ordinal", operand, reader, documentIndependent }
    : undefined;
}

/** The same term with `base` in the place of `@` or `$`. */
export function rebasedTerm(term: Term, replaced: "current" | "root", base: ScalarRead): Term {
  function rebased(scalar: Scalar): Scalar {
    if (scalar.kind === "read")
      return scalar.head.kind === replaced ? { ...base, keys: [...base.keys, ...scalar.keys] } : scalar;
    if (scalar.kind === "arithmetic") return { ...scalar, left: rebased(scalar.left), right: rebased(scalar.right) };
    return hasOwn(scalar, "operand") ? { ...scalar, operand: rebased(scalar.operand) } : scalar;
  }
  return { ...term, left: rebased(term.left), right: term.right && rebased(term.right) } as Term;
}
