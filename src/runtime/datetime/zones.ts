import { clip, SqlJsonPathEvaluationError, type Site } from "../errors.js";
import { SECONDS_PER_DAY } from "./calendar.js";

const FIXED_OFFSET = /^([+-])(1[0-5]|0?\d)(?::?([0-5]\d))?$/;
const FOUR_CENTURIES = 146_097 * SECONDS_PER_DAY;
const DATE_RANGE = 8e12;

/**
 * The host's rules, by name in lower case. Names can come from documents, and this holds only the few hundred that
 * exist. Luxon would keep every spelling that it is asked about.
 */
const namedZones = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

function rulesOf(zone: string): Intl.DateTimeFormat | undefined {
  if (!/^[A-Za-z][\w/+-]{0,63}$/.test(zone)) return undefined;
  const timeZone = String(zone).toLowerCase();
  try {
    if (!namedZones.has(timeZone))
      namedZones.set(timeZone, new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }));
  } catch {
    return undefined;
  }
  return namedZones.get(timeZone);
}

let lastKnown = "UTC";

/** Whether `offsetAt` takes the zone. None at all is no mistake. */
export function isKnownZone(zone: string | undefined): boolean {
  if (zone === undefined || zone === null || zone === lastKnown) return true;
  const isKnown = FIXED_OFFSET.test(zone) || rulesOf(zone) !== undefined;
  if (isKnown) lastKnown = zone;
  return isKnown;
}

/** An offset's sign, hours, minutes and seconds, from a match with those four groups. */
export const secondsOf = ([, sign, hours = "0", minutes = "0", seconds = "0"]: readonly (
  string | undefined
)[]): number => 0 + (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * (sign === "+" ? 1 : -1);

/** Seconds east of UTC in `zone` at an instant, given in seconds since 1970. */
export function offsetAt(zone: string, instant: number, site: Site): number {
  if (zone === "UTC") return 0;
  const fixed = FIXED_OFFSET.exec(zone);
  if (fixed) return secondsOf(fixed);
  const rules = rulesOf(zone);
  if (!rules) {
    const reason = `timeZone "${clip(String(zone))}" is neither an IANA name nor an offset such as +05:30`;
    throw new SqlJsonPathEvaluationError("22023", reason, site);
  }
  // Past what a Date holds, a zone's rules repeat with the calendar, and before it they never change.
  const cycles = Math.max(0, Math.ceil((instant - DATE_RANGE) / FOUR_CENTURIES));
  const text = rules.format(Math.max(instant - cycles * FOUR_CENTURIES, -DATE_RANGE) * 1000);
  return secondsOf(/GMT(.)(\d\d):(\d\d)(?::(\d\d))?/.exec(text) ?? []);
}

/**
 * The offset for a wall-clock time. As in PostgreSQL, a time that daylight saving skips takes the offset from before
 * the change, and one that it repeats takes the offset from after.
 */
export function offsetOfLocal(zone: string, local: number, site: Site): number {
  const after = offsetAt(zone, local + SECONDS_PER_DAY, site);
  return offsetAt(zone, local - after, site) === after ? after : offsetAt(zone, local - SECONDS_PER_DAY, site);
}
