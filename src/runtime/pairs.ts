import { spend, type Budget } from "./budget.js";
import type { Comparison } from "./compare.js";
import type { Site } from "./errors.js";
import type { Zone } from "./items.js";
import type { Truth } from "./truth.js";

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
      if (budget) spend(budget, left, site);
      const truth = test(left, right, site, zone);
      if (truth === decisive) return truth;
      if (truth !== false) result = truth;
    }
  }
  return result;
}
