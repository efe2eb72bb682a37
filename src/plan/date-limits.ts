// The instants between which a comparison of dates must turn, whatever SQL types and zones are involved.
import { parseIso, toMicroseconds } from "../runtime/datetime/iso.js";
import { parseJsText } from "../runtime/datetime/js-text.js";
import { MAX_TEXT_LENGTH } from "../runtime/datetime/luxon-template.js";
import { epochMillis, isTime, isZoned, type Moment } from "../runtime/datetime/moment.js";
import { parseStandard } from "../runtime/datetime/sql-methods.js";
import { momentOf } from "../runtime/datetime/value.js";
import { NOWHERE } from "../runtime/errors.js";
import { isDate, type Zone } from "../runtime/items.js";
import type { Convert, Step } from "./types.js";

/** No zone is further from UTC than this. */
export const DAY = 86_400_000;

const kindOf = ({ args }: Convert): unknown => args.find(arg => arg.kind === "value")?.value;

const isSqlCast = ({ call }: Convert): boolean => call === "toSqlType" || call === "toSqlTypeOfLongText";

/** Whether the step makes a date or a timestamp, without a template. */
export const isDateCast = (step: Step | undefined): step is Convert =>
  step?.kind === "convert" &&
  (step.call === "toJsDate" ||
    step.call === "toSqlDatetime" ||
    (isSqlCast(step) && !/^time(?:_tz)?$/.test(String(kindOf(step)))));

/** The instants, in milliseconds, that some method could take an item for. Text with no offset is read in UTC. */
export interface Instants {
  readonly min: number;
  readonly max: number;
  readonly isZoned: boolean;
  /** Whether it is one instant, which is that of a `Date`. */
  readonly isExact: boolean;
}

const ANY_INSTANT: Instants = { min: -Infinity, max: Infinity, isZoned: true, isExact: false };

/** `undefined` if it is no date. Without `mayBeSlow`, text that is not in ISO's usual form could be any date. */
export function instantsOf(item: unknown, mayBeSlow: boolean): Instants | undefined {
  const iso = typeof item === "string" ? parseIso(item) : undefined;
  let moments: (Moment | undefined)[] = [iso];
  if (typeof item === "object") moments = [momentOf(item)];
  else if (typeof item === "string" && !iso) {
    if (!mayBeSlow || item.length > MAX_TEXT_LENGTH) return ANY_INSTANT;
    moments = [parseJsText(item, NOWHERE), parseStandard(toMicroseconds(item), NOWHERE)];
  }
  const dates = moments.filter(moment => moment !== undefined && !isTime(moment)) as Moment[];
  if (dates.length === 0) return undefined;
  const [a, b] = [epochMillis(dates[0]!), epochMillis(dates.at(-1)!)];
  return {
    min: Math.min(a, b),
    max: Math.max(a, b),
    isZoned: dates.every(isZoned),
    isExact: iso !== undefined || isDate(item),
  };
}

/** How far a cast can move an instant: to its day, to another zone's clock, or to a whole second. */
function slackOf(cast: Convert | undefined, zoneSlack: number): number {
  if (!cast || !isSqlCast(cast)) return 0;
  return 1000 + (kindOf(cast) === "date" ? DAY : 0) + (kindOf(cast) === "timestamp_tz" ? 0 : zoneSlack);
}

/** For a comparison of a field, under the cast `left`, with an item, under the cast `right`. */
export function dateLimit(
  item: unknown,
  left: Convert | undefined,
  right: Convert | undefined,
  zone: Zone,
): { limits: [number, number]; scale: "date" | "localDate"; exact: boolean } | undefined {
  const instants = typeof item === "string" && !right ? undefined : instantsOf(item, true);
  if (!instants || instants === ANY_INSTANT) return undefined;
  const zoneSlack = (zone ?? "UTC") === "UTC" ? 0 : DAY;
  const isOfDates = [left, right].every(cast => !cast || cast.call === "toJsDate");
  const exact = isOfDates && instants.isExact && (instants.isZoned || zoneSlack === 0);
  // SQL values have microseconds.
  const slack = exact
    ? 0
    : 1 + slackOf(left, zoneSlack) + slackOf(right, zoneSlack) + (instants.isZoned ? 0 : zoneSlack);
  return { limits: [instants.min - slack, instants.max + slack], scale: zoneSlack ? "localDate" : "date", exact };
}
