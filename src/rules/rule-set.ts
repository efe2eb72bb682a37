import type { Path } from "../ast/nodes.js";
import { matchesForFree } from "../plan/route.js";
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
import { isKnownZone } from "../runtime/datetime/zones.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { findVariable } from "../runtime/results.js";
import { optionOf } from "../runtime/settings.js";
import type { CompileOptions } from "../statement/types.js";
import { traceOf, type Trace, type TraceOptions } from "../trace/index.js";
import { Buckets } from "./buckets.js";
import { MAYBE, NO, YES } from "./checks.js";
import { checkRuleNames, definitionOf, eventConfigOf, snapshot } from "./config.js";
import type { CheckConfig, EventConfig, RuleConfig, RuleDefinition } from "./config.js";
import { compileRule, Event, type Runnable } from "./event.js";
import { problemsOf, type RuleProblems } from "./problems.js";
import { RuleIndex, type Fields, type Indexed } from "./rule-index.js";
import { SharedReads, type SharedEntry } from "./shared-reads.js";
import { schemaOption, type Schema } from "../schema/reader.js";
import { fromStored, loadRules, toStored, type StoredRuleSet } from "./stored.js";

export interface RuleSetOptions<Id = unknown> extends CompileOptions {
  /** Takes the error of a rule that could not be evaluated, which then does not match. */
  readonly onError?: ((error: Error, id: Id) => void) | undefined;
  /** The most work that the rules of one group together may do on one document. Those that it stops fail with `54000`. */
  readonly maxStepsPerEvent?: number | undefined;
  /** What the documents look like, for `check`. */
  readonly schema?: Schema | undefined;
}

export interface LoadOptions<Id = unknown> extends RuleSetOptions<Id> {
  /** Takes the error of a stored rule that cannot be loaded, which is then left out. Without it, that error is thrown. */
  readonly onLoadError?: ((error: SqlJsonPathError, id: Id) => void) | undefined;
}

const TAKES_ERROR = "a function that takes the error and the rule's id";
const OPTIONS = {
  ...QUERY_OPTIONS,
  onError: callback<RuleSetOptions["onError"]>(TAKES_ERROR),
  maxStepsPerEvent: limit,
  schema: schemaOption,
};
const LOAD_OPTIONS = { ...OPTIONS, onLoadError: callback<LoadOptions["onLoadError"]>(TAKES_ERROR) };

/** Checking each rule of a group this small is quicker than finding those of every group. */
const SMALL_GROUP = 64;

interface Rule extends Runnable, Indexed<Rule> {
  readonly id: unknown;
  readonly order: number;
  readonly reads: SharedEntry;
}

type Report = (error: Error, rule: Rule) => void;

const inOrder = (rules: Rule[]): Rule[] => (rules.length > 1 ? rules.sort((a, b) => a.order - b.order) : rules);

/** A `Map`'s idea of the same key. */
const isSame = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

/** Each entry point's `RuleSet` is this, with that entry point's generator. */
export class BaseRuleSet<Id> {
  readonly #rules = new Map<Id, Rule>();
  readonly #groups = new Buckets<unknown, Rule>();
  /** The rules that wait for a variable from each event, by its name. */
  readonly #waiting = new Buckets<string, Rule>();
  readonly #index = new RuleIndex<Rule>();
  readonly #reads = new SharedReads();
  readonly #options: Checked<typeof OPTIONS>;
  /** The set adapts a document once for all its rules, and a rule's variables when it is added. */
  readonly #ruleOptions: QueryOptions;
  readonly #engine: Engine;
  #added = 0;
  #hasWarned = false;

