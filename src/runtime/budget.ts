import { SqlJsonPathLimitError, type Site } from "./errors.js";
import { isJsonObject, Scalar } from "./items.js";

/** The work left for one document under `maxSteps`. */
export interface Budget {
  left: number;
}

const CHARACTERS_PER_STEP = 64;

/** Long strings and long numbers take longer to work on, so they cost more than one step. */
function weight(item: unknown): number {
  if (typeof item === "string") return item.length;
  if (typeof item === "bigint") return item.toString(16).length;
  return item instanceof Scalar ? item.toString().length : 0;
}

/** Charges one step for handling `item`. */
export function spend(budget: Budget, item: unknown, site: Site): void {
  budget.left -= 1 + Math.floor(weight(item) / CHARACTERS_PER_STEP);
  if (budget.left < 0) throw new SqlJsonPathLimitError("54000", "The path took more steps than maxSteps allows", site);
}

/** Charges for listing an object's members, which is done in full however few of them are then used. */
export function spendOnKeys(budget: Budget, item: unknown, site: Site): void {
  if (isJsonObject(item)) budget.left -= Object.keys(item).length;
  spend(budget, null, site);
}
