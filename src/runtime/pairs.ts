import { costOf, priceOfZone, spendSteps, type Budget } from "./budget.js";
import type { Comparison } from "./compare.js";
import type { Site } from "./errors.js";
import { SqlScalar, type Zone } from "./items.js";
import type { Truth } from "./truth.js";

function costOfPair(left: unknown, right: unknown, zone: Zone): number {
  if (typeof left === "string" || typeof right === "string") return costOf(left);
  // Dates of two kinds are compared in the time zone.
  const [a, b] = [left instanceof SqlScalar ? left.type : "number", right instanceof SqlScalar ? right.type : "number"];
  return Math.max(costOf(left), costOf(right)) + (a === b ? 0 : priceOfZone(zone));
}

/** Tests every pair of items. Lax mode stops at the first true, strict mode at the first unknown. */
export function testPairs(
  lefts: readonly unknown[],
  rights: readonly unknown[],
  test: Comparison,
  lax: boolean,
  site: Site,
  zone: Zone,
  budget?: Budget,
): Truth {
  // Going through a long cached list on the left would then cost nothing.
  if (rights.length === 0) return false;
  const decisive = lax ? true : null;
  let result: Truth = false;
  for (const left of lefts) {
    for (const right of rights) {
      if (budget) spendSteps(budget, costOfPair(left, right, zone), site);
      const truth = test(left, right, site, zone);
      if (truth === decisive) return truth;
      if (truth !== false) result = truth;
    }
  }
  return result;
}
