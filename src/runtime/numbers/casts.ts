// The item methods that convert to a number or a boolean.
import { Fault, needs } from "../fault.js";
import { Decimal, decimal, isFiniteNumeric, toDouble, type Numeric } from "./decimal.js";
import { isInt32, unsignedZero } from "./methods.js";
import { magnitude, powerOfTen } from "./range.js";
import { doubleText, isIntegerText, losslessDouble, normaliseNumber, plainText } from "./text.js";

/** How a dialect holds the number that plain digits spell. */
export type NumberReader = (plain: string) => Numeric;

/** The postgres dialect keeps every digit, and the scale. */
export const readExact: NumberReader = plain => {
  const value = Number(plain);
  return doubleText(value) === plain ? value : decimal(plain);
};

/** The js dialect has doubles, but never rounds an integer: an id must equal only itself. */
export const readDouble: NumberReader = plain => {
  const value = Number(plain);
  const rounds = Math.abs(value) > Number.MAX_SAFE_INTEGER && losslessDouble(plain) === undefined;
  return rounds ? decimal(plain) : value + 0;
};

/** The same for `.number()`, which keeps every long integer: as doubles, two times in nanoseconds would not subtract. */
export const readLong: NumberReader = plain =>
  /^-?\d{16,40}$/.test(plain) && !Number.isSafeInteger(Number(plain)) ? decimal(plain) : readDouble(plain);

const NOT_NUMERIC = /* @__PURE__ */ needs("22036", "a finite number, or a string that spells one");
const NOT_A_DOUBLE = /* @__PURE__ */ needs("22036", "a number or numeric string within the range of a double");
const NOT_AN_INTEGER = /* @__PURE__ */ needs("22036", "a number, or a string of digits, that fits 32 bits");
const NOT_A_BIGINT = /* @__PURE__ */ needs("22036", "a number, or a string of digits, that fits 64 bits");
const NOT_A_BOOLEAN = /* @__PURE__ */ needs("22036", 'a boolean, an integer or a word such as "yes" or "off"');
const TOO_MANY_DIGITS = /* @__PURE__ */ needs("22036", "a number that fits its precision");
const HUGE_ARGUMENT = /* @__PURE__ */ new Fault("22036", text => `An argument of ${text} does not fit 32 bits`);
const BAD_PRECISION = /* @__PURE__ */ new Fault(
  "22023",
  text => `${text} needs a precision from 1 to 1000 and a scale from -1000 to 1000`,
);

/** The text without the ASCII white space around it, or "" when there is more inside. */
export const word = (text: string): string => /^[ \t-\r]*([^ \t-\r]+)[ \t-\r]*$/.exec(text)?.[1] ?? "";

const SHORT_NUMBER = /^-?(?:0|[1-9]\d{0,7})(?:\.\d{0,6}[1-9])?$/;

export function toNumber(item: unknown, read: NumberReader): Numeric | Fault {
  if (typeof item !== "string") return isFiniteNumeric(item) ? unsignedZero(item) : NOT_NUMERIC;
  if (SHORT_NUMBER.test(item)) return Number(item) + 0;
  const plain = normaliseNumber(word(item));
  return plain === undefined ? NOT_NUMERIC : read(plain);
}

export function toDecimal(item: unknown, read: NumberReader, precision?: number, scale = 0): Numeric | Fault {
  const value = toNumber(item, readExact);
  if (value instanceof Fault) return value;
  if (precision === undefined) return typeof item === "string" ? toNumber(item, read) : value;
  if (!isInt32(precision) || !isInt32(scale)) return HUGE_ARGUMENT;
  if (precision < 1 || precision > 1000 || Math.abs(scale) > 1000) return BAD_PRECISION;
  const units = Decimal.from(value).unitsAt(scale);
  if (magnitude(units) >= powerOfTen(precision)) return TOO_MANY_DIGITS;
  return read(scale < 0 ? String(units * powerOfTen(-scale)) : plainText(units, scale));
}

