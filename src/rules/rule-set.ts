import type { Path } from "../ast/nodes.js";
import { interpret } from "../interpreter/index.js";
import { breadth, clausesOf, type FieldTest } from "../plan/conditions.js";
import type { Method } from "../plan/types.js";
import { begin, type Call, type Setup } from "../query/call.js";
import { Engine, type Generator } from "../query/engine.js";
import { withHandle } from "../query/handle.js";
import {
  badOption,
  callback,
  limit,
  QUERY_OPTIONS,
  readOptions,
  type Checked,
  type QueryOptions,
} from "../query/options.js";
import { Query } from "../query/query.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { optionOf } from "../runtime/settings.js";
import type { CompileOptions } from "../statement/types.js";
import { acquire, SharedChecks, witness, type Check, type CheckList, type Clause } from "./checks.js";
import { checkRuleNames, definitionOf, snapshot, type RuleConfig, type RuleDefinition } from "./config.js";
import { FieldIndex, type FieldValues } from "./field-index.js";
import { FieldNode } from "./fields.js";
import { problemsOf, type RuleProblems } from "./problems.js";
import { SharedReads, type SharedEntry } from "./shared-reads.js";
import { aboutRule, fromStored, toStored, type StoredRuleSet } from "./stored.js";

export interface RuleSetOptions<Id = unknown> extends CompileOptions {
  /** Takes the error of a rule that could not be evaluated, which then does not match. */
  readonly onError?: ((error: Error, id: Id) => void) | undefined;
  /** The most work that all the rules together may do on one document. Those that it stops fail with `54000`. */
  readonly maxStepsPerEvent?: number | undefined;
}

const OPTIONS = {
  ...QUERY_OPTIONS,
  onError: callback<RuleSetOptions["onError"]>("a function that takes the error and the rule's id"),
  maxStepsPerEvent: limit,
};

/** A rule is interpreted until it has run this often: generating a function pays only after that. */
const HOT = 1000;

interface Rule {
  readonly id: unknown;
  readonly order: number;
  /** The clause that the rule is indexed by; empty when it has none. */
  readonly indexed: readonly Check<Rule>[];
  /** Set when being found in this field's index already shows that the clause is met. */
  readonly provenBy: FieldNode<Rule> | undefined;
  readonly others: CheckList<Rule>;
  /** Whether passing the checks on plain values is the same as matching. */
  readonly exact: boolean;
  readonly reads: SharedEntry;
  readonly query: Query;
  test: Method | undefined;
  runs: number;
}

/** One document on its way through the rules. */
interface Event {
  readonly doc: unknown;
  /** What all the rules together may still spend. */
  readonly budget: Call["budget"];
  /** One for all the rules that the budget stops, since making an error takes longer than running a rule. */
  overspent: Error | undefined;
}

const isIndexable = (test: FieldTest): test is Clause[number] =>
  test.field !== undefined && (test.kind === "among" || test.kind === "range" || test.kind === "startsWith");

const overspent = (event: Event): Error =>
  (event.overspent ??= new SqlJsonPathLimitError(
    "54000",
    "The rules took more steps on this event than maxStepsPerEvent allows",
  ));

/** `false` if a clause is not met; `true` if that makes the rule match; otherwise the rule has to be run. */
function screen(rule: Rule, valuesByField: ReadonlyMap<FieldNode<Rule>, FieldValues>): boolean | undefined {
  const first = rule.provenBy ? valuesByField.get(rule.provenBy) : witness(rule.indexed, valuesByField);
  if (!first) return rule.indexed.length === 0 ? undefined : false;
  let certain = rule.exact && first.isPlain;
  for (const checks of rule.others.lists) {
    const values = witness(checks, valuesByField);
    if (!values) return false;
    certain &&= values.isPlain;
  }
  return certain || undefined;
}

/** Each entry point's `RuleSet` is this, with that entry point's generator. */
export class BaseRuleSet<Id> {
  readonly #rules = new Map<Id, Rule>();
  readonly #unindexed = new Set<Rule>();
  readonly #fields = new FieldNode<Rule>();
  readonly #shared = new SharedChecks(this.#fields);
  readonly #reads = new SharedReads();
  readonly #options: Checked<typeof OPTIONS>;
  /** The set adapts a document once for all its rules, and a rule's variables when it is added. */
  readonly #ruleOptions: QueryOptions;
  readonly #eventSetup: Setup;
  readonly #engine: Engine;
  #added = 0;
  #hasWarned = false;

