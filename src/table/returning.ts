// RETURNING. PostgreSQL writes a scalar as text and reads that as the wanted type, so 1.5 is no integer and true is "t".
import { exactNumber, isExactNumber } from "../runtime/json/parse.js";
import { priceOfZone } from "../runtime/budget.js";
import { inZone, momentText, timestamp, withZone, type Moment, type MomentKind } from "../runtime/datetime/moment.js";
import { DateTimeItem, momentOf } from "../runtime/datetime/value.js";
import { NOWHERE } from "../runtime/errors.js";
import { Fault, needs } from "../runtime/fault.js";
import { isDate } from "../runtime/items.js";
import { readCDouble, toBigint, toBoolean, toInteger, word } from "../runtime/numbers/casts.js";
import { decimal } from "../runtime/numbers/decimal.js";
import { isInt32, toResult } from "../runtime/numbers/methods.js";
import { isNumberText, losslessDouble, normaliseNumber } from "../runtime/numbers/text.js";
import { priceOfNumber, ZONE_WORD } from "../runtime/prices.js";
import { toText } from "../runtime/strings.js";
import { hasZoneName, readTimestamp } from "./timestamps.js";
import type { SqlTypes } from "./types.js";

export interface SqlType {
  /** Whether an item is null, or is of the type as it is. */
  readonly fits: (item: unknown) => boolean;
  /** A scalar other than null as the type, or a fault. */
  readonly convert: (item: unknown, zone: string) => unknown;
  /** What converting costs under `maxSteps`, besides the item's length. */
  readonly price: (item: unknown, zone: string) => number;
}

const sqlType = (fits: SqlType["fits"], convert: SqlType["convert"], price: SqlType["price"] = () => 0): SqlType => ({
  fits,
  convert,
  price,
});

const invalid = (type: string): Fault => needs("22P02", `a value that can be read as ${type}`);
const outOfRange = (type: string): Fault => needs("22003", `a number within the range of ${type}`);

/** As PostgreSQL prints a date or time, which is not as it writes one in JSON. */
function printed(moment: Moment, zone: string): string {
  const local = moment.kind === "timestamp_tz" ? inZone(moment, zone, NOWHERE) : moment;
  return momentText(local)
    .replace("T", " ")
    .replace(/([+-]\d\d):00(?!:)/, "$1");
}

function textOf(item: unknown, zone: string): string {
  if (typeof item === "string") return item;
  if (typeof item === "boolean") return item ? "t" : "f";
  const moment = typeof item === "object" ? momentOf(item) : undefined;
  if (moment) return printed(moment, zone);
  const text = toText(item);
  return text instanceof Fault ? String(item) : text;
}

/** Keeps the pattern off huge input. */
const MAX_DIGITS = 10_000;
const INTEGER = /^[+-]?(?:0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|\d+(?:_\d+)*)/i;

function integerType(
  name: string,
  read: (text: string) => number | bigint | Fault,
  fits: SqlType["fits"],
): SqlType["convert"] {
  const [notInteger, tooLarge] = [invalid(name), outOfRange(name)];
  return (item, zone) => {
    if (item === 0) return 0;
    if (fits(item)) return item;
    const text = word(textOf(item, zone));
    const [digits] = INTEGER.exec(text.slice(0, MAX_DIGITS)) ?? [];
    if (digits === undefined) return notInteger;
    // Too many digits are found before whatever follows them.
    const value = read(digits);
    return value instanceof Fault ? tooLarge : digits === text ? toResult(value) : notInteger;
  };
}

/** `NaN` or an infinity, by PostgreSQL's names for them. */
function nonFinite(text: string): number | undefined {
  if (/^nan$/i.test(text)) return NaN;
  return /^[+-]?inf(?:inity)?$/i.test(text) ? (text.startsWith("-") ? -Infinity : Infinity) : undefined;
}

const [NOT_NUMERIC, HUGE_NUMERIC] = [invalid("numeric"), outOfRange("numeric")];

