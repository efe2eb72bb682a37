// The js dialect's `.datetime()`, which gives a `Date`.
import { DateTime, FixedOffsetZone, type DateTimeOptions } from "luxon";
import type { Site } from "../errors.js";
import type { Fault } from "../fault.js";
import type { Zone } from "../items.js";
import { MAX_TEXT_LENGTH } from "./luxon-template.js";
import { epochMillis, isTime, momentOfDate, withZone, type Moment } from "./moment.js";
import { NO_MATCH } from "./scanner.js";
import { NOT_A_DATETIME, parseStandard } from "./sql-methods.js";
import { DateTimeItem, momentOf } from "./value.js";

/** Luxon reads text with no offset in this copy of UTC, by whose identity such text is told apart. */
const UNZONED: FixedOffsetZone = Object.create(FixedOffsetZone.utcInstance);
/** Spelt out in full, so that the application's own Luxon settings change nothing. */
const OPTIONS: DateTimeOptions = {
  zone: UNZONED,
  setZone: true,
  locale: "en-US",
  numberingSystem: "latn",
  outputCalendar: "gregory",
};

function withLuxon(parse: (options: DateTimeOptions) => DateTime): Moment | undefined {
  let parsed: DateTime;
  try {
    parsed = parse(OPTIONS);
  } catch {
    // Luxon throws on fields that conflict, and on any bad text if the application set `throwOnInvalid`.
    return undefined;
  }
  if (!parsed.isValid) return undefined;
  const moment = momentOfDate(parsed.toJSDate());
  return parsed.zone === UNZONED ? { ...moment, kind: "timestamp" } : moment;
}

const BARE_TIME = /^(\d\d?:\d\d)(:\d\d)?/;
/** Keeps out compact times such as `1230Z`, which Luxon would put on today's date. */
const ISO_DATE = /^(?:[+-]\d\d)?\d{4}[\dW-]*(?:[Tt]|$)/;

function parseText(text: string, site: Site): Moment | undefined {
  if (text.length > MAX_TEXT_LENGTH) return undefined;
  if (BARE_TIME.test(text))
    return parseStandard(
      text.replace(BARE_TIME, (_, clock, s = ":00") => clock + s),
      site,
    );
  // SQL's reading takes 03-04-05 for the year 3 and a month 00 for January; neither is natural here.
  const standard = /^(?!0000)\d{4}-(?!0+-)\d\d?-(?!0+(?!\d))/.test(text) && !/\.\d{7}/.test(text);
  return (
    (standard ? parseStandard(text, site) : undefined) ??
    (ISO_DATE.test(text) ? withLuxon(options => DateTime.fromISO(text, options)) : undefined) ??
    (/^\d{4}-/.test(text) ? withLuxon(options => DateTime.fromSQL(text, options)) : undefined) ??
    withLuxon(options => DateTime.fromRFC2822(text, options))
  );
}

function toDate(moment: Moment | undefined, zone: Zone, site: Site): Date | undefined {
  const date = moment && new Date(epochMillis(withZone(moment, zone, site)));
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}

export function toJsDate(item: unknown, zone: Zone, site: Site): Date | DateTimeItem | Fault {
  if (item instanceof Date && momentOf(item)) return item;
  const moment = typeof item === "string" ? parseText(item, site) : undefined;
  return moment && isTime(moment) ? new DateTimeItem(moment) : (toDate(moment, zone, site) ?? NOT_A_DATETIME);
}

export function toJsDateWith(item: unknown, zone: Zone, site: Site, template: string): Date | Fault {
  if (typeof item !== "string") return NOT_A_DATETIME;
  if (item.length > MAX_TEXT_LENGTH) return NO_MATCH;
  const moment = withLuxon(options => DateTime.fromFormat(item, template, options));
  return toDate(moment, zone, site) ?? NO_MATCH;
}