  constructor(given: RuleSetOptions<Id> | undefined, generator: Generator | undefined) {
    const options = (this.#options = readOptions(given, OPTIONS));
    const { adapt, maxSteps, maxStepsPerEvent } = options;
    this.#ruleOptions = { ...options, adapt: undefined, maxSteps: maxSteps ?? maxStepsPerEvent };
    this.#eventSetup = { variables: [], defaults: undefined, adapt, maxSteps: maxStepsPerEvent };
    this.#engine = new Engine(options.engine, generator);
    // A subclass's own methods may read anything.
    const isOurs = (): boolean =>
      this.match === BaseRuleSet.prototype.match && this.some === BaseRuleSet.prototype.some;
    withHandle(this, {
      engine: this.#engine,
      reads: isForDocument => (isOurs() ? this.#reads.all(isForDocument) : undefined),
    });
  }

  /** The set that `toJSON` stored, from that value or its JSON text. Of its options, only the dialect was stored. */
  static from<Id = unknown>(json: StoredRuleSet | string, options?: RuleSetOptions<Id>): BaseRuleSet<Id> {
    const { dialect, rules } = fromStored(json);
    if ((optionOf(options, "dialect") ?? dialect) !== dialect) badOption("These rules were stored in another dialect");
    const RuleSet = this as unknown as new (options: RuleSetOptions<Id>) => BaseRuleSet<Id>;
    const set = new RuleSet({ ...options, dialect });
    for (const [id, { path, ...config }] of rules) aboutRule(id, "loaded", () => set.add(id as Id, path, config));
    return set;
  }

  get size(): number {
    return this.#rules.size;
  }

  /** The ids of the rules that no index can rule out, and that are therefore run on every document. */
  get unindexed(): Id[] {
    return [...this.#unindexed].sort((a, b) => a.order - b.order).map(rule => rule.id as Id);
  }

  has(id: Id): boolean {
    return this.#rules.has(id);
  }

  get(id: Id): RuleDefinition | undefined {
    const rule = this.#rules.get(id);
    return rule && definitionOf(rule.query);
  }

  /** Each id with its rule, in the order added. */
  *[Symbol.iterator](): IterableIterator<[Id, RuleDefinition]> {
    for (const [id, { query }] of this.#rules) yield [id, definitionOf(query)];
  }

  toJSON(): StoredRuleSet {
    return toStored(this.#options.dialect.name, [...this]);
  }

  /** What to show the author of a rule before adding it. */
  check(path: string | Path, config?: RuleConfig): RuleProblems {
    return problemsOf(path, config, this.#options);
  }

  /** Adds a rule, or replaces the one with this id, keeping its place in the order. */
  add(id: Id, path: string | Path, given?: RuleConfig): this {
    const options = this.#options;
    checkRuleNames(given);
    const query = new Query(path, this.#ruleOptions, this.#engine, names => snapshot(given, names, options));
    const { requires, reads } = query.survey(query.begin(undefined), options.maxSteps);
    const { clauses, exact } = clausesOf(requires, isIndexable);
    query.release();

    const previous = this.#rules.get(id);
    if (previous) this.#unlink(previous);
    const [best = [], ...others] = this.#rarestFirst(clauses);
    const indexed = acquire(this.#fields, best);
    const rule: Rule = {
      id,
      order: previous?.order ?? this.#added++,
      indexed,
      provenBy: indexed.length === 1 && indexed[0]!.kind !== "range" ? indexed[0]!.node : undefined,
      others: this.#shared.acquire(others),
      // Only running a rule can tell whether it stays within a budget.
      exact: exact && options.maxSteps === undefined,
      reads: this.#reads.acquire(reads),
      query,
      test: undefined,
      runs: 0,
    };
    this.#rules.set(id, rule);
    if (indexed.length === 0) this.#unindexed.add(rule);
    for (const check of indexed) (check.node.index ??= new FieldIndex()).update("add", check, rule);
    return this;
  }

  /** Puts first the clause that the fewest rules share, so that one which all of them have is not the index. */
  #rarestFirst(clauses: readonly Clause[]): Clause[] {
    const overlap = (test: Clause[number]): number => this.#fields.find(test.field)?.index?.overlapCount(test) ?? 0;
    const costs = clauses.map(clause => clause.reduce((sum, test) => sum + overlap(test), breadth(clause)));
    const best = costs.reduce((least, cost, i) => (cost < costs[least]! ? i : least), 0);
    return [...clauses.slice(best, best + 1), ...clauses.filter((_, i) => i !== best)];
  }

  delete(id: Id): boolean {
    const rule = this.#rules.get(id);
    if (rule) this.#unlink(rule);
    return this.#rules.delete(id);
  }

  #unlink(rule: Rule): void {
    this.#unindexed.delete(rule);
    for (const check of rule.indexed) check.node.index!.update("delete", check, rule);
    for (const check of rule.indexed) check.node.release();
    this.#shared.release(rule.others);
    this.#reads.release(rule.reads);
  }

  /** The ids of the rules whose `test` is true, in the order added. */
  match(doc: unknown): Id[] {
    return this.#find(doc, Infinity);
  }

  /** Whether any rule matches. */
  some(doc: unknown): boolean {
    return this.#find(doc, 1).length > 0;
  }

  #find(given: unknown, most: number): Id[] {
    const { view, budget } = begin(this.#eventSetup, undefined);
    const event: Event = { doc: view(given) ?? null, budget, overspent: undefined };
    const valuesByField = new Map<FieldNode<Rule>, FieldValues>();
    const candidates = this.#unindexed.size > 0 ? [...this.#unindexed] : [];
    try {
      this.#fields.read(event.doc, valuesByField, candidates);
    } catch {
      // A getter threw. Running each rule puts the error down to those that read it.
      return [...this.#rules.values()].filter(rule => this.#run(rule, event)).map(rule => rule.id as Id);
    }
    if (candidates.length > 1) candidates.sort((a, b) => a.order - b.order);
    const ids: Id[] = [];
    for (let i = 0; i < candidates.length && ids.length < most; i++) {
      const rule = candidates[i]!;
      if (i > 0 && rule === candidates[i - 1]) continue;
      if (screen(rule, valuesByField) ?? this.#run(rule, event)) ids.push(rule.id as Id);
    }
    return ids;
  }

  #testOf(rule: Rule): Method {
    const isHot = ++rule.runs === HOT;
    if (rule.test && !isHot) return rule.test;
    const plan = rule.query.plan(true);
    rule.query.release();
    return (rule.test =
      isHot || this.#options.engine === "codegen" ? this.#engine.method(plan, "keeps") : interpret(plan, "keeps"));
  }

  /** A rule costs the event one step more than its path takes, since a simple path takes none. */
  #runWithin(rule: Rule, event: Event): unknown {
    const [shared, { maxSteps = Infinity }] = [event.budget ?? { left: Infinity }, this.#options];
    if (--shared.left < 0) throw overspent(event);
    const steps = Math.min(shared.left, maxSteps);
    const call = rule.query.begin(undefined, steps);
    try {
      return this.#testOf(rule)(event.doc, call);
    } catch (error) {
      throw call.budget!.left < 0 && steps < maxSteps ? overspent(event) : error;
    } finally {
      shared.left -= steps - Math.max(call.budget!.left, 0);
    }
  }

  #run(rule: Rule, event: Event): boolean {
    try {
      const isLimited = this.#ruleOptions.maxSteps !== undefined;
      return (isLimited ? this.#runWithin(rule, event) : this.#testOf(rule)(event.doc, rule.query.defaults)) as boolean;
    } catch (error) {
      this.#report(error as Error, rule.id as Id);
      return false;
    }
  }

  #report(error: Error, id: Id): void {
    if (this.#options.onError) return this.#options.onError.call(this, error, id);
    if (!this.#hasWarned)
      console.warn("sqljsonpath: a rule failed; pass onError to RuleSet to see every such error.", id, error);
    this.#hasWarned = true;
  }
}
