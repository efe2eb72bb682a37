// The js dialect's `.datetime()`, which gives a `Date`.
import type { Site } from "../errors.js";
import { describe, Fault } from "../fault.js";
import { isDate, type Zone } from "../items.js";
import { parseJsText } from "./js-text.js";
import { MAX_TEXT_LENGTH } from "./luxon-template.js";
import { parseByTemplate } from "./luxon.js";
import { epochMillis, isTime, withZone, type Moment } from "./moment.js";
import { NO_MATCH } from "./scanner.js";
import { NOT_A_DATETIME } from "./sql-methods.js";
import { DateTimeItem, momentOf } from "./value.js";

const DAY_OR_MONTH_FIRST = /^\s*\d\d?([-/.])\d\d?\1\d\d/;
const AMBIGUOUS = new Fault(
  "22031",
  (text, item) =>
    `${text} cannot tell the day from the month in ${describe(item)}. Give a template, such as .datetime("MM/dd/yyyy")`,
);

function toDate(moment: Moment | undefined, zone: Zone, site: Site): Date | undefined {
  const date = moment && new Date(epochMillis(withZone(moment, zone, site)));
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}

export function toJsDate(item: unknown, zone: Zone, site: Site): Date | DateTimeItem | Fault {
  const isText = typeof item === "string";
  if (isText && item.length > MAX_TEXT_LENGTH) return NOT_A_DATETIME;
  const moment = isText ? parseJsText(item, site) : item instanceof DateTimeItem ? undefined : momentOf(item);
  if (!moment) return isText && DAY_OR_MONTH_FIRST.test(item) ? AMBIGUOUS : NOT_A_DATETIME;
  if (isDate(item)) return item;
  return isTime(moment) ? new DateTimeItem(moment) : (toDate(moment, zone, site) ?? NOT_A_DATETIME);
}

export function toJsDateWith(item: unknown, zone: Zone, site: Site, template: string): Date | Fault {
  if (typeof item !== "string") return NOT_A_DATETIME;
  if (item.length > MAX_TEXT_LENGTH) return NO_MATCH;
  return toDate(parseByTemplate(item, template, site), zone, site) ?? NO_MATCH;
}
