import { SqlJsonPathLimitError, type Site } from "./errors.js";
import { isJsonObject, SqlScalar } from "./items.js";

/** The work left for one document under `maxSteps`. */
export interface Budget {
  left: number;
}

const CHARACTERS_PER_STEP = 64;

function lengthOf(item: unknown): number {
  if (typeof item === "string") return item.length;
  if (typeof item === "bigint") return item.toString(16).length;
  return item instanceof SqlScalar ? item.toString().length : 0;
}

/** Long strings and long numbers take longer to work on, so they cost more than one step. */
export const costOf = (item: unknown): number => 1 + Math.floor(lengthOf(item) / CHARACTERS_PER_STEP);

export function overspent(site: Site): never {
  throw new SqlJsonPathLimitError("54000", "The path took more steps than maxSteps allows", site);
}

/** Charges one step. */
export function spendOne(budget: Budget, site: Site): void {
  if (--budget.left < 0) overspent(site);
}

/** Charges for working on `item`: one step, and more if it is long. A matcher's `rate` is steps for each 64 characters. */
export function spend(budget: Budget, item: unknown, site: Site, rate?: number): void {
  const cost = rate === undefined ? costOf(item) : Math.ceil((rate * (lengthOf(item) + 1)) / CHARACTERS_PER_STEP);
  if ((budget.left -= cost) < 0) overspent(site);
}

/** Charges for listing an object's members, which is done in full however few of them are then used. */
export function spendOnKeys(budget: Budget, item: unknown, site: Site): void {
  if (isJsonObject(item)) budget.left -= Object.keys(item).length;
  spendOne(budget, site);
}
