// Runs rules on one document: within the budget of each one's group, and with the variables that came with it.
import { interpret } from "../interpreter/index.js";
import type { Method } from "../plan/types.js";
import { begin, type Call } from "../query/call.js";
import type { QueryOptions } from "../query/options.js";
import type { Query } from "../query/query.js";
import type { Budget } from "../runtime/budget.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { findVariable } from "../runtime/results.js";

export interface Runnable {
  readonly group: unknown;
  readonly query: Query;
  /** The variables that it has no value for. */
  readonly missing: readonly string[] | undefined;
  test: Method | undefined;
  runs: number;
}

export interface EventOptions extends Pick<QueryOptions, "adapt" | "engine" | "maxSteps"> {
  readonly maxStepsPerEvent: number | undefined;
}

/** A rule is interpreted until it has run this often: generating a function pays only after that. */
const HOT = 1000;
const GENERATED = -1;
/** One event generates code for paths of about this many characters in all. Other hot rules wait for later events. */
const CHARACTERS_PER_EVENT = 120;

/** Gives the rule a function to run. Most rules of a large set never need one, and none keeps its plan. */
export function compileRule(rule: Runnable, generates: boolean): Method {
  const { query } = rule;
  const plan = query.plan(true);
  query.release();
  if (generates) rule.runs = GENERATED;
  return (rule.test = generates ? query.engine.method(plan, "keeps") : interpret(plan, "keeps"));
}

export class Event {
  readonly doc: unknown;
  /** It has the event's variables, and adapts those and the document once for all the rules. */
  readonly call: Call;
  /** What the rules of each group may still spend together. */
  private budgets: Map<unknown, Budget> | undefined = undefined;
  /** One for all the rules that a budget stops, since making an error takes longer than running a rule. */
  private overspent: Error | undefined = undefined;
  private generated = 0;

  constructor(
    doc: unknown,
    variables: object | undefined,
    private readonly options: EventOptions,
  ) {
    const { adapt } = options;
    const names = adapt && variables ? Object.getOwnPropertyNames(variables) : [];
    this.call = begin(
      { variables: names, defaults: undefined, adapt, maxSteps: undefined },
      variables && { variables },
    );
    this.doc = this.call.view(doc) ?? null;
  }

  /** A rule's own variables come before the event's. */
  callFor({ query, missing }: Runnable, steps?: number): Call {
    const call = query.begin(undefined, steps);
    if (!missing) return call;
    const supplied = Object.fromEntries(missing.map(name => [name, findVariable(this.call, name)]));
    return { ...call, variables: { ...call.variables, ...supplied } };
  }

  /** Whether the rule matches. It throws what the rule does. */
  run(rule: Runnable): boolean {
    const { maxSteps, maxStepsPerEvent } = this.options;
    if (maxSteps !== undefined || maxStepsPerEvent !== undefined) return this.runWithin(rule);
    return this.testOf(rule)(this.doc, rule.missing ? this.callFor(rule) : rule.query.defaults) as boolean;
  }

  /** For a rule that the index has shown to match. Running it would keep some kilobytes of closures for it. */
  admit(rule: Runnable): true {
    if (this.options.maxSteps !== undefined) this.budgetAfterOneStep(rule);
    return true;
  }

  /** A rule costs its group one step more than its path takes, since a simple path takes none. */
  private budgetAfterOneStep({ group }: Runnable): Budget {
    const budgets = (this.budgets ??= new Map());
    const shared: Budget =
      budgets.get(group) ?? budgets.set(group, { left: this.options.maxStepsPerEvent ?? Infinity }).get(group);
    if (--shared.left < 0) throw this.tooMuch();
    return shared;
  }

  private runWithin(rule: Runnable): boolean {
    const { maxSteps = Infinity } = this.options;
    const shared = this.budgetAfterOneStep(rule);
    const steps = Math.min(shared.left, maxSteps);
    const call = this.callFor(rule, steps);
    try {
      return this.testOf(rule)(this.doc, call) as boolean;
    } catch (error) {
      throw call.budget!.left < 0 && steps < maxSteps ? this.tooMuch() : error;
    } finally {
      shared.left -= steps - Math.max(call.budget!.left, 0);
    }
  }

  private tooMuch(): Error {
    const reason = "The rules of this group took more steps on this event than maxStepsPerEvent allows";
    return (this.overspent ??= new SqlJsonPathLimitError("54000", reason));
  }

  private testOf(rule: Runnable): Method {
    const isDue = rule.runs !== GENERATED && ++rule.runs >= HOT && this.generated < CHARACTERS_PER_EVENT;
    if (isDue) this.generated += rule.query.source.length + 20;
    return isDue || !rule.test ? compileRule(rule, isDue || this.options.engine === "codegen") : rule.test;
  }
}
