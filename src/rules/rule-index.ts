// From a document to the few rules that it may match, and what can be said of each without running it.
import { allowsAbsence, breadth, clausesOf } from "../plan/clauses.js";
import type { Condition, FieldTest, ValueTest } from "../plan/conditions.js";
import { acquire, MAYBE, NO, SharedChecks, verdictOf, YES, type Check, type CheckList, type Clause } from "./checks.js";
import { FieldIndex } from "./field-index.js";
import { FieldNode, type ValuesByField } from "./fields.js";
import type { Sortable } from "./thresholds.js";

/** What the index keeps on a rule. */
export interface Indexed<Rule extends Sortable> {
  /** The clause that the rule is indexed by; empty when it has none. */
  readonly indexed: readonly Check<FieldIndex<Rule>>[];
  /** Set when being found in this field's index already shows that the clause is met. */
  readonly provenBy: FieldNode<FieldIndex<Rule>> | undefined;
  readonly others: CheckList<FieldIndex<Rule>>;
  /** Whether passing the checks for certain is the same as matching. */
  readonly exact: boolean;
}

export type Fields<Rule extends Sortable> = ValuesByField<FieldIndex<Rule>>;

/** A clause that this many rules share finds them in crowds. */
const MANY_RULES = 64;

const isIndexable = (test: FieldTest): test is Clause[number] =>
  test.field !== undefined && test.kind !== "member" && !(test.kind === "contains" && test.text === "");

/** Beside a better clause, these would rule out too little to be worth their memory. */
const isWeak = ({ kind }: ValueTest): boolean => kind === "pattern" || kind === "noneOf" || kind === "absent";

export class RuleIndex<Rule extends Sortable & Indexed<Rule>> {
  readonly unindexed = new Set<Rule>();
  private readonly fields = new FieldNode<FieldIndex<Rule>>();
  private readonly shared = new SharedChecks(this.fields);
  /** The fields whose absence can make a rule match, and for how many tests. */
  private readonly optional = new Map<FieldNode<FieldIndex<Rule>>, number>();

  /** What to keep on a new rule. `isBroad` if one event may well find it together with many others. */
  prepare(requires: Condition): Indexed<Rule> & { readonly isBroad: boolean } {
    const { clauses, exact } = clausesOf(requires, isIndexable);
    // The clause that the fewest rules share is the index, so one that all of them have is not.
    const overlap = (test: Clause[number]): number => this.fields.find(test.field)?.index?.overlapCount(test) ?? 0;
    const costs = clauses.map(clause => clause.reduce((sum, test) => sum + overlap(test), breadth(clause)));
    const best = costs.reduce((least, cost, i) => (cost < costs[least]! ? i : least), 0);
    const indexed = acquire(this.fields, clauses[best] ?? []);
    const others = clauses.filter((clause, i) => i !== best && !clause.some(isWeak));
    const [first] = indexed;
    // Each text of one pattern stands for all of it.
    const isSamePattern = (test: ValueTest): boolean =>
      test.kind === "pattern" && first!.kind === "pattern" && test.whole === first!.whole;
    const isCovered = (clause: Clause, i: number): boolean =>
      i === best || !clause.some(isWeak) || [...indexed, ...clause].every(isSamePattern);
    return {
      indexed,
      provenBy:
        indexed.length === 1 && (first!.kind === "among" || first!.kind === "startsWith") ? first!.node : undefined,
      others: this.shared.acquire(others),
      exact: exact && clauses.every(isCovered),
      isBroad:
        !first || costs[best]! > MANY_RULES || indexed.some(({ kind }) => kind === "noneOf" || kind === "absent"),
    };
  }

  add(rule: Rule): void {
    if (rule.indexed.length === 0) this.unindexed.add(rule);
    for (const check of rule.indexed) {
      (check.node.index ??= new FieldIndex()).update("add", check, rule);
      if (allowsAbsence(check)) this.optional.set(check.node, (this.optional.get(check.node) ?? 0) + 1);
    }
  }

  delete(rule: Rule): void {
    this.unindexed.delete(rule);
    for (const check of rule.indexed) {
      check.node.index!.update("delete", check, rule);
      if (!allowsAbsence(check)) continue;
      const count = this.optional.get(check.node)! - 1;
      if (count > 0) this.optional.set(check.node, count);
      else this.optional.delete(check.node);
    }
    for (const check of rule.indexed) check.node.release();
    this.shared.release(rule.others);
  }

  read(doc: unknown): Fields<Rule> {
    const fields: Fields<Rule> = new Map();
    this.fields.read(doc, fields);
    return fields;
  }

  /** In no order, and some more than once. */
  candidates(fields: Fields<Rule>): Rule[] {
    const found = this.unindexed.size > 0 ? [...this.unindexed] : [];
    fields.forEach((values, { index }) => index?.collect(values, found));
    if (this.optional.size === 0) return found;
    for (const field of this.optional.keys()) if (!fields.has(field)) field.index!.collectAbsent(found);
    return found;
  }

  /** `NO` if a clause is not met, and `YES` if the rule matches a document that is no array. `wasFound` if it is one of the `candidates`. */
  verdict(rule: Rule, fields: Fields<Rule>, wasFound: boolean): number {
    if (rule.indexed.length === 0) return MAYBE;
    let verdict = rule.exact ? YES : MAYBE;
    if (!wasFound || !rule.provenBy) verdict = Math.min(verdict, verdictOf(rule.indexed, fields));
    else if (!fields.get(rule.provenBy)!.isPlain) verdict = MAYBE;
    const { lists } = rule.others;
    for (let i = 0; i < lists.length && verdict !== NO; i++) verdict = Math.min(verdict, verdictOf(lists[i]!, fields));
    return verdict;
  }
}
