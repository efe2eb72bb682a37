// `JSON.parse` that loses no digit.
import { Decimal, decimal } from "../numbers/decimal.js";
import { clip, SqlJsonPathError } from "../errors.js";
import { losslessDouble, normaliseNumber } from "../numbers/text.js";
import { eachToken, NON_FINITE } from "./tokens.js";

/** A path can work on a number whose exponent adds this many digits. With more, a short document could take hours. */
const MAX_ADDED_DIGITS = 1000;

const isVast = (written: string, plain: string): boolean => plain.length > written.length + MAX_ADDED_DIGITS;
const outOfRange = (written: string): string => `The number ${clip(written)} is out of range`;

function unitsOf(written: string): bigint {
  const plain = normaliseNumber(written)!;
  if (isVast(written, plain)) throw new SqlJsonPathError("22003", outOfRange(written));
  return decimal(plain).units;
}

/** A number that no double stands for. It prints as it was written. */
class ExactNumber extends Decimal {
  readonly #written: string;

  /** Its digits are worked out only if a path reads it, since `1e999` has a thousand. */
  constructor(written: string) {
    const [, fraction = "", exponent = 0] = /(?:\.(\d+))?(?:e(.+))?$/i.exec(written)!;
    super(() => unitsOf(written), Math.max(fraction.length - Number(exponent), 0));
    this.#written = written;
  }

  get written(): string {
    return this.#written;
  }

  override toString(): string {
    const plain = normaliseNumber(this.#written)!;
    return isVast(this.#written, plain) ? this.#written : plain;
  }

  /** As with a `bigint`, `JSON.stringify` must not quietly write something else. */
  toJSON(): never {
    throw new TypeError(`JSON.stringify cannot write the number ${clip(this.#written)} exactly`);
  }
}

export const isExactNumber = (value: unknown): boolean => value instanceof ExactNumber;

/** A decimal, written in plain digits, that keeps them all. */
export const exactNumber = (plain: string): Decimal => new ExactNumber(plain);

export const writtenForm = (value: bigint | Decimal): string =>
  value instanceof ExactNumber ? value.written : String(value);

/** Cheap tests that pass every text with such a number in it, and few others. */
const MANY_DIGITS = new RegExp("[\\d.]".repeat(16)); // V8 can skip ahead for this, but not for {16}.
const LARGE_EXPONENT = /\d[eE][+-]?\d\d\d+(?![\w"-])/;

/** The exact value of a number's text, or `undefined` if a double will do. */
function exactValue(written: string): bigint | ExactNumber | undefined {
  if (String(Number(written)) === written && Math.abs(Number(written)) <= Number.MAX_SAFE_INTEGER) return undefined;
  const plain = normaliseNumber(written);
  if (plain === undefined) throw new RangeError(outOfRange(written));
  if (isVast(written, plain)) return new ExactNumber(written);
  if (/^-?\d+$/.test(written)) return Number.isSafeInteger(Number(written)) ? undefined : BigInt(written);
  return Number.isFinite(Number(written)) && losslessDouble(plain) !== undefined ? undefined : new ExactNumber(written);
}

/** Replaces every string that is the marker and an index by that one of `numbers`. */
function restore(root: unknown, marker: string, numbers: readonly unknown[]): unknown {
  const holder = [root];
  const pending: object[] = [holder];
  for (let container; (container = pending.pop() as Record<string | number, unknown>);) {
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      const value = container[key];
      if (typeof value === "object" && value !== null) pending.push(value);
      else if (typeof value === "string" && value.startsWith(marker))
        container[key] = numbers[Number(value.slice(marker.length))];
    }
  }
  return holder[0];
}

const NUMBER = /-?\d[\d.eE+-]*/;

/**
 * Parses text in which each match of `token` that has a value stands for it. Such a token is swapped for a string that
 * the document cannot have foreseen, and swapped back after parsing. Gives `undefined` if there is none.
 */
function parseSwapping(text: string, token: RegExp, valueOf: (written: string) => unknown): unknown {
  const [numbers, pieces]: [unknown[], string[]] = [[], []];
  const marker = `${Math.random().toString(36)}:`;
  let copied = 0;
  eachToken(text, token, (start, end) => {
    const value = text[start] === '"' ? undefined : valueOf(text.slice(start, end));
    if (value === undefined) return;
    pieces.push(text.slice(copied, start), `"${marker}${numbers.push(value) - 1}"`);
    copied = end;
  });
  return numbers.length === 0 ? undefined : restore(JSON.parse(pieces.join("") + text.slice(copied)), marker, numbers);
}

/** Integers past 2^53 become a `bigint`, and other numbers that a double would round become exact decimals. */
export function parseExact(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!MANY_DIGITS.test(text) && !LARGE_EXPONENT.test(text)) return value;
  return parseSwapping(text, NUMBER, exactValue) ?? value;
}

const mayBeNonFinite = (text: string): boolean => text.includes("NaN") || text.includes("Infinity");

/** As `parseExact`, or else as `JSON.parse`, for text that may have `NaN` and the infinities. */
export function parseNonFinite(text: string, isExact: boolean): unknown {
  const parse = isExact ? parseExact : JSON.parse;
  if (!mayBeNonFinite(text)) return parse(text);
  let [checked, copied] = ["", 0];
  eachToken(text, NON_FINITE, (start, end) => {
    if (text[start] === '"') return;
    // Unlike a string or a number, this cannot pass as a name or join the digits beside it.
    checked += `${text.slice(copied, start)}null`;
    copied = end;
  });
  if (copied === 0) return parse(text);
  JSON.parse(checked + text.slice(copied));
  const token = new RegExp(`${NON_FINITE.source}|${NUMBER.source}`);
  return parseSwapping(text, token, written =>
    NON_FINITE.test(written) || !isExact ? Number(written) : exactValue(written),
  );
}

/** A computed item as the command prints it: a JS number if that has every digit. */
export function toExactResult(item: unknown): unknown {
  if (!(item instanceof Decimal)) return item;
  const plain = item.toString();
  const nearest = losslessDouble(plain);
  if (nearest !== undefined && Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest + 0;
  return item.toInteger() ?? new ExactNumber(plain.replace(/(?<!0)0+$/, ""));
}