function toNumeric(item: unknown, zone: string, fromFraction: (plain: string) => unknown): unknown {
  if (typeof item === "number") return item + 0;
  if (isExactNumber(item)) return item;
  const text = word(textOf(item, zone));
  const plain = normaliseNumber(text);
  if (plain === undefined) return nonFinite(text) ?? (isNumberText(text) ? HUGE_NUMERIC : NOT_NUMERIC);
  const value = losslessDouble(plain) ?? decimal(plain).toInteger() ?? fromFraction(plain);
  return typeof value !== "number" || Number.isFinite(value) ? value : HUGE_NUMERIC;
}

const [NOT_DOUBLE, HUGE_DOUBLE] = [invalid("double precision"), outOfRange("double precision")];

function toDoublePrecision(item: unknown, zone: string): unknown {
  const text = word(textOf(item, zone));
  const value = readCDouble(text);
  if (Number.isFinite(value)) return value + 0;
  return nonFinite(text) ?? (isNumberText(text) && !/[_ob]/i.test(text) ? HUGE_DOUBLE : NOT_DOUBLE);
}

const NOT_BOOLEAN = invalid("boolean");

function toBooleanValue(item: unknown, zone: string): unknown {
  const value = toBoolean(word(textOf(item, zone)));
  return value instanceof Fault ? NOT_BOOLEAN : value;
}

const dateType = (kind: MomentKind): SqlType => ({
  fits: item => item === null,
  price: (item, zone) => 2 + 2 * priceOfZone(zone) + (typeof item === "string" && hasZoneName(item) ? ZONE_WORD : 0),
  convert(item, zone) {
    const moment = readTimestamp(textOf(item, zone));
    if (moment instanceof Fault) return moment;
    if (kind === "timestamp_tz") return new DateTimeItem(inZone(withZone(moment, zone, NOWHERE), zone, NOWHERE));
    // An offset in the text is ignored, and so 24:00 stays on its day for a date.
    return new DateTimeItem(
      kind === "date" ? { kind, day: moment.day, micros: 0, offset: 0 } : timestamp(kind, moment.day, moment.micros, 0),
    );
  },
});

// Zero is left to `convert`, since it may be -0.
const isInteger = (item: unknown): boolean => (typeof item === "number" ? item !== 0 && isInt32(item) : item === null);
const isSafeInteger = (item: unknown): boolean => (Number.isSafeInteger(item) ? item !== 0 : item === null);
const isDouble = (item: unknown): boolean => (typeof item === "number" ? item !== 0 : item === null);

const numberType = (fits: SqlType["fits"], convert: SqlType["convert"]): SqlType =>
  sqlType(fits, convert, item => priceOfNumber(item));

export const SQL_TYPES: Readonly<Record<keyof SqlTypes, SqlType>> = {
  // A `Date` stands for the text that JSON would hold in its place.
  text: sqlType(
    item => typeof item === "string" || item === null,
    (item, zone) => (isDate(item) ? toText(item) : textOf(item, zone)),
  ),
  integer: numberType(isInteger, integerType("integer", toInteger, isInteger)),
  bigint: numberType(isSafeInteger, integerType("bigint", toBigint, isSafeInteger)),
  numeric: numberType(isDouble, (item, zone) => toNumeric(item, zone, Number)),
  "double precision": sqlType(isDouble, (item, zone) =>
    typeof item === "number" ? item + 0 : toDoublePrecision(item, zone),
  ),
  boolean: sqlType(item => typeof item === "boolean" || item === null, toBooleanValue),
  date: dateType("date"),
  timestamp: dateType("timestamp"),
  timestamptz: dateType("timestamp_tz"),
};

export const EXACT_NUMERIC = numberType(isDouble, (item, zone) => toNumeric(item, zone, exactNumber));

/** Without RETURNING. */
export const ANY_SCALAR = sqlType(
  item => typeof item === "string" || typeof item === "number" || typeof item === "boolean" || item === null,
  item => item,
);
