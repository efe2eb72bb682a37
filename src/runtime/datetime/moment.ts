// The five SQL date and time types as plain records: their casts, order and text.
import { SqlJsonPathEvaluationError, type Site } from "../errors.js";
import { TYPE_NAMES, type Zone } from "../items.js";
import { civilDate, MICROS_PER_DAY, MICROS_PER_SECOND, SECONDS_PER_DAY } from "./calendar.js";
import { offsetAt, offsetOfLocal } from "./zones.js";

export type MomentKind = keyof typeof TYPE_NAMES;

/** A wall-clock reading. The parts that its kind lacks are zero. */
export interface Moment {
  readonly kind: MomentKind;
  /** Days since 1970-01-01. */
  readonly day: number;
  /** Microseconds since midnight. */
  readonly micros: number;
  /** Seconds east of UTC. */
  readonly offset: number;
}

export const isTime = ({ kind }: Moment): boolean => kind === "time" || kind === "time_tz";
export const isZoned = ({ kind }: Moment): boolean => kind === "time_tz" || kind === "timestamp_tz";

const localSeconds = ({ day, micros }: Moment): number =>
  day * SECONDS_PER_DAY + Math.floor(micros / MICROS_PER_SECOND);

/** Carries whole days out of `micros`. */
export function timestamp(kind: MomentKind, day: number, micros: number, offset: number): Moment {
  const days = Math.floor(micros / MICROS_PER_DAY);
  return { kind, day: day + days, micros: micros - days * MICROS_PER_DAY, offset };
}

export function momentOfDate(date: Date): Moment {
  const day = Math.floor(date.getTime() / (SECONDS_PER_DAY * 1000));
  return { kind: "timestamp_tz", day, micros: (date.getTime() - day * SECONDS_PER_DAY * 1000) * 1000, offset: 0 };
}

export const epochMillis = ({ day, micros, offset }: Moment): number =>
  (day * SECONDS_PER_DAY - offset) * 1000 + Math.floor(micros / 1000);

function requireZone(zone: Zone, from: Moment, to: MomentKind, site: Site): string {
  if (zone !== undefined) return zone;
  const reason = `Turning a ${TYPE_NAMES[from.kind]} into a ${TYPE_NAMES[to]} needs the timeZone setting`;
  throw new SqlJsonPathEvaluationError("0A000", reason, site);
}

/** Reads a wall-clock value in the zone. A bare time takes today's offset. */
export function withZone(moment: Moment, zone: Zone, site: Site): Moment {
  if (isZoned(moment)) return moment;
  const kind = isTime(moment) ? "time_tz" : "timestamp_tz";
  const name = requireZone(zone, moment, kind, site);
  const today = isTime(moment) ? inZone(momentOfDate(new Date()), name, site).day : 0;
  return { ...moment, kind, offset: offsetOfLocal(name, today * SECONDS_PER_DAY + localSeconds(moment), site) };
}

/** The same instant on the zone's clock. */
export function inZone(moment: Moment, zone: string, site: Site): Moment {
  const offset = offsetAt(zone, localSeconds(moment) - moment.offset, site);
  return timestamp(moment.kind, moment.day, moment.micros + (offset - moment.offset) * MICROS_PER_SECOND, offset);
}

const CASTS: Readonly<Record<MomentKind, readonly MomentKind[]>> = {
  date: ["timestamp", "timestamp_tz"],
  time: ["time_tz"],
  time_tz: ["time"],
  timestamp: ["date", "time", "timestamp_tz"],
  timestamp_tz: ["date", "time", "time_tz", "timestamp"],
};

/** `undefined` when no cast leads from one kind to the other. */
export function cast(moment: Moment, kind: MomentKind, zone: Zone, site: Site): Moment | undefined {
  if (moment.kind === kind) return moment;
  if (!CASTS[moment.kind].includes(kind)) return undefined;
  if (kind === "time_tz" && moment.kind === "timestamp_tz") {
    // The one cast that PostgreSQL allows without a zone although it uses one: the connection's, here UTC.
    return { ...inZone(moment, zone ?? "UTC", site), kind, day: 0 };
  }
  if (kind === "time_tz" || kind === "timestamp_tz") return withZone(moment, zone, site);
  const name = isZoned(moment) ? requireZone(zone, moment, kind, site) : undefined;
  const { day, micros } = name !== undefined && !isTime(moment) ? inZone(moment, name, site) : moment;
  return { kind, day: kind === "time" ? 0 : day, micros: kind === "date" ? 0 : micros, offset: 0 };
}

const YEAR_2000 = 946_684_800;

/** Keeps `digits` fractional digits. A tie goes away from the year 2000, which is PostgreSQL's zero. */
export function round(moment: Moment, digits: number): Moment {
  if (digits >= 6) return moment;
  const unit = 10 ** (6 - digits);
  const tieGoesDown = !isTime(moment) && localSeconds(moment) - moment.offset < YEAR_2000;
  const micros = Math.floor((moment.micros + unit / 2 - (tieGoesDown ? 1 : 0)) / unit) * unit;
  return isTime(moment) ? { ...moment, micros } : timestamp(moment.kind, moment.day, micros, moment.offset);
}

/** Negative, zero or positive; `NaN` for a time of day against a date or timestamp. */
export function compareMoments(left: Moment, right: Moment, zone: Zone, site: Site): number {
  if (isTime(left) !== isTime(right)) return NaN;
  const a = isZoned(right) ? withZone(left, zone, site) : left;
  const b = isZoned(left) ? withZone(right, zone, site) : right;
  const difference =
    localSeconds(a) - a.offset - (localSeconds(b) - b.offset) ||
    (a.micros % MICROS_PER_SECOND) - (b.micros % MICROS_PER_SECOND);
  // Times of day at the same instant are equal only in the same zone.
  return difference || (isTime(a) ? b.offset - a.offset : 0);
}

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");

const clockText = (seconds: number): string =>
  `${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}`;

/** PostgreSQL's text for the value in JSON. */
export function momentText(moment: Moment): string {
  const { kind, micros, offset } = moment;
  const fraction = `.${pad(micros % MICROS_PER_SECOND, 6)}`.replace(/\.?0*$/, "");
  const zone = isZoned(moment) ? (offset < 0 ? "-" : "+") + clockText(Math.abs(offset)).replace(/:00$/, "") : "";
  const time = clockText(Math.floor(micros / MICROS_PER_SECOND)) + fraction + zone;
  if (isTime(moment)) return time;
  const { year, month, day } = civilDate(moment.day);
  const date = `${pad(year > 0 ? year : 1 - year, 4)}-${pad(month)}-${pad(day)}`;
  return (kind === "date" ? date : `${date}T${time}`) + (year > 0 ? "" : " BC");
}
