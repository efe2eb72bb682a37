// Arithmetic in both dialects. Operands arrive checked: each is one finite number.
import { describe, Fault } from "../fault.js";
import { isDate } from "../items.js";
import { Decimal, isFiniteNumeric, roundedQuotient, toDouble, type Numeric } from "./decimal.js";
import { DIVISION_BY_ZERO, inRange, magnitude, MAX_SCALE, OVERFLOW, powerOfTen } from "./range.js";
import { isNumberText } from "./text.js";

export type Operator = "+" | "-" | "*" | "/" | "%";
export type ArithmeticRule = (operator: Operator, a: Numeric, b: Numeric) => Numeric | Fault;

/** Stands for a sequence of more than one item where one is required. */
export const SEVERAL: unique symbol = /* @__PURE__ */ Symbol("several");

export const describeOperand = (item: unknown): string => (item === SEVERAL ? "several items" : describe(item));

const TEXT_IS_NOT_ADDED = ". + does not join text. For a list of strings, the js dialect has .join()";

export const NOT_ONE_NUMBER = /* @__PURE__ */ new Fault("22038", (text, item) => {
  const advice =
    typeof item !== "string"
      ? isDate(item)
        ? '. For a duration, add .epoch("s") to each date'
        : ""
      : isNumberText(item)
        ? ". Add .number() to it"
        : TEXT_IS_NOT_ADDED;
  return `Arithmetic needs one number, but ${text} gave ${describeOperand(item)}${advice}`;
});

export const isOperand = isFiniteNumeric;

/** JavaScript's own operators, which mean the same for two numbers as for two bigints. */
function apply<T extends number | bigint>(operator: Operator, left: T, right: T): T {
  const a = left as number;
  const b = right as number;
  switch (operator) {
    case "+":
      return (a + b) as T;
    case "-":
      return (a - b) as T;
    case "*":
      return (a * b) as T;
    case "/":
      return (a / b) as T;
    case "%":
      return (a % b) as T;
  }
}

const divides = (operator: Operator): boolean => operator === "/" || operator === "%";

/** The js dialect: doubles, except that integer arithmetic on a `bigint` or a long integer stays exact. */
export const doubleArithmetic: ArithmeticRule = (operator, a, b) => {
  if (typeof a === "number" && typeof b === "number") {
    const result = apply(operator, a, b);
    // Adding zero turns -0, which JSON's numbers do not have, into 0.
    return Number.isFinite(result) ? result + 0 : divides(operator) && b === 0 ? DIVISION_BY_ZERO : OVERFLOW;
  }
  const x = Decimal.from(a).toInteger();
  const y = Decimal.from(b).toInteger();
  if (divides(operator) && y === 0n) return DIVISION_BY_ZERO;
  if (x !== undefined && y !== undefined && (operator !== "/" || x % y === 0n)) {
    const exact = apply(operator, x, y);
    if (typeof a === "bigint" || typeof b === "bigint") return inRange(exact, 0) ? exact : OVERFLOW;
    const nearest = Number(exact);
    return Number.isSafeInteger(nearest) ? nearest : Number.isFinite(nearest) ? new Decimal(exact, 0) : OVERFLOW;
  }
  return doubleArithmetic(operator, toDouble(a), toDouble(b));
};

/** The position and value of the first nonzero group of four digits, counted from the point. */
function leadingGroup({ units, scale }: Decimal): { position: number; value: number } {
  if (units === 0n) return { position: 0, value: 0 };
  const digits = String(magnitude(units));
  const exponent = digits.length - scale - 1;
  const position = Math.floor(exponent / 4);
  const width = exponent - 4 * position + 1;
  return { position, value: Number(digits.slice(0, width).padEnd(width, "0")) };
}

/** PostgreSQL aims at 16 significant digits, estimated in base 10,000, and keeps the operands' scales. */
function quotientScale(a: Decimal, b: Decimal): number {
  const x = leadingGroup(a);
  const y = leadingGroup(b);
  const position = x.position - y.position - (x.value <= y.value ? 1 : 0);
  return Math.min(Math.max(16 - 4 * position, a.scale, b.scale), 1000);
}

function unitsAndScale(operator: Operator, a: Decimal, b: Decimal): [bigint, number] {
  if (operator === "*") {
    const scale = Math.min(a.scale + b.scale, MAX_SCALE);
    return [new Decimal(a.units * b.units, a.scale + b.scale).unitsAt(scale), scale];
  }
  if (operator === "/") {
    const scale = quotientScale(a, b);
    return [roundedQuotient(a.units * powerOfTen(scale + b.scale), b.units * powerOfTen(a.scale)), scale];
  }
  const scale = Math.max(a.scale, b.scale);
  return [apply(operator, a.unitsAt(scale), b.unitsAt(scale)), scale];
}

/** The postgres dialect: exact decimals, with safe integers kept as plain numbers. */
export const exactArithmetic: ArithmeticRule = (operator, a, b) => {
  if (operator !== "/" && Number.isSafeInteger(a) && Number.isSafeInteger(b)) {
    const result = apply(operator, a as number, b as number);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  const x = Decimal.from(a);
  const y = Decimal.from(b);
  if (divides(operator) && y.units === 0n) return DIVISION_BY_ZERO;
  const [units, scale] = unitsAndScale(operator, x, y);
  return inRange(units, scale) ? new Decimal(units, scale, x.fromBigint || y.fromBigint) : OVERFLOW;
};
