import { NOWHERE, type Site } from "./errors.js";
import { isDate, SqlScalar, type Zone } from "./items.js";
import type { Truth } from "./truth.js";

/** A test of two items. The site and the zone serve only comparisons between SQL dates and times. */
export type Comparison = (a: unknown, b: unknown, site: Site, zone: Zone) => Truth;

const sign = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN);

/** Moves surrogates above the rest of UTF-16, where their code points are. */
const rank = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x2800 : unit);

/** Code point order, which JavaScript's own `<` leaves when a surrogate meets U+E000 to U+FFFF. */
export function compareStrings(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return rank(x) - rank(y);
  }
  return a.length - b.length;
}

/** A double stands for its shortest text, which past 2^53 is not its binary value. */
export function asWritten(value: number | bigint): number | bigint {
  if (typeof value === "bigint" || Math.abs(value) <= 2 ** 53 || !Number.isFinite(value)) return value;
  const [digits = "", exponent] = value.toExponential().replace(".", "").split("e");
  return BigInt(digits.padEnd(Number(exponent) + (value < 0 ? 2 : 1), "0"));
}

const isNative = (item: unknown): item is number | bigint => typeof item === "number" || typeof item === "bigint";

/** Negative, zero or positive; `NaN` when the items cannot be compared. */
function order(a: unknown, b: unknown, zone: Zone, site: Site): number {
  if (typeof a === "string") return typeof b === "string" ? compareStrings(a, b) : NaN;
  if (isNative(a) && isNative(b)) return typeof a === typeof b ? sign(a, b) : sign(asWritten(a), asWritten(b));
  if (typeof a === "boolean") return typeof b === "boolean" ? sign(a, b) : NaN;
  if (a instanceof SqlScalar) return a.compareTo(b, zone, site);
  if (b instanceof SqlScalar) return -b.compareTo(a, zone, site);
  return isDate(a) && isDate(b) ? a.getTime() - b.getTime() : NaN;
}

/** Null equals itself and differs from everything else, without being less or greater. */
const comparison =
  (less: boolean, equal: boolean, greater: boolean): Comparison =>
  (a, b, site, zone) => {
    if (typeof a === "number" && typeof b === "number") return a < b ? less : a > b ? greater : a === b ? equal : null;
    if (less === greater && typeof a === "string" && typeof b === "string") return a === b ? equal : less;
    if (a === null || b === null) return a === b ? equal : less && greater;
    const result = order(a, b, zone, site);
    return result < 0 ? less : result > 0 ? greater : result === 0 ? equal : null;
  };

export const equal = /* @__PURE__ */ comparison(false, true, false);
export const notEqual = /* @__PURE__ */ comparison(true, false, true);
export const less = /* @__PURE__ */ comparison(true, false, false);
export const lessOrEqual = /* @__PURE__ */ comparison(true, true, false);
export const greater = /* @__PURE__ */ comparison(false, false, true);
export const greaterOrEqual = /* @__PURE__ */ comparison(false, true, true);

export const startsWith = (a: unknown, b: unknown): Truth =>
  typeof a === "string" && typeof b === "string" ? a.startsWith(b) : null;

export const endsWith = (a: unknown, b: unknown): Truth =>
  typeof a === "string" && typeof b === "string" ? a.endsWith(b) : null;

export const contains = (a: unknown, b: unknown): Truth =>
  typeof a === "string" && typeof b === "string" ? a.includes(b) : null;

/** `item == a || item == b || ...`, for values that are all strings or all numbers. */
export function among(item: unknown, values: ReadonlySet<unknown>): Truth {
  for (const value of values) {
    if (typeof item === typeof value) return Number.isNaN(item) ? null : values.has(item);
    const truth = equal(item, value, NOWHERE, undefined);
    if (truth !== false || item === null) return truth;
  }
  return false;
}

/** Lax `item == list[*]`, when the item is a string or a number and so are the elements; otherwise `undefined`. */
export function listHas(list: unknown, item: unknown): boolean | undefined {
  if (!Array.isArray(list)) return undefined;
  // A loop for each type, so that V8 sees only one kind of comparison in each.
  if (typeof item === "string") {
    for (let i = 0; i < list.length; i++) {
      const element: unknown = list[i];
      if (typeof element !== "string") return undefined;
      if (element === item) return true;
    }
    return false;
  }
  if (typeof item !== "number" || Number.isNaN(item)) return undefined;
  for (let i = 0; i < list.length; i++) {
    const element: unknown = list[i];
    if (typeof element !== "number" || Number.isNaN(element)) return undefined;
    if (element === item) return true;
  }
  return false;
}
