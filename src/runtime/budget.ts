// Counting work under `maxSteps`. A step stands for at most a few microseconds, and a few hundred bytes.
import { SqlJsonPathLimitError, type Site } from "./errors.js";
import { digitsIn, isJsonObject, SqlScalar, type Zone } from "./items.js";

/** The work left for one call. */
export interface Budget {
  left: number;
  /** The Sets that the call has read as arrays. */
  lists?: Map<unknown, unknown[]>;
  /** Set for a change, whose wildcards do not go into bytes. */
  skipsBytes?: boolean;
}

export const CHARACTERS_PER_STEP = 64;

/** Multiplying, dividing and printing take more than twice as long for twice the digits. */
export const priceOfDigits = (digits: number): number =>
  Math.floor((digits / CHARACTERS_PER_STEP) * (1 + digits / 8192));

/** Asking the host for a named zone's offset. */
export const priceOfZone = (zone: Zone): number => (!zone || /^(?:UTC$|[+-])/.test(zone) ? 0 : 8);

/** Long strings and long numbers take longer to work on, so they cost more than one step. */
export function costOf(item: unknown): number {
  if (typeof item === "string") return 1 + Math.floor(item.length / CHARACTERS_PER_STEP);
  if (typeof item === "bigint") return 1 + priceOfDigits(digitsIn(item));
  return item instanceof SqlScalar ? 1 + priceOfDigits(item.digitCount) : 1;
}

export function spendSteps(budget: Budget, steps: number, site: Site): void {
  if ((budget.left -= steps) < 0)
    throw new SqlJsonPathLimitError("54000", "The path took more steps than maxSteps allows", site);
}

export const spendOne = (budget: Budget, site: Site): void => spendSteps(budget, 1, site);

/** Charges for working on `item`. */
export const spend = (budget: Budget, item: unknown, site: Site): void => spendSteps(budget, costOf(item), site);

/** Charges for listing an object's members, which is done in full however few of them are then used. */
export function spendOnKeys(budget: Budget, item: unknown, site: Site): void {
  // Listing the indexes of a large `Buffer` would take seconds.
  if (ArrayBuffer.isView(item)) {
    const isSkipped = Object.hasOwn(budget, "skipsBytes") && (item as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
    return spendSteps(budget, isSkipped ? 1 : 1 + ((item as Uint8Array).length ?? 0), site);
  }
  const keys = isJsonObject(item) ? Object.keys(item) : [];
  // Putting several in order reads them.
  for (const key of keys) budget.left -= keys.length > 1 ? costOf(key) : 1;
  spendOne(budget, site);
}
