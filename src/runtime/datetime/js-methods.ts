// The js dialect's `.datetime()`, which gives a `Date`.
import { DateTime, type DateTimeOptions } from "luxon";
import { SqlJsonPathSyntaxError, type Site } from "../errors.js";
import type { Fault } from "../fault.js";
import type { Zone } from "../items.js";
import { epochMillis, isTime, momentOfDate, withZone, type Moment } from "./moment.js";
import { NO_MATCH } from "./scanner.js";
import { NOT_A_DATETIME, parseStandard } from "./sql-methods.js";
import { DateTimeItem, momentOf } from "./value.js";

/** Luxon reads text with no offset in this zone, which no text names, so that such text can be told apart. */
const UNZONED = "UTC+23:59";
const OPTIONS: DateTimeOptions = { zone: UNZONED, setZone: true, locale: "en-US", numberingSystem: "latn" };

function withLuxon(parse: (options: DateTimeOptions) => DateTime): Moment | undefined {
  let parsed: DateTime;
  try {
    parsed = parse(OPTIONS);
  } catch {
    // Luxon throws on fields that conflict, and on any bad text if the application set `throwOnInvalid`.
    return undefined;
  }
  if (!parsed.isValid) return undefined;
  if (parsed.zoneName !== UNZONED) return momentOfDate(parsed.toJSDate());
  return { ...momentOfDate(new Date(parsed.toMillis() + parsed.offset * 60_000)), kind: "timestamp" };
}

const BARE_TIME = /^(\d\d?:\d\d)(:\d\d)?/;
/** Keeps out compact times such as `1230Z`, which Luxon would put on today's date. */
const ISO_DATE = /^(?:[+-]\d\d)?\d{4}[\dW-]*(?:[Tt]|$)/;
const MAX_TEXT_LENGTH = 256;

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

/** Refuses templates that can never be what was meant, or that would make Luxon's matcher backtrack for ever. */
export function checkLuxonTemplate(template: string, site: Site): void {
  const refuse = (reason: string): never => {
    throw new SqlJsonPathSyntaxError("22007", reason, site);
  };
  if (template.length > MAX_TEXT_LENGTH) refuse(`A template may have at most ${MAX_TEXT_LENGTH} characters`);
  const unquoted = template.replace(/'[^']*'?/g, " ");
  if (/YY|HH(?:12|24)|MI/i.exec(unquoted.replace(/y/g, ""))) {
    refuse(
      'This is a SQL template, but the js dialect takes Luxon tokens such as "yyyy-MM-dd HH:mm:ss". ' +
        'For SQL templates, compile with { dialect: "postgres" }',
    );
  }
  const tokens: string[] = unquoted.match(/([a-z])\1*/gi) ?? [];
  const repeated = tokens.find((token, i) => /^[yMLdoHhmsSukWqz]/.test(token) && tokens.indexOf(token) < i);
  if (repeated) refuse(`The template has the token ${repeated} twice; put literal text in single quotes`);
}
