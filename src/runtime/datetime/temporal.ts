// Temporal's dates and times as moments. They are known by their tags, so that any realm and any polyfill will do.
import { temporalKindOf } from "../items.js";
import { dayNumber, MICROS_PER_DAY, MICROS_PER_SECOND } from "./calendar.js";
import { timestamp, type Moment } from "./moment.js";

type TemporalFields =
  "year" | "month" | "day" | "hour" | "minute" | "second" | "millisecond" | "microsecond" | "offsetNanoseconds";

interface Temporal extends Record<TemporalFields, number> {
  readonly epochNanoseconds: bigint;
  withCalendar(calendar: string): Temporal;
}

function ofInstant({ epochNanoseconds }: Temporal, offset: number): Moment {
  const nanosPerDay = BigInt(MICROS_PER_DAY) * 1000n;
  const micros = Math.floor(Number(epochNanoseconds % nanosPerDay) / 1000) + offset * MICROS_PER_SECOND;
  return timestamp("timestamp_tz", Number(epochNanoseconds / nanosPerDay), micros, offset);
}

/** To the microsecond, as in SQL. */
export function momentOfTemporal(item: unknown): Moment | undefined {
  const kind = temporalKindOf(item);
  const value = item as Temporal;
  if (kind === undefined) return undefined;
  if (kind === "timestamp_tz")
    return ofInstant(value, "withCalendar" in value ? Math.round(value.offsetNanoseconds / 1e9) : 0);
  const iso = kind === "time" ? undefined : value.withCalendar("iso8601");
  const seconds = kind === "date" ? 0 : value.hour * 3600 + value.minute * 60 + value.second;
  const micros = kind === "date" ? 0 : seconds * MICROS_PER_SECOND + value.millisecond * 1000 + value.microsecond;
  return { kind, day: iso ? dayNumber(iso.year, iso.month, iso.day) : 0, micros, offset: 0 };
}
