import type { SharedBudget } from "../runtime/budget.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import type { RuleConfig } from "./config.js";

/** The steps that all the rules together may still take on one event. */
export class EventBudget {
  /** One for all the rules that it stops, since making an error takes longer than running a rule. */
  #error: Error | undefined;

  constructor(
    private left: number,
    private readonly perRule = Infinity,
  ) {}

  /** A rule costs one step more than its path takes, since a simple path takes none. */
  run(test: (config: RuleConfig) => boolean, given: RuleConfig | undefined): boolean {
    if (--this.left < 0) throw this.spent();
    const maxSteps = Math.min(this.left, this.perRule);
    const config: RuleConfig & SharedBudget = { ...given, maxSteps, budget: { left: maxSteps } };
    try {
      return test(config);
    } catch (error) {
      throw config.budget.left < 0 && maxSteps < this.perRule ? this.spent() : error;
    } finally {
      this.left -= maxSteps - Math.max(config.budget.left, 0);
    }
  }

  private spent(): Error {
    const reason = "The rules took more steps on this event than maxStepsPerEvent allows";
    return (this.#error ??= new SqlJsonPathLimitError("54000", reason));
  }
}
