// Variables that are lists, which may be arrays or Sets, and looking an item up in one.
import { costOf, spendSteps, type Budget } from "./budget.js";
import { asWritten, equal, listHas } from "./compare.js";
import { NOWHERE, type Site } from "./errors.js";
import { isSet } from "./items.js";
import type { Truth } from "./truth.js";

/** A variable as a path sees it. Copying a Set is not charged, so a call with a budget copies each only once. */
export function listed(value: unknown, budget?: Budget): unknown {
  if (!isSet(value)) return value;
  if (!budget) return [...value];
  if (!Object.hasOwn(budget, "lists")) budget.lists = new Map();
  return budget.lists!.get(value) ?? budget.lists!.set(value, [...value]).get(value);
}

/** What has been seen of a Set. Its iterator is never run to the end, so it goes on to whatever is added later. */
interface SetSummary {
  readonly iterator: Iterator<unknown>;
  readonly type: string;
  count: number;
  isUniform: boolean;
}

const summaries = /* @__PURE__ */ new WeakMap<ReadonlySet<unknown>, SetSummary>();

const kindOf = (value: unknown): string =>
  typeof value === "bigint" ? "number" : Number.isNaN(value) ? "NaN" : typeof value;

/** Whether a Set holds only strings or only numbers. Each element is looked at once, however often this is asked. */
export function isUniform(set: ReadonlySet<unknown>): boolean {
  const type = kindOf(set.values().next().value);
  if (type !== "string" && type !== "number") return false;
  let summary = summaries.get(set);
  if (!summary || summary.type !== type || (!summary.isUniform && set.size < summary.count)) {
    summaries.set(set, (summary = { iterator: set.values(), type, count: 0, isUniform: true }));
  }
  for (summary.count = Math.min(summary.count, set.size); summary.count < set.size; summary.count++) {
    summary.isUniform &&= kindOf(summary.iterator.next().value) === summary.type;
  }
  return summary.isUniform;
}

function setHas(set: ReadonlySet<unknown>, item: unknown): Truth | undefined {
  const kind = kindOf(item);
  if (kind !== "string" && kind !== "number" && kind !== "boolean" && item !== null) return undefined;
  if (set.has(item) || set.size === 0) return set.size > 0;
  if (!isUniform(set)) return undefined;
  const first: unknown = set.values().next().value;
  if (kind !== kindOf(first)) return equal(item, first, NOWHERE, undefined);
  if (kind === "string" || !Number.isInteger(Number(item))) return false;
  // The same integer may be there as a double or as a bigint. Past 2^53 a double stands for its shortest text.
  const twin = typeof item === "bigint" ? Number(item) : BigInt(asWritten(item as number));
  return set.has(twin) && equal(item, twin, NOWHERE, undefined);
}

/** Lax `item == list[*]` for an array or a Set of strings or numbers; `undefined` where it takes the general rule. */
export const lookUp = (list: unknown, item: unknown): Truth | undefined =>
  Array.isArray(list) ? listHas(list, item) : isSet(list) ? setHas(list, item) : undefined;

/** `lookUp`, charging for each element of an array that it compares, as `testPairs` would. */
export function lookUpWithin(budget: Budget, list: unknown, item: unknown, site: Site): Truth | undefined {
  const found = costOf(item) === 1 ? lookUp(list, item) : undefined;
  if (found === undefined) return undefined;
  spendSteps(budget, !Array.isArray(list) ? 1 : found ? list.indexOf(item) + 1 : list.length, site);
  return found;
}
