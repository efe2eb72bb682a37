// The item methods that give a SQL date or time.
import { SqlJsonPathEvaluationError, type Site } from "../errors.js";
import { describe, Fault } from "../fault.js";
import { isHostDate, type Zone } from "../items.js";
import { hasOwn } from "../own.js";
import { parseWithTemplate } from "./assemble.js";
import { parseIso, toMicroseconds } from "./iso.js";
import { cast, round, type Moment, type MomentKind } from "./moment.js";
import { sqlTemplate, type Template, type Token } from "./template.js";
import { DateTimeItem, momentOf } from "./value.js";

export const NOT_A_DATETIME = new Fault("22031", (text, item) => {
  const cause =
    typeof item === "string" && toMicroseconds(item) !== item
      ? ". PostgreSQL reads at most six digits of a second; the js dialect reads more"
      : "";
  return `${text} needs a string that spells a date or time of its kind, but got ${describe(item)}${cause}`;
});
const HUGE_PRECISION = new Fault("22031", text => `The precision of ${text} does not fit 32 bits`);

let standardForms: (readonly Token[])[] | undefined;

/** Text with no template: a date, a time or both, with or without a fraction and a zone. */
export function parseStandard(text: string, site: Site): Moment | undefined {
  const iso = parseIso(text);
  if (iso) return iso;
  standardForms ??= ["", "YYYY-MM-DD ", 'YYYY-MM-DD"T"']
    .flatMap(date => [".USTZ", "TZ", ".US", ""].map(end => `${date}HH24:MI:SS${end}`))
    .concat("YYYY-MM-DD")
    .map(sqlTemplate)
    .flatMap(template => (hasOwn(template, "tokens") ? [template.tokens] : []));
  for (const tokens of standardForms) {
    const moment = parseWithTemplate(text, tokens, site);
    if (!(moment instanceof Fault)) return moment;
  }
  return undefined;
}

/** A `Date` or a Temporal value stands in for the text that JSON would hold in its place. */
const read = (item: unknown, site: Site): Moment | undefined =>
  typeof item === "string" ? parseStandard(item, site) : isHostDate(item) ? momentOf(item) : undefined;

/** The postgres dialect's `.datetime()`. */
export function toSqlDatetime(item: unknown, site: Site): DateTimeItem | Fault {
  const moment = read(item, site);
  return moment ? new DateTimeItem(moment) : NOT_A_DATETIME;
}

/** The postgres dialect's `.datetime(template)`. */
export function toSqlDatetimeWith(item: unknown, site: Site, template: Template): DateTimeItem | Fault {
  if (typeof item !== "string") return NOT_A_DATETIME;
  if (hasOwn(template, "strayCharacter")) {
    const reason = `"${template.strayCharacter}" is not a field or separator of SQL templates; put text in double quotes`;
    throw new SqlJsonPathEvaluationError("22007", reason, site);
  }
  const moment = parseWithTemplate(item, template.tokens, site);
  return moment instanceof Fault ? moment : new DateTimeItem(moment);
}

/** `.date()`, `.time()`, `.time_tz()`, `.timestamp()` and `.timestamp_tz()`. */
export function toSqlType(
  item: unknown,
  zone: Zone,
  site: Site,
  kind: MomentKind,
  precision = 6,
): DateTimeItem | Fault {
  if (precision >= 2 ** 31) return HUGE_PRECISION;
  const moment = read(item, site);
  const result = moment && cast(moment, kind, zone, site);
  return result ? new DateTimeItem(round(result, precision)) : NOT_A_DATETIME;
}

/** The same in the js dialect, which also reads nanoseconds, as Docker writes them. */
export const toSqlTypeOfLongText: typeof toSqlType = (item, zone, site, kind, precision) =>
  toSqlType(typeof item === "string" ? toMicroseconds(item) : item, zone, site, kind, precision);
