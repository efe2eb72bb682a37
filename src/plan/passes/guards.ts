// Makes guarded tests of the predicates whose operands are scalars.
import { costOf } from "../../runtime/budget.js";
import type { GuardedTest, NativeTerm, Scalar, Term } from "../guarded-types.js";
import { has, junction, literalOf, typeOfItems } from "../parts.js";
import { operandsOf } from "../rewrite.js";
import { Effect, type Compare, type Exists, type ItemTest, type Predicate } from "../types.js";
import { isOnStrings, nativeCases } from "./native-cases.js";
import {
  canReadFrom,
  listOf,
  ordinalOf,
  rebasedTerm,
  scalarBefore,
  scalarOf,
  unmeteredSteps,
  type ScalarOptions,
} from "./scalars.js";

export interface GuardOptions extends ScalarOptions {
  /** Whether the test may give false where the predicate is unknown. */
  readonly ignoresUnknown: boolean;
}

/** An `exists` copies the terms of its filter, so nesting them would make code that grows with the square. */
const MAX_MERGED_SIZE = 200;

export type Guard = Pick<GuardedTest, "terms" | "testsOwnershipFirst">;

export function guarded({ terms, testsOwnershipFirst }: Guard, fallback: Predicate): GuardedTest {
  return { kind: "guarded", terms, testsOwnershipFirst, fallback, effects: fallback.effects, size: fallback.size };
}

/** Otherwise a missing member may be a fault, and the predicate unknown. */
const absentIsFalse = (leaf: Exists | ItemTest, { ignoresUnknown }: GuardOptions): boolean =>
  ignoresUnknown || !operandsOf(leaf).some(operand => has(operand, Effect.Fails));

/** Whether the time that a test takes grows with the string on its left, without a short literal to limit it. */
function takesTime(test: ItemTest, { cases }: Pick<NativeTerm, "cases">): boolean {
  if (test.kind !== "compare") return test.kind === "match";
  const literal = literalOf(test.right);
  const isLimited = literal !== undefined && costOf(literal) === 1 && test.relation !== "contains";
  return !isLimited && cases.some(({ type }) => type === "string");
}

function nativeTerm(
  test: ItemTest,
  operands: Pick<Term, "left" | "right" | "onAbsent">,
  options: GuardOptions,
): Term | undefined {
  const cases = nativeCases(test, options.ignoresUnknown);
  if (cases.length === 0) return undefined;
  const relation = test.kind === "compare" ? test.relation : test.kind === "among" ? "equal" : "contains";
  // Null differs from every other value, and is unknown to the tests of strings.
  const nullIsFalse = isOnStrings(relation) ? options.ignoresUnknown : !operands.right && relation !== "notEqual";
  const onNull = nullIsFalse && operands.onAbsent === false ? false : "decline";
  const charges = options.plan.maxSteps !== undefined && takesTime(test, { cases });
  return { kind: "native", test, cases, onNull, charges, ...operands };
}

/** For a term that looks an item up in a Set or else declines on one, so that copying it would be wasted. */
const keepingSet = (scalar: Scalar): Scalar =>
  scalar.kind === "read" && scalar.keys.length === 0 ? { ...scalar, keepsSet: true } : scalar;

const comparesDates = (test: Compare): boolean =>
  !isOnStrings(test.relation) && operandsOf(test).some(({ head, steps }) => typeOfItems(head, steps) === "datetime");

