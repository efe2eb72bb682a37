// `JSON.parse` that loses no digit.
import { Decimal, decimal } from "../runtime/numbers/decimal.js";
import { clip } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { losslessDouble, normaliseNumber } from "../runtime/numbers/text.js";
import { eachToken, NON_FINITE } from "./tokens.js";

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

/** A decimal, written in plain digits, that keeps them all. */
export const exactNumber = (plain: string): Decimal => new ExactNumber(plain, decimal(plain));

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

const NUMBER = /-?\d[\d.eE+-]*/;

/**
 * Parses text in which each match of `token` that has a value stands for it. Such a token is swapped for a string that
 * the document cannot have foreseen, and swapped back after parsing. Gives `undefined` if there is none.
 */
function parseSwapping(text: string, token: RegExp, valueOf: (written: string) => unknown): unknown {
  const numbers = new Map<string, unknown>();
  let marked = "";
  let copied = 0;
  let marker: string | undefined;
  eachToken(text, token, (start, end) => {
    const value = text[start] === '"' ? undefined : valueOf(text.slice(start, end));
    if (value === undefined) return;
    const placeholder = `${(marker ??= `${Math.random()}${Math.random()}`)} ${numbers.size}`;
    numbers.set(placeholder, value);
    marked += `${text.slice(copied, start)}"${placeholder}"`;
    copied = end;
  });
  return numbers.size === 0 ? undefined : restore(JSON.parse(marked + text.slice(copied)), numbers);
}

/** Integers past 2^53 become a `bigint`, and other numbers that a double would round become exact decimals. */
export function parseExact(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!MANY_DIGITS.test(text) && !LARGE_EXPONENT.test(text)) return value;
  return parseSwapping(text, NUMBER, exactValue) ?? value;
}

const mayBeNonFinite = (text: string): boolean => text.includes("NaN") || text.includes("Infinity");

/** As `parseExact`, for text that may have `NaN` and the infinities. */
export function parseNonFinite(text: string): unknown {
  if (!mayBeNonFinite(text)) return parseExact(text);
  let [checked, copied] = ["", 0];
  eachToken(text, NON_FINITE, (start, end) => {
    if (text[start] === '"') return;
    // Unlike a string or a number, this cannot pass as a name or join the digits beside it.
    checked += `${text.slice(copied, start)}null`;
    copied = end;
  });
  if (copied === 0) return parseExact(text);
  JSON.parse(checked + text.slice(copied));
  const token = new RegExp(`${NON_FINITE.source}|${NUMBER.source}`);
  return parseSwapping(text, token, written => (NON_FINITE.test(written) ? Number(written) : exactValue(written)));
}
