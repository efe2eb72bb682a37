// Makes a moment of the fields that a template found.
import type { Site } from "../errors.js";
import { describe, Fault } from "../fault.js";
import {
  civilDate,
  dayNumber,
  daysBeforeMonth,
  daysInMonth,
  FIRST_DAY,
  isoYearStart,
  monthOf,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  type CivilDate,
} from "./calendar.js";
import { round, type Moment, type MomentKind } from "./moment.js";
import { NO_MATCH, OUT_OF_RANGE, scan, type Fields } from "./scanner.js";
import type { Token } from "./template.js";
import { offsetOfLocal } from "./zones.js";

const BAD_OFFSET = new Fault("22009", (_, item) => `The offset from UTC is out of range in ${describe(item)}`);
const NO_SUCH_TYPE = new Fault("22007", text => `The template of ${text} needs a date, or a time for its zone`);

const LAST_DATE = dayNumber(5_874_897, 12, 31);
const LAST_TIMESTAMP = dayNumber(294_276, 12, 31);

function yearOf({ year = 0, century = 0, era, yearDigits = 0 }: Fields): number {
  const sign = era ? -1 : 1;
  if (!century || (year && yearDigits > 2)) return sign * year < 0 ? sign * year + 1 : sign * year;
  const hundreds = sign * century * 100;
  if (!year) return hundreds > 0 ? hundreds - 99 : hundreds + 1;
  const last = year % 100 || 100;
  return hundreds > 0 ? hundreds - 100 + last : hundreds + 101 - last;
}

function dayOf(fields: Fields): number | Fault {
  const { julian, week, weekday, weekOfMonth } = fields;
  const iso = fields.calendar === "iso";
  let date: CivilDate = julian ? civilDate(FIRST_DAY + julian) : { year: yearOf(fields), month: 1, day: 1 };
  if (week && iso) {
    const fromMonday = !weekday ? 0 : weekday > 1 ? weekday - 2 : 6;
    date = civilDate(isoYearStart(date.year) + (week - 1) * 7 + fromMonday);
  }
  date.day = (weekOfMonth ? (weekOfMonth - 1) * 7 + 1 : fields.day) || date.day;
  date.month = fields.month || date.month;

  const dayOfYear = week && !iso ? (week - 1) * 7 + 1 : fields.dayOfYear;
  if (dayOfYear && (date.month <= 1 || date.day <= 1)) {
    if (!date.year && !fields.era) return NO_MATCH;
    if (iso) date = civilDate(isoYearStart(date.year) + dayOfYear - 1);
    else {
      const month = monthOf(date.year, dayOfYear);
      if (date.month <= 1) date.month = month;
      if (date.day <= 1) date.day = dayOfYear - daysBeforeMonth(date.year, month);
    }
  }
  if (date.month < 1 || date.month > 12 || date.day < 1) return OUT_OF_RANGE;
  // With no year to go by, 31 February is let through, and runs over into March.
  const knowsYear = fields.year || fields.century || julian || (iso && (week || dayOfYear));
  if (date.day > (knowsYear ? daysInMonth(date.year, date.month) : 31)) return OUT_OF_RANGE;
  return dayNumber(date.year, date.month, date.day);
}

function hourOf({ hour, secondOfDay = 0, twelveHour, pm }: Fields): number | Fault {
  const value = hour || Math.trunc(secondOfDay / 3600);
  if (!twelveHour) return value;
  return value < 1 || value > 12 ? NO_MATCH : (value % 12) + (pm ? 12 : 0);
}

function microsOf(fields: Fields, hour: number): number | Fault {
  const { secondOfDay = 0, millis = 0, micros = 0 } = fields;
  const minute = fields.minute || Math.trunc((secondOfDay % 3600) / 60);
  const second = fields.second || secondOfDay % 60;
  const fraction = millis * 1000 + micros;
  if (Math.min(hour, minute, second, fraction) < 0) return OUT_OF_RANGE;
  if (hour > 23 || minute > 59 || second > 59 || fraction >= MICROS_PER_SECOND) return OUT_OF_RANGE;
  return (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + fraction;
}

function offsetOf(
  { west, zone, offsetHours = 0, offsetMinutes = 0 }: Fields,
  local: number,
  site: Site,
): number | Fault {
  if (west === undefined) return zone === undefined ? 0 : offsetOfLocal(zone, local, site);
  if (offsetHours < 0 || offsetHours > 15 || offsetMinutes < 0 || offsetMinutes > 59) return BAD_OFFSET;
  const seconds = offsetHours * 3600 + offsetMinutes * 60;
  return west ? 0 - seconds : seconds;
}

const TIME_FIELD = /^(?:[AP]\.?M\.?|HH.*|MI|SS+|[MU]S|FF\d)$/;
const ZONE_FIELD = /^(?:TZ.?|OF)$/;

/** The type that a template's fields add up to. */
function kindOf(tokens: readonly Token[]): MomentKind | undefined {
  const names = tokens.flatMap(token => (typeof token === "string" || token.name === "FX" ? [] : token.name));
  const timed = names.some(name => TIME_FIELD.test(name));
  const zoned = names.some(name => ZONE_FIELD.test(name));
  // To PostgreSQL an ISO week does not, by itself, make a date.
  const dated = names.some(name => !TIME_FIELD.test(name) && !ZONE_FIELD.test(name) && name !== "IW");
  if (!timed) return dated && !zoned ? "date" : undefined;
  return `${dated ? "timestamp" : "time"}${zoned ? "_tz" : ""}`;
}

export function parseWithTemplate(text: string, tokens: readonly Token[], site: Site): Moment | Fault {
  const fields = scan(tokens, text);
  if (fields instanceof Fault) return fields;
  const hour = hourOf(fields);
  if (hour instanceof Fault) return hour;
  const day = dayOf(fields);
  if (day instanceof Fault) return day;
  const micros = microsOf(fields, hour);
  if (micros instanceof Fault) return micros;
  const local = day * SECONDS_PER_DAY + Math.floor(micros / MICROS_PER_SECOND);
  const offset = offsetOf(fields, local, site);
  if (offset instanceof Fault) return offset;

  const kind = kindOf(tokens);
  if (!kind) return NO_SUCH_TYPE;
  const utcDay = Math.floor((local - offset) / SECONDS_PER_DAY);
  if (utcDay < FIRST_DAY || utcDay > (kind === "date" ? LAST_DATE : LAST_TIMESTAMP)) return OUT_OF_RANGE;
  return round({ kind, day: kind === "time" || kind === "time_tz" ? 0 : day, micros, offset }, fields.precision ?? 6);
}
