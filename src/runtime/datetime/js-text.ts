// The spellings that the js dialect's `.datetime()` reads without a template. Each is brought to ISO 8601's form and a
// zone, and the two are then read apart.
import type { Site } from "../errors.js";
import { dayNumber, MICROS_PER_SECOND } from "./calendar.js";
import { parseIso } from "./iso.js";
import { parseLocalIso } from "./luxon.js";
import { isTime, momentText, timestamp, withZone, type Moment } from "./moment.js";
import { parseStandard } from "./sql-methods.js";
import { isKnownZone, secondsOf } from "./zones.js";

const MONTHS = "january february march april may june july august september october november december".split(" ");
/** From Thursday, which was day 0. */
const WEEKDAYS = "thursday friday saturday sunday monday tuesday wednesday".split(" ");

/** A name in full, or its first three letters or more. */
const indexIn = (names: readonly string[], word: string): number =>
  names.findIndex(name => name.startsWith(word.toLowerCase()));

const pad = (value: string | number, width = 2): string => String(value).padStart(width, "0");

/** `[Sun,] 1 Mar 2026` or `[Sun] March 1, 2026`, and what follows. */
const NAMED_MONTH =
  /^(?:(?<weekday>[a-z]{3,9}),? ?)??(?:(?<day>\d\d?) (?<month>[a-z]{3,9})\.?|(?<month2>[a-z]{3,9})\.? (?<day2>\d\d?)),? (?<year>\d{2,4})(?:,?(?: at)? (?<rest>.+))?$/i;
const TWELVE_HOURS = /^(0?[1-9]|1[0-2])(:[\d:.]+) ?([ap])m\b/i;

/** The text with its date in figures, or `undefined` if it does not name a month. */
function withoutNames(text: string): string | undefined {
  const { weekday, day, day2, month, month2, year, rest } = NAMED_MONTH.exec(text)?.groups ?? {};
  // Only RFC 2822, which puts the day first and has a time, gives a short year a meaning.
  if (year === undefined || (year.length < 4 && !(day && rest))) return undefined;
  const century = year.length === 4 ? 0 : year.length === 2 && Number(year) < 50 ? 2000 : 1900;
  const date = [century + Number(year), indexIn(MONTHS, (month ?? month2)!) + 1, Number(day ?? day2)] as const;
  if (date[1] === 0 || (weekday && indexIn(WEEKDAYS, weekday) !== ((dayNumber(...date) % 7) + 7) % 7)) return undefined;
  const time = rest?.replace(TWELVE_HOURS, (_, hour, more, half) => (hour % 12) + (/p/i.test(half) ? 12 : 0) + more);
  return `${pad(date[0], 4)}-${pad(date[1])}-${pad(date[2])}${time ? ` ${time}` : ""}`;
}

/** A text up to the end of its time of day, and what follows that. */
const TIME_AND_ZONE = /^(.*?(?:\d:\d\d?(?::\d\d?)?|\d[T ]\d\d+(?![\d:]))(?:[.,]\d+)?) ?((?:[a-z+-].*)?)$/i;
/** Go writes the zone's abbreviation after the offset, and may add its monotonic clock. */
const OFFSET =
  /^(?:GMT|UTC)?([+-])(?:(\d\d?)(?::(\d\d?)(?::(\d\d))?)?|(\d\d)(\d\d))(?: (?:[a-z]+|[+-]\d+)(?: m=\S+)?)?$/i;
/** RFC 9557's suffixes, such as `[Asia/Tokyo][u-ca=iso8601]`. */
const ANNOTATIONS = /(?:\[!?([^[\]=]+)\])?(?:\[[^[\]=]+=[^[\]]+\])*$/;
const LEAP_SECOND = /(?<=\d:\d\d:)60(?!\d)/;
const YEAR_FIRST = /^(\d{4})([-/])(\d\d?)\2(\d\d?)(?![\d:])/;
const BARE_TIME = /^(\d\d?:\d\d)(:\d\d)?/;

/** A wall-clock date, time or both. */
function parseLocal(text: string, site: Site): Moment | undefined {
  if (LEAP_SECOND.test(text)) {
    const before = parseLocal(text.replace(LEAP_SECOND, "59"), site);
    const after = before && timestamp(before.kind, before.day, before.micros + MICROS_PER_SECOND, 0);
    return after && isTime(after) ? { ...after, day: 0 } : after;
  }
  if (BARE_TIME.test(text))
    return parseStandard(
      text.replace(BARE_TIME, (_, clock, seconds = ":00") => clock + seconds),
      site,
    );
  // SQL's reading would take 03-04-05 for the year 3 and a month 00 for January, so each field is put in ISO's form.
  const iso = text
    .replace(YEAR_FIRST, (_, year, __, month, day) => `${year}-${pad(month)}-${pad(day)}`)
    .replace(/(?<=^\d{4}-\d\d-\d\d) /, "T")
    .replace(/(?<=[T:])\d(?!\d)/gi, "0$&");
  // This keeps out compact times such as `1230`, which Luxon would put on today's date, and anything with a zone.
  const isLocalDate = /^(?:[+-]\d\d)?\d{4}[\dW-]*(?:T[\d:.,]+)?$/i.test(iso);
  return isLocalDate ? (parseIso(iso) ?? parseLocalIso(iso)) : undefined;
}

/** Applies a zone as the text gives it: an offset, an abbreviation, or a name. */
export function zoned(local: Moment, zone: string, site: Site): Moment | undefined {
  const match = OFFSET.exec(zone);
  if (match || /^(?:Z|UT)$/i.test(zone)) {
    const [, sign, hours = match?.[5], minutes = match?.[6], seconds] = match ?? [];
    if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
    return {
      ...local,
      kind: isTime(local) ? "time_tz" : "timestamp_tz",
      offset: secondsOf([zone, sign, hours, minutes, seconds]),
    };
  }
  const abbreviated = /^[a-z]+$/i.test(zone) ? parseStandard(`${momentText(local)} ${zone}`, site) : undefined;
  return abbreviated ?? (/^[a-z]/i.test(zone) && isKnownZone(zone) ? withZone(local, zone, site) : undefined);
}

function takenApart(written: string): { localText: string; zone: string | undefined } {
  // `Date`'s `toString()` and RFC 2822 have comments in parentheses.
  const spaced = written
    .replace(/\([^()]*\)/g, " ")
    .replace(/\s+/g, " ")
    .trim();
  const { 1: bracketed, index } = ANNOTATIONS.exec(spaced)!;
  const plain = spaced.slice(0, index);
  const text = withoutNames(plain) ?? plain;
  const [, localText = text, suffix] = TIME_AND_ZONE.exec(text) ?? [];
  // An offset wins over a bracketed zone.
  return { localText, zone: suffix || bracketed };
}

/** Whether reading the text may take asking the host about a zone. */
export const namesZone = (written: string): boolean =>
  /^(?!(?:Z|UTC?|GMT)(?:[+-]\d[\d:]*)?$)[a-z]/i.test(takenApart(written).zone ?? "");

export function parseJsText(written: string, site: Site): Moment | undefined {
  const iso = parseIso(written);
  if (iso) return iso;
  const { localText, zone } = takenApart(written);
  const local = parseLocal(localText, site);
  if (zone) return local && zoned(local, zone, site);
  // With no zone beside it, a comment such as `(PST)` may be the zone.
  return written.includes("(") ? undefined : local;
}
