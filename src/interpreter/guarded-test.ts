// Translates a guarded test; see plan/guarded-types.ts. Calling a closure costs as much as a simple term does, so the
// terms are data for shared methods, which V8 can inline into one another.
import type { GuardedTest, NativeTerm, Term } from "../plan/guarded-types.js";
import type { Route } from "../plan/types.js";
import type { Comparison } from "../runtime/compare.js";
import { NOWHERE, type Site } from "../runtime/errors.js";
import * as runtime from "../runtime/index.js";
import { hasOwn } from "../runtime/own.js";
import type { Truth } from "../runtime/truth.js";
import type { Frame } from "./frame.js";
import { ruleOf } from "./item-tests.js";
import { DECLINED, Operand } from "./scalar-read.js";

const covers = (term: Term, type: NativeTerm["cases"][number]["type"]): boolean =>
  term.kind === "native" && term.cases.some(one => one.type === type);

function fitsCase({ cases }: NativeTerm, a: unknown, b: unknown): boolean {
  if (typeof a === "object" || typeof a !== typeof b) return false;
  for (const { type, excludesNaN } of cases) {
    if (typeof a === type) return !(excludesNaN && (Number.isNaN(a) || Number.isNaN(b)));
  }
  return false;
}

class BuiltTerm {
  private readonly left: Operand;
  private readonly right: Operand | undefined;
  private readonly rule: Comparison;
  private readonly constant: unknown;
  private readonly site: Site;
  private readonly onStrings: boolean;
  /** What the rule makes of a lesser, an equal and a greater number. */
  private readonly outcomes: readonly boolean[] | undefined;

  constructor(
    private readonly term: Term,
    /** The operands whose ownership this term tests. */
    private readonly owned: readonly Operand[] | undefined,
    route: Route,
    paths: Operand[],
  ) {
    this.left = new Operand(term.left, route, paths);
    this.right = term.right && new Operand(term.right, route, paths);
    const test = hasOwn(term, "test") ? term.test : undefined;
    ({ rule: this.rule, constant: this.constant } = test
      ? ruleOf(test, route.plan)
      : { rule: runtime.equal, constant: null });
    this.site = test?.site ?? NOWHERE;
    this.onStrings = covers(term, "string");
    this.outcomes =
      test?.kind === "compare" && covers(term, "number")
        ? [-1, 0, 1].map(n => this.rule(n, 0, NOWHERE, undefined)!)
        : undefined;
  }

  /** Whether the term holds, or `undefined` to decline. */
  evaluate(current: unknown, frame: Frame): Truth | undefined {
    const a = this.left.read(current, frame);
    if (a === undefined) return this.term.onAbsent === false ? false : undefined;
    const b = this.right === undefined ? this.constant : isDeclined(a) ? a : this.right.read(current, frame);
    // The usual cases come first. `judge` would give the same answers.
    if (this.owned === undefined) {
      const { outcomes } = this;
      if (typeof a === "number" && typeof b === "number" && outcomes !== undefined) {
        if (a < b) return outcomes[0];
        if (a > b) return outcomes[2];
        if (a === b) return outcomes[1];
      } else if (typeof a === "string" && this.onStrings && (this.right === undefined || typeof b === "string")) {
        return this.rule(a, b, this.site, undefined) === true;
      }
    }
    return this.judge(a, b, current, frame);
  }

  private judge(a: unknown, b: unknown, current: unknown, frame: Frame): Truth | undefined {
    const { term, owned, site } = this;
    if (b === undefined) return term.onAbsent === false ? false : undefined;
    if (isDeclined(a) || isDeclined(b) || (owned && !areOwned(owned, current, frame))) return undefined;
    switch (term.kind) {
      case "native": {
        if (!fitsCase(term, a, term.right ? b : a)) return a === null && term.onNull === false ? false : undefined;
        if (term.charges) runtime.spend(frame.budget!, a, site);
        return this.rule(a, b, site, undefined) === true;
      }
      case "null":
        return Array.isArray(a) ? undefined : (a === null) !== term.negated;
      case "present":
        return term.unwraps && Array.isArray(a) ? undefined : true;
      case "list": {
        if (!term.isVariable && !Array.isArray(b)) return undefined;
        const found = frame.budget ? runtime.lookUpWithin(frame.budget, b, a, term.site) : runtime.lookUp(b, a);
        return found === null ? term.onUnknown : found;
      }
      case "dates":
        return (a as number) * (b as number) > 0 ? this.rule(a, b, site, undefined) === true : undefined;
    }
  }
}

const isDeclined = (value: unknown): boolean => typeof value === "symbol" && value === DECLINED;

function areOwned(paths: readonly Operand[], current: unknown, frame: Frame): boolean {
  for (let i = 0; i < paths.length; i++) if (!paths[i]!.isOwned(current, frame)) return false;
  return true;
}

export class BuiltGuard {
  private readonly terms: readonly BuiltTerm[];
  private readonly paths: Operand[] = [];
  private readonly testsOwnershipFirst: boolean;

  constructor({ terms, testsOwnershipFirst }: GuardedTest, route: Route) {
    const owned = (i: number): Operand[] | undefined =>
      testsOwnershipFirst && i === terms.length - 1 ? this.paths : undefined;
    this.terms = terms.map((term, i) => new BuiltTerm(term, owned(i), route, this.paths));
    this.testsOwnershipFirst = testsOwnershipFirst;
  }

  /** Whether every term holds, or `undefined` to decline. */
  evaluate(current: unknown, frame: Frame): Truth | undefined {
    const { terms } = this;
    for (let i = 0; i < terms.length; i++) {
      const holds = terms[i]!.evaluate(current, frame);
      if (holds !== true) return holds;
    }
    return this.testsOwnershipFirst || areOwned(this.paths, current, frame);
  }
}
