// Goes down from a predicate that failed to the parts that made it fail. The interpreter gives every truth value.
import type { Test } from "../interpreter/frame.js";
import { ruleOf } from "../interpreter/item-tests.js";
import { buildPredicate } from "../interpreter/predicate.js";
import { chainsOf, operandsOf } from "../plan/rewrite.js";
import type { Chain, Compare, Descend, Exists, ItemTest, Predicate, Route, Step } from "../plan/types.js";
import { spend } from "../runtime/budget.js";
import { less } from "../runtime/compare.js";
import { SqlJsonPathEvaluationError, type Site } from "../runtime/errors.js";
import { NO_MEMBER } from "../runtime/navigation.js";
import { hasOwn } from "../runtime/own.js";
import { originOf, Outside, Place, type Found } from "../runtime/places.js";
import type { Truth } from "../runtime/truth.js";
import { buildFollow, type DeadEnd, type ChainFault, type ChainRun, type TracingFrame } from "./follow.js";
import type { Findings } from "./reasons.js";
import type { Wording } from "./wording.js";

function memoised<Part extends object, Built>(build: (part: Part) => Built): (part: Part) => Built {
  const built = new Map<Part, Built>();
  return part => built.get(part) ?? built.set(part, build(part)).get(part)!;
}

/** The closures for a route's parts, built when first needed. */
export class Closures {
  constructor(readonly route: Route) {}

  readonly test = memoised((predicate: Predicate): Test => buildPredicate(predicate, this.route));
  readonly follow = memoised((chain: Chain) => buildFollow(chain, this.route));
  readonly rule = memoised((test: ItemTest) => ruleOf(test, this.route.plan));
}

function siteOf(predicate: Predicate): Site {
  if (hasOwn(predicate, "operands"))
    return { ...siteOf(predicate.operands[0]!), end: siteOf(predicate.operands.at(-1)!).end };
  if (hasOwn(predicate, "operand")) return siteOf(predicate.operand);
  return predicate.kind === "exists" ? predicate.chain.site : (predicate as ItemTest).site;
}

/** The steps that are given the values below a `.**`, most of which were never meant to pass, each with its `.**`. */
function afterDescent({ steps }: Chain): Map<Step, Descend> {
  const after = new Map<Step, Descend>();
  let descent: Descend | undefined;
  for (const step of steps) {
    if (descent && step.kind !== "filter") after.set(step, descent);
    if (step.kind !== "unwrap" && step.kind !== "spend") descent = step.kind === "descend" ? step : undefined;
  }
  return after;
}

/** In every method, `at` is `@`. */
export class Explainer {
  constructor(
    private readonly closures: Closures,
    private readonly frame: TracingFrame,
    private readonly wording: Wording,
    private readonly findings: Findings,
  ) {}

  private follow(chain: Chain, at: Found): ChainRun {
    return this.closures.follow(chain)(at, this.frame);
  }

  /** Says why the predicate does not have the wanted value, and nothing if it does. */
  predicate(predicate: Predicate, wanted: boolean, at: Found): void {
    try {
      const truth = this.closures.test(predicate)(at.value, this.frame);
      if (truth !== wanted) this.failed(predicate, truth, wanted, at);
    } catch (error) {
      // `test` stops at the first condition that fails, so it may not have come to a missing variable.
      if (!(error instanceof SqlJsonPathEvaluationError)) throw error;
      if (hasOwn(predicate, "operands") || predicate.kind === "not") this.failed(predicate, null, wanted, at);
      else this.findings.add(this.wording.thrown(error, siteOf(predicate), at));
    }
  }

  private failed(predicate: Predicate, truth: Truth, wanted: boolean, at: Found): void {
    if (hasOwn(predicate, "operands"))
      return predicate.operands.forEach(operand => this.predicate(operand, wanted, at));
    if (predicate.kind === "not") return this.predicate(predicate.operand, !wanted, at);
    const site = siteOf(predicate);
    if (predicate.kind === "is") {
      this.findings.add(this.wording.isUnknown(truth!, site, at));
      if (truth) this.predicate(predicate.operand, true, at);
      return;
    }
    if (truth === null && !wanted) this.findings.add(this.wording.negatedUnknown(site, at));
    const leaf = predicate as Exists | ItemTest;
    const chains = operandsOf(leaf);
    const runs = chains.map(chain => this.follow(chain, at));
    if (leaf.kind !== "exists") this.pairs(leaf, truth, wanted, runs);
    else if (truth) for (const match of runs[0]!.items) this.findings.add(this.wording.found(site, match));
    if (truth) return;
    for (const [i, chain] of chains.entries()) {
      this.losses(chain, runs[i]!, at, wanted);
      if (wanted && leaf.kind === "compare" && chain.head.kind === "gathered" && this.isTooLow(leaf, i, runs))
        this.chain(chain.head.chain, at);
    }
  }