function termOf(test: ItemTest, options: GuardOptions): Term | undefined {
  // Without one operand, the other is still evaluated, and may throw.
  const onAbsent = absentIsFalse(test, options) && !has(test, Effect.Throws) ? false : "decline";
  if (test.kind === "compare" && comparesDates(test)) {
    const [left, right] = [ordinalOf(test.left, options), ordinalOf(test.right, options)];
    return left && right && { kind: "dates", test, left, right, onAbsent };
  }
  const left = has(test, Effect.Throws | Effect.AssignsPairIds) ? undefined : scalarOf(test.left, options);
  if (!left || test.kind !== "compare") return left && nativeTerm(test, { left, right: undefined, onAbsent }, options);

  const { relation, site } = test;
  if (literalOf(test.right) === null && (relation === "equal" || relation === "notEqual")) {
    return { kind: "null", negated: relation === "notEqual", left, right: undefined, onAbsent };
  }
  if (literalOf(test.right) !== undefined) return nativeTerm(test, { left, right: undefined, onAbsent }, options);
  const right = scalarOf(test.right, options);
  if (right) return nativeTerm(test, { left: keepingSet(left), right: keepingSet(right), onAbsent }, options);
  const list = relation === "equal" && options.plan.lax ? listOf(test.right, options) : undefined;
  return (
    list && {
      kind: "list",
      left,
      right: keepingSet(list),
      isVariable: list.kind === "read" && list.head.kind === "variable" && list.keys.length === 0,
      site,
      onAbsent,
      onUnknown: options.ignoresUnknown ? false : null,
    }
  );
}

function beginsWithMemberOfCurrent(scalar: Scalar): boolean {
  if (scalar.kind === "read") return scalar.head.kind === "current" && typeof scalar.keys[0] === "string";
  if (scalar.kind === "literal" || scalar.kind === "cached") return false;
  return beginsWithMemberOfCurrent(scalar.kind === "arithmetic" ? scalar.left : scalar.operand);
}

/** `exists(@.a)`, or `exists(@.a ? (@.b > 1))`, which becomes "`@.a` is there, and `@.a.b > 1`". */
function existenceGuard(exists: Exists, options: GuardOptions): Guard | undefined {
  const steps = unmeteredSteps(exists.chain);
  const last = steps.at(-1);
  const inner = last?.kind === "filter" && last.predicate.kind === "guarded" ? last.predicate : undefined;
  const left = scalarBefore(exists.chain, inner ? -1 : Infinity, options);
  const unwraps = steps.at(inner ? -2 : -1)?.kind === "unwrap";
  const isFalse = absentIsFalse(exists, options);
  if (!left || (inner && !(isFalse && canReadFrom(left) && exists.size <= MAX_MERGED_SIZE))) return undefined;
  const present: Term = { kind: "present", left, right: undefined, unwraps, onAbsent: isFalse ? false : "decline" };
  if (!inner || left.kind !== "read") return { terms: [present], testsOwnershipFirst: !isFalse };

  const terms = inner.terms.map(term => rebasedTerm(term, "current", left));
  // `$` and `@` are always there, and reading a member from one declines on an array anyway.
  const first = inner.terms[0]!.left;
  const isImplied = left.keys.length === 0 && beginsWithMemberOfCurrent(first);
  return {
    terms: [...(isImplied ? [] : [present]), ...terms],
    testsOwnershipFirst: inner.testsOwnershipFirst,
  };
}

export function guardOf(leaf: Exists | ItemTest, options: GuardOptions): Guard | undefined {
  if (leaf.kind === "exists") return existenceGuard(leaf, options);
  // A term is charged for its string only once.
  if (leaf.kind === "match" && leaf.cost > 0 && options.plan.maxSteps !== undefined) return undefined;
  const term = termOf(leaf, options);
  if (!term) return undefined;
  // An inherited member costs nothing, so nothing may be charged before it is ruled out.
  const charges = term.kind === "native" ? term.charges : term.kind === "list" && options.plan.maxSteps !== undefined;
  return { terms: [term], testsOwnershipFirst: charges || !absentIsFalse(leaf, options) };
}

/** Joins neighbours in a two-valued `&&`, so that they share their reads and test ownership once. */
export function mergeGuards(operands: readonly Predicate[]): Predicate[] {
  const runs: (Predicate | GuardedTest[])[] = [];
  for (const operand of operands) {
    const last = runs.at(-1);
    if (operand.kind !== "guarded" || operand.testsOwnershipFirst) runs.push(operand);
    else if (Array.isArray(last)) last.push(operand);
    else runs.push([operand]);
  }
  return runs.map(run => {
    if (!Array.isArray(run)) return run;
    const fallbacks = run.map(({ fallback }) => fallback);
    const terms = run.flatMap(test => test.terms);
    return guarded({ terms, testsOwnershipFirst: false }, junction("and", fallbacks, true));
  });
}
