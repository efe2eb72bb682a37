import { Adapter } from "../adapt/index.js";
import type { Path } from "../ast/nodes.js";
import { survey } from "../plan/survey.js";
import { optionOf } from "../runtime/settings.js";
import {
  badOption,
  checkNames,
  checkOptions,
  SHARES_BUDGET,
  checkedLimit,
  type CheckedOptions,
} from "../statement/options.js";
import { prepare } from "../statement/prepare.js";
import type { CompileOptions, SqlJsonPathStatement } from "../statement/types.js";
import { acquire, SharedChecks, witness, type Check, type CheckList } from "./checks.js";
import { analyse, breadth, type Condition, type Requirement } from "./conditions.js";
import { definitionOf, snapshot, type RuleConfig, type RuleDefinition } from "./config.js";
import { EventBudget } from "./event-budget.js";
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

type Compile = (path: string, options: CompileOptions) => SqlJsonPathStatement;

/** A rule is interpreted until it has run this often: generating a function pays only after that. */
const HOT = 1000;

interface Rule {
  readonly id: unknown;
  readonly order: number;
  /** The requirement that the rule is indexed by; empty when it has none. */
  readonly indexed: readonly Check<Rule>[];
  /** Set when being found in this field's index already shows that the requirement is met. */
  readonly provenBy: FieldNode<Rule> | undefined;
  readonly others: CheckList<Rule>;
  /** Whether passing the checks on plain values is the same as matching. */
  readonly exact: boolean;
  readonly reads: SharedEntry;
  readonly source: string;
  readonly config: RuleConfig | undefined;
  test: SqlJsonPathStatement["test"] | undefined;
  runs: number;
}

/** `false` if a requirement is not met; `true` if that makes the rule match; otherwise the rule has to be run. */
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

/** Each entry point's `RuleSet` is this, with that entry point's `compile`. */
export class BaseRuleSet<Id> {
  readonly #rules = new Map<Id, Rule>();
  readonly #unindexed = new Set<Rule>();
  readonly #fields = new FieldNode<Rule>();
  readonly #shared = new SharedChecks(this.#fields);
  readonly #reads = new SharedReads();
  readonly #options: CheckedOptions;
  readonly #onError: RuleSetOptions<Id>["onError"];
  readonly #maxStepsPerEvent: number | undefined;
  readonly #compile: Compile;
  #added = 0;
  #hasWarned = false;

