// Adds the steps that charge `maxSteps`.
import type { Site } from "../../runtime/errors.js";
import { hasOwn } from "../../runtime/own.js";
import { convert } from "../methods.js";
import { chainOf, junction, literalOf, over } from "../parts.js";
import { mapBounds, mapHead, mapOperands } from "../rewrite.js";
import type { Chain, Convert, Predicate, RuntimeArgument, RuntimeName, Spend, Step } from "../types.js";

/** A literal that costs no more to work on than the item that it meets. */
export function isPrimitiveLiteral(chain: Chain): boolean {
  const value = literalOf(chain);
  return value === null || typeof value === "number" || typeof value === "string" || typeof value === "boolean";
}

const charge = (call: Spend["call"], site: Site, price?: Spend["price"]): Spend => ({
  kind: "spend",
  call,
  site,
  price,
});

const priced = (call: RuntimeName, args: readonly RuntimeArgument[], site: Site): Convert =>
  convert(call, "number", site, { args, onFault: "never" });

const textOf = (arg: RuntimeArgument): string =>
  arg.kind === "template" ? arg.text : arg.kind === "value" ? String(arg.value) : "";

/** Enough for an exception. What the function does is its author's to limit. */
const FUNCTION_PRICE = 10;

/** What a step costs before it runs, where that can be more than what its items are charged. */
function priceOf(step: Step): Spend["price"] {
  if (step.kind === "index") return step.subscripts.length >> 5;
  if (step.kind === "names") return step.keys.length >> 3;
  if (step.kind === "call") return FUNCTION_PRICE;
  if (step.kind !== "convert") return 0;
  const [zone, values] = [step.args.filter(arg => arg.kind === "zone"), step.args.filter(arg => arg.kind === "value")];
  switch (step.call) {
    case "toJsDate":
    case "toJsDateWith":
      return priced("priceOfJsDate", [...zone, ...values], step.site);
    case "toSqlDatetime":
    case "toSqlType":
    case "toSqlTypeOfLongText":
      return priced("priceOfSqlDate", [...zone, ...values.slice(0, 1)], step.site);
    case "toNumber":
    case "toDecimal":
    case "toInteger":
    case "toBigint":
      return priced("priceOfNumber", values.slice(0, 1), step.site);
    case "fromEpoch":
      return priced("priceOfNumber", [], step.site);
    case "toEpoch":
      return priced("priceOfSqlDate", zone, step.site);
    case "fromJson":
      return priced("priceOfJson", [], step.site);
    case "replace":
    case "splitPart":
      return priced("priceOfSearch", values.slice(0, 1), step.site);
    case "initcap":
    case "upper":
      return priced(step.call === "upper" ? "priceOfUpper" : "priceOfInitcap", [], step.site);
    case "toSqlDatetimeWith":
    case "ltrim":
    case "rtrim":
    case "btrim":
      return step.args.reduce((steps, arg) => steps + (textOf(arg).length >> 4), 0);
    default:
      return 0;
  }
}

export class Meter {
  constructor(private readonly lax: boolean) {}

  /** What a step's item is charged. Passing a long string on costs no more than passing a short one. */
  private chargeAfter(step: Step, next: Step | "operator" | undefined): Spend["call"] | undefined {
    if (step.kind === "filter") return next === "operator" ? "spend" : undefined;
    if (step.kind === "call") return "spend";
    if (step.kind === "convert") return step.call === "toResult" || step.call === "toExactResult" ? undefined : "spend";
    const use = typeof next === "object" ? next.kind : next;
    // In lax mode a filter's operands begin with an unwrapping, which is charged in its turn.
    if (use === "operator" || use === "convert" || use === "call" || (use === "filter" && !this.lax)) return "spend";
    return step.kind === "member" && use === "unwrap" ? undefined : "spendOne";
  }

  /** An operator that is charged for itself, or for its other operand, needs no charge for a literal. */
  private operand(chain: Chain): Chain {
    return isPrimitiveLiteral(chain) ? chain : this.chain(chain, "operator");
  }

  chain(chain: Chain, end?: "operator"): Chain {
    const head = mapHead(
      chain.head,
      operand => this.operand(operand),
      predicate => this.predicate(predicate),
    );
    const [first] = chain.steps;
    // `.length()` reads all of a string, and has no unwrapping before it that would be charged for that.
    const chargesHead = first ? (first.kind === "convert" && first.call === "lengthOf") || first.kind === "call" : end;
    const steps: Step[] = chargesHead ? [charge("spend", chain.site)] : [];
    chain.steps.forEach((step, i) => {
      const site = hasOwn(step, "site") ? step.site : chain.site;
      if (step.kind === "members" || step.kind === "keyvalue") steps.push(charge("spendOnKeys", site));
      const price = priceOf(step);
      if (price) steps.push(charge("spendSteps", site, price));
      if (step.kind === "filter") steps.push({ kind: "filter", predicate: this.predicate(step.predicate) });
      else if (step.kind === "call") steps.push({ ...step, args: step.args.map(arg => this.chain(arg, "operator")) });
      else steps.push(step.kind === "index" ? mapBounds(step, bound => this.chain(bound)) : step);
      const call = this.chargeAfter(step, chain.steps[i + 1] ?? end);
      if (call) steps.push(charge(call, site));
    });
    return chainOf(head, steps, chain.site);
  }

  predicate(predicate: Predicate): Predicate {
    if (hasOwn(predicate, "operands")) {
      return junction(
        predicate.kind,
        predicate.operands.map(operand => this.predicate(operand)),
      );
    }
    if (hasOwn(predicate, "operand")) {
      const operand = this.predicate(predicate.operand);
      return { ...predicate, operand, ...over([operand]) };
    }
    if (predicate.kind === "guarded") throw new Error("A plan is metered before it is routed");
    if (predicate.kind === "exists") return mapOperands(predicate, chain => this.chain(chain));
    if (predicate.kind === "match" && predicate.cost > 0) {
      const { head, steps, site } = this.chain(predicate.left, "operator");
      const price = priced("priceOfMatch", [{ ...predicate, kind: "matcher" }], predicate.site);
      return mapOperands(predicate, () => chainOf(head, [...steps, charge("spendSteps", predicate.site, price)], site));
    }
    return mapOperands(predicate, chain =>
      chain === predicate.left ? this.chain(chain, "operator") : this.operand(chain),
    );
  }
}
