// The hot case: `YYYY-MM-DD`, perhaps with `THH:MM:SS`, a fraction and an offset. Every reader here declines with
// NaN or undefined, and the general parsers then decide.
import { isDate, type Zone } from "../items.js";
import { dayNumber, daysInMonth, MICROS_PER_DAY, MICROS_PER_SECOND } from "./calendar.js";
import type { Moment } from "./moment.js";

const [SPACE, PLUS, DASH, DOT, ZERO, COLON, T, Z] = [32, 43, 45, 46, 48, 58, 84, 90];
/** Not looked up on each string: that is five times slower once a library has added to `String.prototype`. */
const codeAt = String.prototype.charCodeAt;
const DATE_LENGTH = 10;
const SECONDS_END = 19;
/** Keeps any sum that it enters negative, and a small integer. */
const INVALID = -100_000;

function twoDigits(text: string, index: number): number {
  const tens = codeAt.call(text, index) - ZERO;
  const ones = codeAt.call(text, index + 1) - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : INVALID;
}

function readDay(text: string): number | undefined {
  if (text.length < DATE_LENGTH || codeAt.call(text, 4) !== DASH || codeAt.call(text, 7) !== DASH) return undefined;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  if (year < 1 || month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) return undefined;
  return dayNumber(year, month, day) | 0;
}

/** Whole seconds since midnight, or a negative number. */
function readSeconds(text: string): number {
  if (text.length < SECONDS_END || codeAt.call(text, 13) !== COLON || codeAt.call(text, 16) !== COLON) return INVALID;
  const separator = codeAt.call(text, DATE_LENGTH);
  const hour = twoDigits(text, 11);
  const minute = twoDigits(text, 14);
  const second = twoDigits(text, 17);
  if ((separator !== T && separator !== SPACE) || hour > 23 || minute > 59 || second > 59) return INVALID;
  return hour * 3600 + minute * 60 + second;
}

/** Where a fraction of up to six digits ends. */
function fractionEnd(text: string): number {
  if (text.length === SECONDS_END || codeAt.call(text, SECONDS_END) !== DOT) return SECONDS_END;
  let end = SECONDS_END + 1;
  while (end < text.length && end <= SECONDS_END + 6 && (codeAt.call(text, end) - ZERO) >>> 0 <= 9) end++;
  return end > SECONDS_END + 1 ? end : SECONDS_END;
}

/** In microseconds, from at most `digits` digits. */
function readFraction(text: string, end: number, digits: number): number {
  if (end === SECONDS_END) return 0;
  let micros = 0;
  for (let i = SECONDS_END + 1; i <= SECONDS_END + 6; i++) {
    micros = micros * 10 + (i < end && i <= SECONDS_END + digits ? codeAt.call(text, i) - ZERO : 0);
  }
  return micros;
}

/** `Z`, `+hh` or `+hh:mm` as the rest of the text, in seconds; no offset at all is 0. */
function readOffset(text: string, index: number): number | undefined {
  const length = text.length - index;
  if (length === 0) return 0;
  const sign = codeAt.call(text, index);
  if (length === 1) return sign === Z ? 0 : undefined;
  if (length !== 3 && (length !== 6 || codeAt.call(text, index + 3) !== COLON)) return undefined;
  const hours = twoDigits(text, index + 1);
  const minutes = length === 6 ? twoDigits(text, index + 4) : 0;
  const seconds = hours * 3600 + minutes * 60;
  if (seconds < 0 || hours > 15 || minutes > 59) return undefined;
  return sign === PLUS ? seconds : sign === DASH ? 0 - seconds : undefined;
}

export function parseIso(text: string): Moment | undefined {
  const day = readDay(text);
  if (day === undefined) return undefined;
  if (text.length === DATE_LENGTH) return { kind: "date", day, micros: 0, offset: 0 };
  const seconds = readSeconds(text);
  if (seconds < 0) return undefined;
  const end = fractionEnd(text);
  const offset = readOffset(text, end);
  if (offset === undefined) return undefined;
  const micros = seconds * MICROS_PER_SECOND + readFraction(text, end, 6);
  return { kind: end < text.length ? "timestamp_tz" : "timestamp", day, micros, offset };
}

// An ordinal is one double that orders dates and timestamps from 1900 to 2173 to the microsecond, so that a
// comparison needs no objects. Instants are positive and wall-clock values negative: two ordinals compare when their
// product is positive, which also rules out NaN.

const DAYS_FROM_1900 = 25_567;
const ORDINAL_RANGE = 100_000 * MICROS_PER_DAY;

function toOrdinal(micros: number, isInstant: boolean): number {
  if (!(micros > 0 && micros < ORDINAL_RANGE)) return NaN;
  return isInstant ? micros : micros - ORDINAL_RANGE;
}

/** The ordinal of an item that is a `Date` already. */
export const instantOrdinal = (item: unknown): number =>
  isDate(item) ? toOrdinal(item.getTime() * 1000 + DAYS_FROM_1900 * MICROS_PER_DAY, true) : NaN;

function textOrdinal(text: string, digits: number): number {
  const day = readDay(text);
  if (day === undefined) return NaN;
  const midnight = (day + DAYS_FROM_1900) * MICROS_PER_DAY;
  if (text.length === DATE_LENGTH) return toOrdinal(midnight, false);
  const seconds = readSeconds(text);
  if (seconds < 0) return NaN;
  const end = fractionEnd(text);
  const offset = readOffset(text, end);
  if (offset === undefined) return NaN;
  const fraction = readFraction(text, end, digits);
  return toOrdinal(midnight + (seconds - offset) * MICROS_PER_SECOND + fraction, end < text.length);
}

/** The ordinal of the postgres dialect's `.datetime()`. */
export const datetimeOrdinal = (item: unknown): number =>
  typeof item === "string" ? textOrdinal(item, 6) : instantOrdinal(item);

/** The ordinal of the js dialect's `.datetime()`, which keeps milliseconds and reads wall-clock text in the zone. */
export function jsDateOrdinal(item: unknown, zone: Zone): number {
  const ordinal = typeof item === "string" ? textOrdinal(item, 3) : instantOrdinal(item);
  return ordinal > 0 ? ordinal : zone === "UTC" ? ordinal + ORDINAL_RANGE : NaN;
}

export const dateOrdinal = (item: unknown): number =>
  typeof item === "string" && item.length === DATE_LENGTH ? textOrdinal(item, 6) : NaN;

export function timestampOrdinal(item: unknown): number {
  const ordinal = datetimeOrdinal(item);
  return ordinal < 0 ? ordinal : NaN;
}

export function timestampTzOrdinal(item: unknown): number {
  const ordinal = datetimeOrdinal(item);
  return ordinal > 0 ? ordinal : NaN;
}

export type OrdinalReader = (item: unknown, zone: Zone) => number;

/** For a literal or a variable, whose text is nearly always what it was in the last call. */
export function rememberingLast(read: OrdinalReader): OrdinalReader {
  const last: { text: string; zone: Zone; ordinal: number } = { text: "", zone: undefined, ordinal: NaN };
  return (item, zone) => {
    if (item === last.text && zone === last.zone) return last.ordinal;
    const ordinal = read(item, zone);
    if (typeof item === "string" && !Number.isNaN(ordinal)) Object.assign(last, { text: item, zone, ordinal });
    return ordinal;
  };
}

const LONG_FRACTION = /(:\d\d\.\d{6})\d+/;

/** Text without the digits of its seconds that are past the sixth, which no SQL type holds. */
export const toMicroseconds = (text: string): string => text.replace(LONG_FRACTION, "$1");
