// The text that RETURNING takes for a date or timestamp: PostgreSQL's usual spellings, under its default DateStyle.
import { dayNumber, daysInMonth, MICROS_PER_DAY, MICROS_PER_SECOND } from "../runtime/datetime/calendar.js";
import { parseIso } from "../runtime/datetime/iso.js";
import { namesZone, parseJsText, zoned } from "../runtime/datetime/js-text.js";
import { isTime, timestamp, type Moment } from "../runtime/datetime/moment.js";
import { OUT_OF_RANGE } from "../runtime/datetime/scanner.js";
import { secondsOf } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { Fault, needs } from "../runtime/fault.js";

const NOT_A_DATE = needs("22007", "a date such as 2026-03-01, perhaps with a time");
const BAD_OFFSET = needs("22009", "an offset from UTC of less than 16 hours");

const MAX_LENGTH = 128;
const DATE = /^(?:(\d+)([-/.])(\d\d?)\2(\d+)|(\d{2,5})(\d\d)(\d\d))(?![\d:])/;
const TIME = /^(?:[T ] ?(\d\d?):(\d\d?)(?::(\d\d?)(\.\d*)?)? ?([ap]m\b)?|[T ](\d\d)(\d\d)(?:(\d\d)(\.\d*)?)?(?!\d))?/i;
const OFFSET = /^([+-])(\d\d?)(?::?(\d\d))?(?::(\d\d))?$/;

function dayOf([, first, , middle, last, ...packed]: RegExpExecArray, isBc: boolean): number | Fault {
  // Unless it starts with what can only be a year, the month comes first.
  const [digits, month, day] =
    first === undefined ? packed : first.length > 2 ? [first, middle, last] : [last, first, middle];
  const written = Number(digits);
  const year = isBc ? 1 - written : digits!.length > 2 ? written : written + (written < 70 ? 2000 : 1900);
  const [m, d] = [Number(month), Number(day)];
  const isValid =
    (isBc ? written > 0 && written <= 4713 : year > 0 && year <= 294_276) &&
    m >= 1 &&
    m <= 12 &&
    d >= 1 &&
    d <= daysInMonth(year, m);
  return isValid ? dayNumber(year, m, d) : OUT_OF_RANGE;
}

/** The microseconds since midnight, which may be a whole day. */
function microsOf(match: RegExpExecArray): number | Fault {
  const [hour = 0, minute = 0, second = 0, fraction = 0] = match
    .slice(...(match[6] ? [6] : [1, 5]))
    .map(field => Number(field ?? 0) || 0);
  const half = match[5]?.toLowerCase();
  const hours = half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour;
  const exact = fraction * MICROS_PER_SECOND;
  // A tie goes to the even microsecond.
  const micros =
    (hours * 3600 + minute * 60 + second) * MICROS_PER_SECOND +
    (exact % 2 === 0.5 ? Math.floor(exact) : Math.round(exact));
  return minute > 59 || second > 60 || (half && hour > 12) || micros > MICROS_PER_DAY ? OUT_OF_RANGE : micros;
}

function withZoneText(local: Moment, zone: string): Moment | Fault {
  if (zone === "") return local;
  const offset = OFFSET.exec(zone);
  if (offset) {
    const isValid = Number(offset[2]) < 16 && !(Number(offset[3]) > 59 || Number(offset[4]) > 59);
    return isValid ? { ...local, kind: "timestamp_tz", offset: secondsOf(offset) } : BAD_OFFSET;
  }
  const named = /^[a-z][\w/]*$/i.test(zone)
    ? zoned(timestamp("timestamp", local.day, local.micros, 0), zone, NOWHERE)
    : undefined;
  return named ? { ...local, kind: "timestamp_tz", offset: named.offset } : NOT_A_DATE;
}

/** PostgreSQL takes a lone number for the month, and finds it out of range before it misses the day and the year. */
function faultOfNumber(text: string): Fault {
  const [, whole, fraction] = /^(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined) return NOT_A_DATE;
  if (fraction !== undefined) return Math.max(Number(whole), Number(fraction)) >= 2 ** 31 ? OUT_OF_RANGE : NOT_A_DATE;
  return (whole.length > 2 ? whole.length > 5 : Number(whole) === 0 || Number(whole) > 12) ? OUT_OF_RANGE : NOT_A_DATE;
}

/** Whether reading it would ask the host about a zone's name. */
export function hasZoneName(written: string): boolean {
  if (written.length > MAX_LENGTH || parseIso(written)) return false;
  const text = written
    .trim()
    .replace(/\s+/g, " ")
    .replace(/ (?:AD|BC)$/i, "");
  return DATE.test(text)
    ? /^ ?(?!(?:Z|UTC|GMT)$)[a-z]/i.test(text.replace(DATE, "").replace(TIME, ""))
    : namesZone(text);
}

/** A timestamp with or without an offset. Its `micros` may be a whole day, as in `24:00`. */
export function readTimestamp(written: string): Moment | Fault {
  if (written.length > MAX_LENGTH) return NOT_A_DATE;
  const iso = parseIso(written);
  if (iso && !isTime(iso)) return iso.kind === "date" ? { ...iso, kind: "timestamp" } : iso;
  const spaced = written.trim().replace(/\s+/g, " ");
  if (/^epoch$/i.test(spaced)) return { kind: "timestamp_tz", day: 0, micros: 0, offset: 0 };
  const text = spaced.replace(/ (?:AD|BC)$/i, "");
  const date = DATE.exec(text);
  if (!date) {
    const named = /(?:^|\s)[a-z]{3}/i.test(text) && text === spaced ? parseJsText(text, NOWHERE) : undefined;
    return named && !isTime(named)
      ? named.kind === "date"
        ? { ...named, kind: "timestamp" }
        : named
      : faultOfNumber(text);
  }
  const rest = text.slice(date[0].length);
  const time = TIME.exec(rest)!;
  const [day, micros] = [dayOf(date, /BC$/i.test(spaced) && text !== spaced), microsOf(time)];
  if (micros instanceof Fault) return micros;
  const moment = withZoneText(
    { kind: "timestamp", day: day instanceof Fault ? 0 : day, micros, offset: 0 },
    rest.slice(time[0].length).trim(),
  );
  return day instanceof Fault && !(moment instanceof Fault) ? day : moment;
}
