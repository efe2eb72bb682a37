import { digitsIn, SqlScalar } from "../items.js";
import { magnitude, powerOfTen } from "./range.js";
import { doubleText, plainText } from "./text.js";

/** The quotient, rounded half away from zero. */
export function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const quotient = (2n * magnitude(dividend) + magnitude(divisor)) / (2n * magnitude(divisor));
  return dividend < 0n === divisor < 0n ? quotient : -quotient;
}

const MAX_EXACT_DIGITS = 1e15;
const MAX_EXACT_POWER = 22;

/** An exact decimal, `units / 10^scale`. The fields are private so that a path cannot read them as members. */
export class Decimal extends SqlScalar {
  #units: bigint | (() => bigint);
  readonly #scale: number;
  readonly #fromBigint: boolean;

  /** `units` may be a function, which is called when they are first needed. */
  constructor(units: bigint | (() => bigint), scale: number, fromBigint = false) {
    super();
    this.#units = units;
    this.#scale = scale;
    this.#fromBigint = fromBigint;
  }

  /** A finite number as a decimal; a double stands for its shortest text. */
  static from(value: Numeric): Decimal {
    if (value instanceof Decimal) return value;
    if (typeof value === "bigint") return new Decimal(value, 0, true);
    // Up to 15 digits survive a double, so the first scale that gives the value back is its shortest text.
    for (let scale = 0, power = 1; scale <= 6; scale++, power *= 10) {
      const units = Math.round(value * power);
      if (Math.abs(units) < MAX_EXACT_DIGITS && units / power === value) return new Decimal(BigInt(units), scale);
    }
    return decimal(doubleText(value));
  }

  get units(): bigint {
    return typeof this.#units === "bigint" ? this.#units : (this.#units = this.#units());
  }

  get scale(): number {
    return this.#scale;
  }

  /** Whether a `bigint` went into it, in which case a large integer leaves as one. */
  get fromBigint(): boolean {
    return this.#fromBigint;
  }

  get type(): string {
    return "number";
  }

  get digitCount(): number {
    return Math.max(digitsIn(this.units), this.#scale);
  }

  /** The units at another scale, which may be negative, rounded half away from zero. */
  unitsAt(scale: number): bigint {
    const shift = scale - this.#scale;
    if (shift === 0) return this.units;
    return shift > 0 ? this.units * powerOfTen(shift) : roundedQuotient(this.units, powerOfTen(-shift));
  }

  /** The value as a `bigint`, if it is whole. */
  toInteger(): bigint | undefined {
    const one = powerOfTen(this.#scale);
    return this.units % one === 0n ? this.units / one : undefined;
  }

  /** The nearest double. */
  toNumber(): number {
    const units = Number(this.units);
    // One division of two exact doubles rounds correctly.
    if (Number.isSafeInteger(units) && this.#scale <= MAX_EXACT_POWER) return units / Number(powerOfTen(this.#scale));
    return Number(this.toString());
  }

  compareTo(other: unknown): number {
    if (typeof other === "number" && !Number.isFinite(other)) return -other;
    if (!isNumeric(other)) return NaN;
    const that = Decimal.from(other);
    const scale = Math.max(this.#scale, that.#scale);
    return Number(this.unitsAt(scale) - that.unitsAt(scale));
  }

  toString(): string {
    return plainText(this.units, this.#scale);
  }
}

export type Numeric = number | bigint | Decimal;

export const isNumeric = (item: unknown): item is Numeric =>
  typeof item === "number" || typeof item === "bigint" || item instanceof Decimal;

/** `NaN` and the infinities are numbers to JavaScript, but no operation takes them. */
export const isFiniteNumeric = (item: unknown): item is Numeric =>
  typeof item === "number" ? Number.isFinite(item) : isNumeric(item);

export const toDouble = (value: Numeric): number => (value instanceof Decimal ? value.toNumber() : Number(value));

/** The decimal for plain digits. */
export function decimal(plain: string): Decimal {
  const point = plain.indexOf(".");
  return new Decimal(BigInt(plain.replace(".", "")), point < 0 ? 0 : plain.length - point - 1);
}
