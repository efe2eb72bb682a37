// Signs, rounding and subscripts: operations from one number to another.
import { Fault, needs } from "../fault.js";
import { describeOperand } from "./arithmetic.js";
import { Decimal, isFiniteNumeric, isNumeric, toDouble, type Numeric } from "./decimal.js";
import { magnitude, OVERFLOW, powerOfTen } from "./range.js";

const NOT_A_NUMBER = /* @__PURE__ */ needs("22036", "a number");
const NOT_SIGNABLE = /* @__PURE__ */ new Fault(
  "2203B",
  (text, item) => `The sign in ${text} needs a number, but got ${describeOperand(item)}`,
);
const NOT_AN_INDEX = /* @__PURE__ */ new Fault(
  "22033",
  (text, item) => `A subscript needs one number that fits 32 bits, but ${text} gave ${describeOperand(item)}`,
);

export const isInt32 = (value: number): boolean => (value | 0) === value;

/** PostgreSQL's numbers have no -0. */
export const unsignedZero = (value: Numeric): Numeric => (value === 0 ? 0 : value);

export const plus = (item: unknown): Numeric | Fault => (isNumeric(item) ? unsignedZero(item) : NOT_SIGNABLE);

export function minus(item: unknown): Numeric | Fault {
  if (typeof item === "number") return 0 - item;
  if (typeof item === "bigint") return -item;
  return item instanceof Decimal ? new Decimal(-item.units, item.scale, item.fromBigint) : NOT_SIGNABLE;
}

export function abs(item: unknown): Numeric | Fault {
  if (typeof item === "number") return Math.abs(item);
  if (typeof item === "bigint") return magnitude(item);
  return item instanceof Decimal ? new Decimal(magnitude(item.units), item.scale, item.fromBigint) : NOT_A_NUMBER;
}

/** The integer next to a decimal, below it (-1) or above it (1). */
function towards(direction: -1n | 1n, { units, scale, fromBigint }: Decimal): Decimal {
  const one = powerOfTen(scale);
  return new Decimal(units / one + ((units % one) * direction > 0n ? direction : 0n), 0, fromBigint);
}

export function floor(item: unknown): Numeric | Fault {
  if (typeof item === "number") return Math.floor(item) + 0;
  return item instanceof Decimal ? towards(-1n, item) : typeof item === "bigint" ? item : NOT_A_NUMBER;
}

export function ceiling(item: unknown): Numeric | Fault {
  if (typeof item === "number") return Math.ceil(item) + 0;
  return item instanceof Decimal ? towards(1n, item) : typeof item === "bigint" ? item : NOT_A_NUMBER;
}

/** A subscript's value, cut towards zero. */
export function toIndex(item: unknown): number | Fault {
  if (!isFiniteNumeric(item)) return NOT_AN_INDEX;
  const index = Math.trunc(Number(item instanceof Decimal ? item.units / powerOfTen(item.scale) : item));
  return isInt32(index) ? index | 0 : NOT_AN_INDEX;
}

/** A computed item as the caller gets it: a JS number, or a `bigint` where one went in and a double cannot hold it. */
export function toResult(item: unknown): unknown {
  if (typeof item === "number" || !isNumeric(item)) return item;
  const nearest = toDouble(item);
  if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest + 0;
  if (typeof item === "bigint") return item;
  const integer = item instanceof Decimal && item.fromBigint ? item.toInteger() : undefined;
  return integer ?? (Number.isFinite(nearest) ? nearest : OVERFLOW);
}
