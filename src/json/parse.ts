// `JSON.parse` that loses no digit.
import { Decimal, decimal } from "../runtime/numbers/decimal.js";
import { clip } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { losslessDouble, normaliseNumber } from "../runtime/numbers/text.js";
import { eachToken } from "./tokens.js";

/** A number that no double stands for. It prints as it was written. */
class ExactNumber extends Decimal {
  readonly #written: string;

  constructor(written: string, { units, scale }: Decimal) {
    super(units, scale);
    this.#written = written;
  }

  get written(): string {
    return this.#written;
  }

  /** As with a `bigint`, `JSON.stringify` must not quietly write something else. */
  toJSON(): never {
    throw new TypeError(`JSON.stringify cannot write the number ${clip(this.#written)} exactly`);
  }
}

export const isExactNumber = (value: unknown): boolean => value instanceof ExactNumber;

export const writtenForm = (value: bigint | Decimal): string =>
  value instanceof ExactNumber ? value.written : String(value);

/** An exponent may add this many digits, so that a short text cannot stand for a vast number. */
const MAX_ADDED_DIGITS = 1000;

/** Cheap tests that pass every text with such a number in it, and few others. */
const MANY_DIGITS = new RegExp("[\\d.]".repeat(16)); // V8 can skip ahead for this, but not for {16}.
const LARGE_EXPONENT = /\d[eE][+-]?\d\d\d+(?![\w"-])/;

/** The exact value of a number's text, or `undefined` if a double will do. */
function exactValue(written: string): bigint | ExactNumber | undefined {
  if (String(Number(written)) === written && Math.abs(Number(written)) <= Number.MAX_SAFE_INTEGER) return undefined;
  const plain = normaliseNumber(written);
  if (plain === undefined || plain.length > written.length + MAX_ADDED_DIGITS) {
    throw new RangeError(`The number ${clip(written)} is out of range`);
  }
  if (/^-?\d+$/.test(written)) return Number.isSafeInteger(Number(written)) ? undefined : BigInt(written);
  return losslessDouble(plain) === undefined ? new ExactNumber(written, decimal(plain)) : undefined;
}

/** Replaces every string that is a key of `numbers`. */
function restore(root: unknown, numbers: ReadonlyMap<unknown, unknown>): unknown {
  const holder = { root };
  const pending: object[] = [holder];
  for (let container = pending.pop(); container; container = pending.pop()) {
    for (const [key, value] of Object.entries(container)) {
      if (isContainer(value)) pending.push(value);
      else if (numbers.has(value)) Object.defineProperty(container, key, { value: numbers.get(value) });
    }
  }
  return holder.root;
}

/** Integers past 2^53 become a `bigint`, and other numbers that a double would round become exact decimals. */
export function parseExact(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!MANY_DIGITS.test(text) && !LARGE_EXPONENT.test(text)) return value;

  // Each such number is swapped for a string that the document cannot have foreseen, and swapped back after parsing.
  const numbers = new Map<string, unknown>();
  let marked = "";
  let copied = 0;
  let marker: string | undefined;
  eachToken(text, /-?\d[\d.eE+-]*/, (start, end) => {
    const exact = text[start] === '"' ? undefined : exactValue(text.slice(start, end));
    if (exact === undefined) return;
    const placeholder = `${(marker ??= `${Math.random()}${Math.random()}`)} ${numbers.size}`;
    numbers.set(placeholder, exact);
    marked += `${text.slice(copied, start)}"${placeholder}"`;
    copied = end;
  });
  return numbers.size === 0 ? value : restore(JSON.parse(marked + text.slice(copied)), numbers);
}
