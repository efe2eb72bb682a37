// Goes down from a predicate that failed to the parts that made it fail. The interpreter gives every truth value.
import type { Test } from "../interpreter/frame.js";
import { ruleOf } from "../interpreter/item-tests.js";
import { buildPredicate } from "../interpreter/predicate.js";
import { originOf, Place, type Match } from "../locate/place.js";
import { chainsOf, operandsOf } from "../plan/rewrite.js";
import type { Chain, Exists, ItemTest, Predicate, Route, Step } from "../plan/types.js";
import { spend } from "../runtime/budget.js";
import { SqlJsonPathEvaluationError, type Site } from "../runtime/errors.js";
import { NO_MEMBER } from "../runtime/navigation.js";
import { hasOwn } from "../runtime/own.js";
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

/** The steps that are given every value below a `.**`, most of which were never meant to pass. */
function afterDescent({ steps }: Chain): Set<Step> {
  const after = new Set<Step>();
  let isAfter = false;
  for (const step of steps) {
    if (isAfter && step.kind !== "filter") after.add(step);
    if (step.kind !== "unwrap" && step.kind !== "spend") isAfter = step.kind === "descend";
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

  private follow(chain: Chain, at: Match): ChainRun {
    return this.closures.follow(chain)(at.item, at.source, this.frame);
  }

  /** Says why the predicate does not have the wanted value, and nothing if it does. */
  predicate(predicate: Predicate, wanted: boolean, at: Match): void {
    try {
      const truth = this.closures.test(predicate)(at.item, this.frame);
      if (truth !== wanted) this.failed(predicate, truth, wanted, at);
    } catch (error) {
      // `test` stops at the first condition that fails, so it may not have come to a missing variable.
      if (!(error instanceof SqlJsonPathEvaluationError)) throw error;
      if (hasOwn(predicate, "operands") || predicate.kind === "not") this.failed(predicate, null, wanted, at);
      else this.findings.add(this.wording.thrown(error, siteOf(predicate), at));
    }
  }

  private failed(predicate: Predicate, truth: Truth, wanted: boolean, at: Match): void {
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
    const outcomes = chains.map(chain => this.follow(chain, at));
    if (leaf.kind !== "exists") this.pairs(leaf, truth, wanted, outcomes);
    else if (truth) for (const match of outcomes[0]!.matches) this.findings.add(this.wording.found(site, match));
    if (!truth) outcomes.forEach((outcome, i) => this.losses(chains[i]!, outcome, at, wanted));
  }

  /** Names each item that kept a test from having the wanted value. */
  private pairs(test: ItemTest, truth: Truth, wanted: boolean, outcomes: readonly ChainRun[]): void {
    const { rule, constant } = this.closures.rule(test);
    const { frame, wording } = this;
    const { site } = test;
    const [lefts = [], rights] = outcomes.map(({ matches }) => matches);
    if (rights?.length === 0) return;
    // In `$ids[*] == @.id`, the item to speak of is on the right.
    const isSwapped = !(lefts[0]?.source instanceof Place) && rights?.[0]?.source instanceof Place;
    const others = isSwapped ? lefts : rights;
    if (others?.length === 0) return;
    for (const subject of isSwapped ? rights : lefts) {
      const truths = (others ?? [{ item: constant }]).map(({ item }) => {
        spend(frame.budget!, subject.item, site);
        return isSwapped ? rule(item, subject.item, site, frame.zone) : rule(subject.item, item, site, frame.zone);
      });
      const [unknown, passing] = [truths.indexOf(null), truths.indexOf(true)];
      if (truth) {
        if (passing >= 0) this.findings.add(wording.tested(true, site, subject, others ? [others[passing]!] : []));
      } else if (unknown >= 0) this.findings.add(wording.incomparable(site, subject, others?.[unknown]));
      else if (wanted && passing < 0) this.findings.add(wording.tested(false, site, subject, others ?? []));
    }
  }

  /** Says why a chain gives no item. */
  chain(chain: Chain, at: Match): void {
    this.losses(chain, this.follow(chain, at), at, true);
  }

  private losses(chain: Chain, { failure, deadEnds, counts }: ChainRun, at: Match, wantsItems: boolean): void {
    if (failure) this.failure(chain, failure, at);
    if (!wantsItems) return;
    const { head } = chain;
    // A count is too low because of the items that were lost before it.
    if (!failure && (head.kind === "gathered" || (head.kind === "list" && counts.size === 0)))
      this.chain(head.chain, at);
    const searches = afterDescent(chain);
    for (const deadEnd of deadEnds) if (!searches.has(deadEnd.step)) this.deadEnd(deadEnd);
    for (const step of searches) {
      const own = counts.has(step) ? [] : deadEnds.filter(deadEnd => deadEnd.step === step);
      if (own.length === 0) continue;
      if (step.kind === "member") this.findings.add(this.wording.missingAtAnyDepth(step, own));
      else this.deadEnd(own[0]!);
    }
  }

  private deadEnd(at: DeadEnd): void {
    const { step } = at;
    if (step.kind === "filter") this.predicate(step.predicate, true, at);
    else
      this.findings.add(
        step.kind === "member" ? this.wording.missingMember(step, at) : this.wording.nothing(step.site, at),
      );
  }

  private failure({ head }: Chain, failure: ChainFault, current: Match): void {
    const { at, fault } = failure;
    if (at?.step.kind === "member" && fault === NO_MEMBER && at.step.site === failure.site) return this.deadEnd(at);
    if (at) return this.findings.add(this.wording.failure(failure, at));
    // The fault is in an operand of the head, or else in what the head does with them.
    const operands = chainsOf(head);
    const outcomes = operands.map(operand => this.follow(operand, current));
    const lost = outcomes.flatMap((outcome, i) => (outcome.failure || outcome.matches.length === 0 ? [i] : []));
    for (const i of lost) this.losses(operands[i]!, outcomes[i]!, current, true);
    if (lost.length > 0) return;
    const culprit = outcomes[operands.findIndex(({ site }) => site === failure.site)]?.matches[0];
    this.findings.add(
      this.wording.failure(failure, culprit ?? { item: failure.item, source: originOf(current.source) }),
    );
  }
}