  constructor(given: RuleSetOptions<Id> | undefined, generator: Generator | undefined) {
    const options = (this.#options = readOptions(given, OPTIONS));
    this.#ruleOptions = { ...options, adapt: undefined, maxSteps: options.maxSteps ?? options.maxStepsPerEvent };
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
  static from<Id = unknown>(json: StoredRuleSet | string, options?: LoadOptions<Id>): BaseRuleSet<Id> {
    const { dialect, rules } = fromStored(json);
    const { onLoadError } = readOptions(options, LOAD_OPTIONS);
    if ((optionOf(options, "dialect") ?? dialect) !== dialect) badOption("These rules were stored in another dialect");
    const RuleSet = this as unknown as new (options: RuleSetOptions<Id>) => BaseRuleSet<Id>;
    const set = new RuleSet({ ...options, dialect });
    loadRules(rules, (id, { path, ...config }) => set.add(id as Id, path, config), onLoadError);
    return set;
  }

  get size(): number {
    return this.#rules.size;
  }

  /** The ids of the rules that no index can rule out, and that are therefore run on every document. */
  get unindexed(): Id[] {
    return inOrder([...this.#index.unindexed]).map(rule => rule.id as Id);
  }

  has(id: Id): boolean {
    return this.#rules.has(id);
  }

  get(id: Id): RuleDefinition | undefined {
    const rule = this.#rules.get(id);
    return rule && definitionOf(rule.query, rule.group);
  }

  /** Each id with its rule, in the order added. */
  *[Symbol.iterator](): IterableIterator<[Id, RuleDefinition]> {
    for (const [id, { query, group }] of this.#rules) yield [id, definitionOf(query, group)];
  }

  toJSON(): StoredRuleSet {
    return toStored(this.#options.dialect.name, [...this]);
  }

  /** What to show the author of a rule before adding it. */
  check(path: string | Path, config?: CheckConfig): RuleProblems {
    return problemsOf(path, config, this.#options);
  }

  /** Adds a rule, or replaces the one with this id, keeping its place in the order. */
  add(id: Id, path: string | Path, given?: RuleConfig): this {
    const options = this.#options;
    checkRuleNames(given);
    const query = new Query(path, this.#ruleOptions, this.#engine, names => snapshot(given, names, options));
    const call = query.begin(undefined);
    const [{ requires, reads }, missing] = [query.survey(call, options.maxSteps), query.missing(call)];

    const previous = this.#rules.get(id);
    if (previous) this.#unlink(previous);
    const { indexed, provenBy, others, exact, isBroad } = this.#index.prepare(requires);
    const rule: Rule = {
      id,
      order: previous?.order ?? this.#added++,
      group: optionOf(given, "group"),
      indexed,
      provenBy,
      others,
      // Only running a rule can tell how many steps it takes, or what an unknown zone does to it.
      exact: exact && missing.length === 0 && isKnownZone(call.timeZone) && matchesForFree(query.plan(true)),
      reads: this.#reads.acquire(reads),
      query,
      missing: missing.length > 0 ? missing : undefined,
      test: undefined,
      runs: 0,
    };
    // Otherwise one event would have to compile many such rules.
    if (isBroad && (!rule.exact || options.maxSteps !== undefined)) compileRule(rule, options.engine === "codegen");
    query.release();
    this.#rules.set(id, rule);
    this.#index.add(rule);
    if (rule.group !== undefined) this.#groups.add(rule.group, rule);
    for (const name of missing) this.#waiting.add(name, rule);
    return this;
  }

  delete(id: Id): boolean {
    const rule = this.#rules.get(id);
    if (rule) this.#unlink(rule);
    return this.#rules.delete(id);
  }

  #unlink(rule: Rule): void {
    this.#index.delete(rule);
    this.#groups.delete(rule.group, rule);
    for (const name of rule.missing ?? []) this.#waiting.delete(name, rule);
    this.#reads.release(rule.reads);
  }

  #rulesIn(group: unknown): Rule[] {
    const rules: Rule[] = [];
    this.#groups.collect(group, rules);
    return rules;
  }

  /** The ids of a group's rules, in the order added. */
  idsIn(group: unknown): Id[] {
    return inOrder(this.#rulesIn(group)).map(rule => rule.id as Id);
  }

  countIn(group: unknown): number {
    return this.#groups.count(group);
  }

  /** Deletes a group's rules, and gives how many there were. */
  deleteGroup(group: unknown): number {
    return this.#rulesIn(group).filter(rule => this.delete(rule.id as Id)).length;
  }

  /** The ids of the rules whose `test` is true, in the order added. */
  match(doc: unknown, config?: EventConfig): Id[] {
    const { variables, group } = eventConfigOf(config);
    return this.#find(new Event(doc, variables, this.#options), group, Infinity, this.#report);
  }

  /** Whether any rule matches. */
  some(doc: unknown, config?: EventConfig): boolean {
    const { variables, group } = eventConfigOf(config);
    return this.#find(new Event(doc, variables, this.#options), group, 1, this.#report).length > 0;
  }

  /** Whether `match` gives this rule, and if not, why not. An error is a reason here, and is not reported. */
  trace(id: Id, doc: unknown, config?: Pick<EventConfig, "variables"> & TraceOptions): Trace {
    const rule = this.#rules.get(id) ?? badOption("There is no rule with this id");
    const event = new Event(doc, eventConfigOf(config).variables, this.#options);
    let failure: Error | undefined;
    // The rules before it in its group may use up the steps.
    const isBefore = (other: Rule): boolean => isSame(other.group, rule.group) && other.order <= rule.order;
    const runs = (other: Rule): boolean =>
      other === rule || (this.#options.maxStepsPerEvent !== undefined && isBefore(other));
    const ids = this.#find(event, rule.group, Infinity, (error, other) => other === rule && (failure = error), runs);
    if (failure && !(failure instanceof SqlJsonPathError)) throw failure;
    try {
      const call = { ...event.callFor(rule), result: event.call.result };
      return traceOf(
        rule.query,
        event.doc,
        call,
        ids.some(one => isSame(one, id)),
        config,
        failure,
      );
    } finally {
      rule.query.release();
    }
  }

  #find(event: Event, group: unknown, most: number, report: Report, runs?: (rule: Rule) => boolean): Id[] {
    // The index rules out more than the checks do, and a rule that it spares must not spend its group's steps.
    const usesIndex =
      group === undefined || this.#options.maxStepsPerEvent !== undefined || this.#groups.count(group) > SMALL_GROUP;
    let fields: Fields<Rule> | undefined;
    let rules: Rule[];
    try {
      fields = this.#index.read(event.doc);
      rules = usesIndex ? this.#index.candidates(fields) : this.#rulesIn(group);
    } catch {
      // A getter threw. Running each rule puts the error down to those that read it.
      [fields, rules] = [undefined, [...this.#rules.values()]];
    }
    // A rule that lacks a variable is run whatever its conditions say, so that its error is seen.
    const unbound = this.#waiting.isEmpty ? undefined : this.#unbound(event);
    if (unbound) rules = rules.concat([...unbound]);
    if (group !== undefined) rules = rules.filter(rule => isSame(rule.group, group));
    if (runs) rules = rules.filter(runs);
    inOrder(rules);

    const ids: Id[] = [];
    for (let i = 0; i < rules.length && ids.length < most; i++) {
      const rule = rules[i]!;
      if (i > 0 && rule === rules[i - 1]) continue;
      try {
        const verdict = fields && !unbound?.has(rule) ? this.#index.verdict(rule, fields, usesIndex) : MAYBE;
        if (verdict !== NO && (verdict === YES && !Array.isArray(event.doc) ? event.admit(rule) : event.run(rule)))
          ids.push(rule.id as Id);
      } catch (error) {
        report.call(this, error as Error, rule);
      }
    }
    return ids;
  }

  #unbound({ call }: Event): Set<Rule> {
    const rules: Rule[] = [];
    for (const name of this.#waiting.keys())
      if (findVariable(call, name) === undefined) this.#waiting.collect(name, rules);
    return new Set(rules);
  }

  #report(error: Error, { id }: Rule): void {
    if (this.#options.onError) return this.#options.onError.call(this, error, id);
    if (!this.#hasWarned)
      console.warn("sqljsonpath: a rule failed; pass onError to RuleSet to see every such error.", id, error);
    this.#hasWarned = true;
  }
}
