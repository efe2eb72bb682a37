import { Adapter } from "../adapt/index.js";
import type { Path } from "../ast/nodes.js";
import { survey } from "../plan/survey.js";
import { filledIn } from "../runtime/defaults.js";
import { isSet, type JsonObject } from "../runtime/items.js";
import { findVariable } from "../runtime/results.js";
import { optionOf } from "../runtime/settings.js";
import { checkNames, checkOptions, type CheckedOptions } from "../statement/options.js";
import { prepare } from "../statement/prepare.js";
import type { CompileOptions, SqlJsonPathStatement, StatementConfig } from "../statement/types.js";
import { acquire, SharedChecks, witness, type Check, type CheckList } from "./checks.js";
import { analyse, breadth, type Condition, type Requirement } from "./conditions.js";
import { FieldIndex, type Reading } from "./field-index.js";
import { Field } from "./fields.js";
import { SharedReads, type SharedEntry } from "./shared-reads.js";

export interface RuleSetOptions<Id = unknown> extends CompileOptions {
  /** Takes the error of a rule that could not be evaluated, which then does not match. */
  readonly onError?: ((error: Error, id: Id) => void) | undefined;
}

export type RuleConfig = Pick<StatementConfig, "variables" | "timeZone">;

type Compile = (path: string, options: CompileOptions) => SqlJsonPathStatement;

/** A rule is interpreted until it has run this often: generating a function pays only after that. */
const HOT = 1000;

interface Rule {
  readonly id: unknown;
  readonly order: number;
  /** The requirement that the rule is indexed by; empty when it has none. */
  readonly indexed: readonly Check<Rule>[];
  /** Set when being found in this field's index already shows that the requirement is met. */
  readonly provenBy: Field<Rule> | undefined;
  readonly others: CheckList<Rule>;
  /** Whether passing the checks on plain readings is the same as matching. */
  readonly exact: boolean;
  readonly reads: SharedEntry;
  readonly source: string;
  readonly config: RuleConfig | undefined;
  test: SqlJsonPathStatement["test"] | undefined;
  runs: number;
}

const copyOf = (value: unknown): unknown => (Array.isArray(value) ? [...value] : isSet(value) ? new Set(value) : value);

/** The index holds the values of variables, so the rule must not see later changes to them either. */
function snapshot(
  given: RuleConfig | undefined,
  names: readonly string[],
  options: CheckedOptions,
): RuleConfig | undefined {
  const config = filledIn(
    given,
    { variables: (options.variables ?? {}) as JsonObject, timeZone: options.timeZone },
    names,
  );
  if (names.length === 0 && config.timeZone === undefined) return undefined;
  const adapter = options.adapt && new Adapter(options.adapt);
  const valueOf = (name: string): unknown => {
    const value = findVariable(config, name);
    return copyOf(adapter ? adapter.result(adapter.view(value)) : value);
  };
  return { variables: Object.fromEntries(names.map(name => [name, valueOf(name)])), timeZone: config.timeZone };
}

/** `false` if a requirement is not met; `true` if that makes the rule match; otherwise the rule has to be run. */
function screen(rule: Rule, readings: ReadonlyMap<Field<Rule>, Reading>): boolean | undefined {
  const first = rule.provenBy ? readings.get(rule.provenBy) : witness(rule.indexed, readings);
  if (!first) return rule.indexed.length === 0 ? undefined : false;
  let certain = rule.exact && first.isPlain;
  for (const checks of rule.others.lists) {
    const reading = witness(checks, readings);
    if (!reading) return false;
    certain &&= reading.isPlain;
  }
  return certain || undefined;
}

/** Each entry point's `RuleSet` is this, with that entry point's `compile`. */
export class BaseRuleSet<Id> {
  readonly #rules = new Map<Id, Rule>();
  readonly #unindexed = new Set<Rule>();
  readonly #fields = new Field<Rule>();
  readonly #shared = new SharedChecks(this.#fields);
  readonly #reads = new SharedReads();
  readonly #options: CheckedOptions;
  readonly #onError: RuleSetOptions<Id>["onError"];
  readonly #compile: Compile;
  #added = 0;
  #hasWarned = false;

  constructor(compile: Compile, options: RuleSetOptions<Id> = {}) {
    // Bad options are reported now, not by the first rule.
    compile("$", options);
    this.#options = checkOptions(options);
    this.#onError = optionOf(options, "onError");
    this.#compile = compile;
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
    const crowd = (condition: Condition): number => this.#fields.find(condition.keys)?.index?.crowd(condition) ?? 0;
    const costs = requirements.map(one => one.reduce((sum, condition) => sum + crowd(condition), breadth(one)));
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
    const { adapt } = this.#options;
    const doc = adapt ? new Adapter(adapt).view(given) : given;
    const readings = new Map<Field<Rule>, Reading>();
    const candidates = this.#unindexed.size > 0 ? [...this.#unindexed] : [];
    try {
      this.#fields.read(doc ?? null, readings, candidates);
    } catch {
      // A getter threw. Running each rule puts the error down to those that read it.
      return [...this.#rules.values()].filter(rule => this.#run(rule, doc)).map(rule => rule.id as Id);
    }
    if (candidates.length > 1) candidates.sort((a, b) => a.order - b.order);
    const ids: Id[] = [];
    for (let i = 0; i < candidates.length && ids.length < most; i++) {
      const rule = candidates[i]!;
      if (i > 0 && rule === candidates[i - 1]) continue;
      if (screen(rule, readings) ?? this.#run(rule, doc)) ids.push(rule.id as Id);
    }
    return ids;
  }

  /** The set itself adapts documents, and fills in the variables and the zone. */
  #statementOf(path: string, engine: CheckedOptions["engine"]): SqlJsonPathStatement {
    const { dialect, maxSteps, regex } = this.#options;
    return this.#compile(path, { dialect: dialect.name, engine, maxSteps, regex });
  }

  #run(rule: Rule, doc: unknown): boolean {
    try {
      const isHot = ++rule.runs === HOT;
      if (!rule.test || isHot) {
        const { engine } = this.#options;
        const cold = engine === "codegen" ? engine : "interpreter";
        rule.test = this.#statementOf(rule.source, isHot ? engine : cold).test;
      }
      return rule.test(doc, rule.config);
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
