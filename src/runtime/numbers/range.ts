import { Fault } from "../fault.js";

/** The digits that PostgreSQL's numeric holds before and after the point. */
export const MAX_WHOLE_DIGITS = 131_072;
export const MAX_SCALE = 16_383;

export const OVERFLOW = /* @__PURE__ */ new Fault("22003", text => `The result of ${text} is out of range`);
export const DIVISION_BY_ZERO = /* @__PURE__ */ new Fault("22012", () => "Division by zero");

const SMALL_POWERS = /* @__PURE__ */ Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));

export const powerOfTen = (exponent: number): bigint => SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** Whether `units / 10^scale` is within numeric's range. */
export function inRange(units: bigint, scale: number): boolean {
  // A decimal digit takes more than three bits, which settles nearly every case without a huge power.
  return (
    magnitude(units) >> BigInt(3 * MAX_WHOLE_DIGITS) === 0n || magnitude(units) < powerOfTen(MAX_WHOLE_DIGITS + scale)
  );
}