  /** Whether the aggregate on one side could pass if it were higher. Only then do the items lost before it matter. */
  private isTooLow(test: Compare, side: number, runs: readonly ChainRun[]): boolean {
    const [own, others] = [runs[side]!.items.at(0)?.value, runs[1 - side]!.items];
    const wantsMore = test.relation === "notEqual" || test.relation.startsWith(side === 0 ? "greater" : "less");
    const isBelow = ({ value }: Found): boolean => less(own, value, test.site, this.frame.zone) === true;
    return own !== undefined && (wantsMore || others.some(isBelow));
  }

  /** Names each item that kept a test from having the wanted value. */
  private pairs(test: ItemTest, truth: Truth, wanted: boolean, runs: readonly ChainRun[]): void {
    const { rule, constant } = this.closures.rule(test);
    const { frame, wording } = this;
    const { site } = test;
    const [lefts = [], rights] = runs.map(({ items }) => items);
    if (rights?.length === 0) return;
    // In `$ids[*] == @.id`, the item to speak of is on the right.
    const isSwapped = !(lefts[0] instanceof Place) && rights?.[0] instanceof Place;
    const others = isSwapped ? lefts : rights;
    if (others?.length === 0) return;
    for (const subject of isSwapped ? rights : lefts) {
      const truths = (others ?? [{ value: constant }]).map(({ value: item }) => {
        spend(frame.budget!, subject.value, site);
        return isSwapped ? rule(item, subject.value, site, frame.zone) : rule(subject.value, item, site, frame.zone);
      });
      const [unknown, passing] = [truths.indexOf(null), truths.indexOf(true)];
      if (truth) {
        if (passing >= 0) this.findings.add(wording.tested(true, site, subject, others ? [others[passing]!] : []));
      } else if (unknown >= 0) this.findings.add(wording.incomparable(site, subject, others?.[unknown]));
      else if (wanted && passing < 0) this.findings.add(wording.tested(false, site, subject, others ?? []));
    }
  }

  /** Says why a chain gives no item. */
  chain(chain: Chain, at: Found): void {
    this.losses(chain, this.follow(chain, at), at, true);
  }

  private losses(chain: Chain, { failure, deadEnds, counts }: ChainRun, at: Found, wantsItems: boolean): void {
    if (failure) this.failure(chain, failure, at);
    if (!wantsItems) return;
    const { head } = chain;
    if (!failure && (head.kind === "gathered" || head.kind === "list") && counts.size === 0) this.chain(head.chain, at);
    const searches = afterDescent(chain);
    for (const deadEnd of deadEnds) if (!searches.has(deadEnd.step)) this.deadEnd(deadEnd);
    for (const [step, descent] of searches) {
      const own = counts.has(step) ? [] : deadEnds.filter(deadEnd => deadEnd.step === step);
      if (own.length === 0) continue;
      if (step.kind === "member") this.findings.add(this.wording.missingBelow(descent, step, own));
      else this.deadEnd(own[0]!);
    }
  }

  private deadEnd({ step, at }: DeadEnd): void {
    if (step.kind === "filter") this.predicate(step.predicate, true, at);
    else if (step.kind === "member") this.findings.add(this.wording.missingMember(step, at));
    else if (hasOwn(step, "site")) this.findings.add(this.wording.nothing(step.site, at));
  }

  private failure({ head }: Chain, failure: ChainFault, current: Found): void {
    const { deadEnd, fault } = failure;
    if (deadEnd?.step.kind === "member" && fault === NO_MEMBER && deadEnd.step.site === failure.site)
      return this.deadEnd(deadEnd);
    if (deadEnd) return this.findings.add(this.wording.failure(failure, deadEnd.at));
    // The fault is in an operand of the head, or else in what the head does with them.
    const operands = chainsOf(head);
    const runs = operands.map(operand => this.follow(operand, current));
    const lost = runs.flatMap((run, i) => (run.failure || run.items.length === 0 ? [i] : []));
    for (const i of lost) this.losses(operands[i]!, runs[i]!, current, true);
    if (lost.length > 0) return;
    const culprit = runs[operands.findIndex(({ site }) => site === failure.site)]?.items[0];
    this.findings.add(
      this.wording.failure(failure, culprit ?? new Outside(failure.item, originOf(current), undefined)),
    );
  }
}