const C_DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const C_HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;

/** Reads a double as C does; `NaN` for other text, and for a value too small to tell from zero. */
export function readCDouble(text: string): number {
  const digits = C_DECIMAL.exec(text)?.[1];
  if (digits !== undefined) return Number(text) || (/[1-9]/.test(digits) ? NaN : 0);
  const [, sign, whole, fraction = "", exponent = "0"] = C_HEXADECIMAL.exec(text) ?? [];
  if (whole === undefined) return NaN;
  const mantissa = Number(`0x${whole}${fraction}`) * (sign === "-" ? -1 : 1);
  return mantissa === 0 ? 0 : mantissa * 2 ** (Number(exponent) - 4 * fraction.length) || NaN;
}

/** `.double()` only checks a number's range, but rounds a string to the 15 digits that every double holds. */
export function toDoublePrecision(item: unknown): Numeric | Fault {
  if (typeof item === "string") {
    if (SHORT_NUMBER.test(item)) return Number(item) + 0;
    const value = readCDouble(word(item));
    return Number.isFinite(value) ? fifteenDigits(value) : NOT_A_DOUBLE;
  }
  if (!isFiniteNumeric(item)) return NOT_A_DOUBLE;
  const value = toDouble(item);
  return Number.isFinite(value) && (value !== 0 || Decimal.from(item).units === 0n) ? unsignedZero(item) : NOT_A_DOUBLE;
}

/** The js dialect's `.double()`, which keeps all that a double can hold of a string. */
export function toNearestDouble(item: unknown): Numeric | Fault {
  if (typeof item !== "string" || SHORT_NUMBER.test(item)) return toDoublePrecision(item);
  const value = readCDouble(word(item));
  return Number.isFinite(value) ? value + 0 : NOT_A_DOUBLE;
}

function fifteenDigits(value: number): Numeric {
  // C rounds an exact tie to the even digit; toExponential rounds it up.
  const tie = /^(.*[02468])50{84}(e.*)$/.exec(value.toExponential(99));
  const rounded = tie ? `${tie[1]}${tie[2]}` : value.toExponential(14);
  return readExact(normaliseNumber(rounded.replace(/\.?0*e/, "e"))!);
}

/** A number is rounded, but a string must spell an integer. */
function toIntegerOf(bits: number, item: unknown): bigint | undefined {
  const value = typeof item !== "string" || isIntegerText(word(item)) ? toNumber(item, readExact) : NOT_NUMERIC;
  if (value instanceof Fault) return undefined;
  const integer = Decimal.from(value).unitsAt(0);
  return BigInt.asIntN(bits, integer) === integer ? integer : undefined;
}

export function toInteger(item: unknown): number | Fault {
  const value = typeof item === "string" && /^\d{1,9}$/.test(item) ? Number(item) : item;
  if (typeof value === "number" && isInt32(value)) return value | 0;
  const integer = toIntegerOf(32, value);
  return integer === undefined ? NOT_AN_INTEGER : Number(integer);
}

export const toBigint = (item: unknown): bigint | Fault => toIntegerOf(64, item) ?? NOT_A_BIGINT;

export function toBoolean(item: unknown): boolean | Fault {
  if (typeof item === "boolean") return item;
  if (typeof item === "string") {
    if (/^(?:t(?:r(?:ue?)?)?|y(?:es?)?|on|1)$/i.test(item)) return true;
    return /^(?:f(?:a(?:l(?:se?)?)?)?|no?|off?|0)$/i.test(item) ? false : NOT_A_BOOLEAN;
  }
  // 1.0 is not an integer here: the test is on the number's text.
  if (!isFiniteNumeric(item) || (item instanceof Decimal && item.scale > 0)) return NOT_A_BOOLEAN;
  const value = toDouble(item);
  return isInt32(value) ? value !== 0 : NOT_A_BOOLEAN;
}
