// The js dialect's methods that make one item of all the items before them, which they are given as an array.
import { greater, less, type Comparison } from "./compare.js";
import { acrossDates } from "./datetime/value.js";
import { NOWHERE, type Site } from "./errors.js";
import { describe, Fault } from "./fault.js";
import { isContainer, type Zone } from "./items.js";
import { doubleArithmetic } from "./numbers/arithmetic.js";
import { isFiniteNumeric, type Numeric } from "./numbers/decimal.js";
import { MAX_STRING_LENGTH, stringTooLong } from "./strings.js";

const NOT_NUMBERS = /* @__PURE__ */ new Fault(
  "22036",
  (text, items) =>
    `${text} needs numbers, but got ${describe((items as unknown[]).find(item => !isFiniteNumeric(item)))}`,
);

export function sum(items: readonly unknown[]): Numeric | Fault {
  let total: Numeric | Fault = 0;
  for (const item of items) {
    if (!isFiniteNumeric(item)) return NOT_NUMBERS;
    if (!(total instanceof Fault)) total = doubleArithmetic("+", total, item);
  }
  return total;
}

export function average(items: readonly unknown[]): Numeric | Fault {
  const total = sum(items);
  return total instanceof Fault ? total : doubleArithmetic("/", total, items.length);
}

const NOT_STRINGS = /* @__PURE__ */ new Fault(
  "22036",
  (text, items) =>
    `${text} needs strings, but got ${describe((items as unknown[]).find(item => typeof item !== "string"))}`,
);

export function join(items: readonly unknown[], site: Site, separator: string): string | Fault {
  if (!items.every(item => typeof item === "string")) return NOT_STRINGS;
  const length = items.reduce((sum, item) => sum + item.length + separator.length, -separator.length);
  if (length > MAX_STRING_LENGTH && items.length > 1) throw stringTooLong(site);
  return items.join(separator);
}

const isOrdered = (item: unknown): boolean => item !== null && typeof item !== "boolean" && !isContainer(item);

/** Whether the two have an order. `NaN` and an invalid `Date` have none, even beside themselves. */
const haveOrder = (a: unknown, b: unknown): boolean => isOrdered(b) && acrossDates(less)(a, b, NOWHERE, "UTC") !== null;

const NOT_OF_ONE_TYPE = /* @__PURE__ */ new Fault("22036", (text, found) => {
  const items = found as unknown[];
  const odd = items.findIndex(item => !haveOrder(items[0], item));
  return `${text} needs numbers, strings or dates of one type, but got ${describe(items[0])}${odd > 0 ? ` and ${describe(items[odd])}` : ""}`;
});

/** In rounds, so that a long number meets a few of the others and not all of them. Of equal items the first wins. */
function extreme(items: readonly unknown[], beats: Comparison, zone: Zone, site: Site): unknown {
  if (!items.every(isOrdered)) return NOT_OF_ONE_TYPE;
  const best = items.length === 1 ? [items[0], items[0]] : [...items];
  for (let stride = 1; stride < best.length; stride *= 2) {
    for (let i = 0; i + stride < best.length; i += 2 * stride) {
      const isBetter = beats(best[i + stride], best[i], site, zone);
      if (isBetter === null) return NOT_OF_ONE_TYPE;
      if (isBetter) best[i] = best[i + stride];
    }
  }
  return best[0];
}

export const minimum = (items: readonly unknown[], zone: Zone, site: Site): unknown =>
  extreme(items, acrossDates(less), zone, site);

export const maximum = (items: readonly unknown[], zone: Zone, site: Site): unknown =>
  extreme(items, acrossDates(greater), zone, site);
