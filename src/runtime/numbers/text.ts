import { inRange, magnitude, MAX_SCALE, MAX_WHOLE_DIGITS } from "./range.js";

const DIGITS = String.raw`\d+(?:_\d+)*`;
const DECIMAL = new RegExp(String.raw`^([+-]?)(?=\.?\d)(${DIGITS})?(?:\.(${DIGITS})?)?(?:e([+-]?${DIGITS}))?$`, "i");
const RADIX = /^([+-]?)(0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+)$/i;
const MAX_EXPONENT = 2 ** 30 - 1;
/** Underscores aside, no longer text is within range. Refusing it keeps the patterns off huge input. */
const MAX_TEXT_LENGTH = 4 * MAX_WHOLE_DIGITS;

/** Whether the text is an integer in any base, as opposed to a number with a point or an exponent. */
export const isIntegerText = (text: string): boolean => RADIX.test(text) || /^[+-]?\d[\d_]*$/.test(text);

/** Whether the text spells a number, however large. */
export const isNumberText = (text: string): boolean =>
  text.length <= MAX_TEXT_LENGTH && (RADIX.test(text) || DECIMAL.test(text));

/** `units / 10^scale` in plain digits. */
export function plainText(units: bigint, scale: number): string {
  const digits = String(magnitude(units)).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return (units < 0n ? "-" : "") + digits.slice(0, point) + (scale ? `.${digits.slice(point)}` : "");
}

/**
 * Any spelling of a number as PostgreSQL prints it: plain digits that keep the scale. `undefined` when the text is
 * not a number, or not within numeric's range.
 */
export function normaliseNumber(text: string): string | undefined {
  if (text.length > MAX_TEXT_LENGTH) return undefined;
  const radix = RADIX.exec(text);
  if (radix) {
    const value = BigInt(radix[2]!.replaceAll("_", ""));
    return inRange(value, 0) ? normaliseNumber(`${radix[1]}${value}`) : undefined;
  }
  const parts = DECIMAL.exec(text);
  if (!parts) return undefined;

  const [sign, whole = "", fraction = "", exponent = "0"] = parts.slice(1).map(part => part?.replaceAll("_", ""));
  const digits = (whole + fraction).replace(/^0+/, "");
  const scale = fraction.length - Number(exponent);
  if (scale > MAX_SCALE || Number(exponent) > MAX_EXPONENT) return undefined;
  if (digits === "") return plainText(0n, Math.max(scale, 0));
  if (digits.length - scale > MAX_WHOLE_DIGITS) return undefined;
  const minus = sign === "-" ? "-" : "";
  if (scale <= 0) return minus + digits + "0".repeat(-scale);
  if (scale >= digits.length) return `${minus}0.${"0".repeat(scale - digits.length)}${digits}`;
  return `${minus}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The shortest text of a double, without an exponent. */
export function doubleText(value: number): string {
  const text = String(value);
  return text.includes("e") ? normaliseNumber(text)! : text;
}

/** The double that stands for exactly this plain text's value, whatever its scale, or `undefined` if none does. */
export function losslessDouble(plain: string): number | undefined {
  const value = Number(plain);
  let end = plain.length;
  if (plain.includes(".")) {
    while (plain[end - 1] === "0") end--;
    if (plain[end - 1] === ".") end--;
  }
  return doubleText(value) === plain.slice(0, end) ? value : undefined;
}