  constructor(compile: Compile, options: RuleSetOptions<Id> = {}) {
    // Bad options are reported now, not by the first rule.
    compile("$", options);
    this.#options = checkOptions(options);
    this.#onError = optionOf(options, "onError");
    this.#maxStepsPerEvent = checkedLimit("maxStepsPerEvent", optionOf(options, "maxStepsPerEvent"));
    this.#compile = compile;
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

  /** For `overJson`: what the rules can read of a document, and the engine that the set runs on. */
  static internalsOf<Id>(rules: BaseRuleSet<Id>): { reads: SharedReads; engine: () => SqlJsonPathStatement["engine"] } {
    return { reads: rules.#reads, engine: () => rules.#statementOf("$", rules.#options.engine).engine };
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
    return rule && definitionOf(rule.source, rule.config);
  }

  /** Each id with its rule, in the order added. */
  *[Symbol.iterator](): IterableIterator<[Id, RuleDefinition]> {
    for (const [id, { source, config }] of this.#rules) yield [id, definitionOf(source, config)];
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
    checkNames(given);
    const { plan } = prepare(path, options);
    const config = snapshot(given, plan.variables, options);
    const { requires, reads } = survey(plan);
    const { requirements, exact } = analyse(plan, requires, config);

    const previous = this.#rules.get(id);
    if (previous) this.#unlink(previous);
    const [best = [], ...others] = this.#rarestFirst(requirements);
    const indexed = acquire(this.#fields, best);
    const rule: Rule = {
      id,
      order: previous?.order ?? this.#added++,
      indexed,
      provenBy: indexed.length === 1 && indexed[0]!.kind !== "range" ? indexed[0]!.field : undefined,
      others: this.#shared.acquire(others),
      // Only running a rule can tell whether it stays within a budget.
      exact: exact && options.maxSteps === undefined,
      reads: this.#reads.acquire(reads),
      source: plan.source,
      config,
      test: undefined,
      runs: 0,
    };
    this.#rules.set(id, rule);
    if (indexed.length === 0) this.#unindexed.add(rule);
    for (const check of indexed) (check.field.index ??= new FieldIndex()).update("add", check, rule);
    return this;
  }

  /** Puts first the requirement that the fewest rules share, so that one which all of them have is not the index. */
  #rarestFirst(requirements: readonly Requirement[]): Requirement[] {
    const overlapCount = (condition: Condition): number =>
      this.#fields.find(condition.keys)?.index?.overlapCount(condition) ?? 0;
    const costs = requirements.map(one => one.reduce((sum, condition) => sum + overlapCount(condition), breadth(one)));
    const best = costs.reduce((least, cost, i) => (cost < costs[least]! ? i : least), 0);
    return [...requirements.slice(best, best + 1), ...requirements.filter((_, i) => i !== best)];
  }

  delete(id: Id): boolean {
    const rule = this.#rules.get(id);
    if (rule) this.#unlink(rule);
    return this.#rules.delete(id);
  }

  #unlink(rule: Rule): void {
    this.#unindexed.delete(rule);
    for (const check of rule.indexed) check.field.index!.update("delete", check, rule);
    for (const check of rule.indexed) check.field.release();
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
    const { adapt, maxSteps } = this.#options;
    const budget = this.#maxStepsPerEvent === undefined ? undefined : new EventBudget(this.#maxStepsPerEvent, maxSteps);
    const doc = adapt ? new Adapter(adapt).view(given) : given;
    const valuesByField = new Map<FieldNode<Rule>, FieldValues>();
    const candidates = this.#unindexed.size > 0 ? [...this.#unindexed] : [];
    try {
      this.#fields.read(doc ?? null, valuesByField, candidates);
    } catch {
      // A getter threw. Running each rule puts the error down to those that read it.
      return [...this.#rules.values()].filter(rule => this.#run(rule, doc, budget)).map(rule => rule.id as Id);
    }
    if (candidates.length > 1) candidates.sort((a, b) => a.order - b.order);
    const ids: Id[] = [];
    for (let i = 0; i < candidates.length && ids.length < most; i++) {
      const rule = candidates[i]!;
      if (i > 0 && rule === candidates[i - 1]) continue;
      if (screen(rule, valuesByField) ?? this.#run(rule, doc, budget)) ids.push(rule.id as Id);
    }
    return ids;
  }

  /** The set itself adapts documents, and fills in the variables and the zone. */
  #statementOf(path: string, engine: CheckedOptions["engine"]): SqlJsonPathStatement {
    const { dialect, maxSteps, regex } = this.#options;
    const perEvent = this.#maxStepsPerEvent;
    const shared = perEvent !== undefined && { maxSteps: maxSteps ?? perEvent, [SHARES_BUDGET]: true };
    return this.#compile(path, { dialect: dialect.name, engine, maxSteps, regex, ...shared });
  }

  #testOf(rule: Rule): SqlJsonPathStatement["test"] {
    const isHot = ++rule.runs === HOT;
    if (rule.test && !isHot) return rule.test;
    const { engine } = this.#options;
    return (rule.test = this.#statementOf(rule.source, isHot || engine === "codegen" ? engine : "interpreter").test);
  }

  #run(rule: Rule, doc: unknown, budget: EventBudget | undefined): boolean {
    try {
      if (!budget) return this.#testOf(rule)(doc, rule.config);
      return budget.run(config => this.#testOf(rule)(doc, config), rule.config);
    } catch (error) {
      this.#report(error as Error, rule.id as Id);
      return false;
    }
  }

  #report(error: Error, id: Id): void {
    if (this.#onError) return this.#onError(error, id);
    if (!this.#hasWarned)
      console.warn("sqljsonpath: a rule failed; pass onError to RuleSet to see every such error.", id, error);
    this.#hasWarned = true;
  }
}
