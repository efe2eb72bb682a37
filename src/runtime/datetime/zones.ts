import { IANAZone } from "luxon";
import { clip, SqlJsonPathEvaluationError, type Site } from "../errors.js";
import { SECONDS_PER_DAY } from "./calendar.js";

const FIXED_OFFSET = /^([+-])(1[0-5]|0?\d)(?::?([0-5]\d))?$/;
const FOUR_CENTURIES = 146_097 * SECONDS_PER_DAY;
const DATE_RANGE = 8e12;

let lastKnown = "UTC";

/** Whether `offsetAt` takes the config's `timeZone`. None at all is no mistake. */
export function isKnownZone(zone: string | undefined): boolean {
  if (zone === undefined || zone === null || zone === lastKnown) return true;
  const isKnown = FIXED_OFFSET.test(zone) || IANAZone.create(String(zone)).isValid;
  if (isKnown) lastKnown = zone;
  return isKnown;
}

/** Seconds east of UTC in `zone` at an instant, given in seconds since 1970. */
export function offsetAt(zone: string, instant: number, site: Site): number {
  if (zone === "UTC") return 0;
  const fixed = FIXED_OFFSET.exec(zone);
  if (fixed) return 0 + (Number(fixed[2]) * 3600 + Number(fixed[3] ?? 0) * 60) * (fixed[1] === "-" ? -1 : 1);
  const rules = IANAZone.create(String(zone));
  if (!rules.isValid) {
    const reason = `timeZone "${clip(String(zone))}" is neither an IANA name nor an offset such as +05:30`;
    throw new SqlJsonPathEvaluationError("22023", reason, site);
  }
  // Past what a Date holds, a zone's rules repeat with the calendar.
  const cycles = Math.max(0, Math.ceil((instant - DATE_RANGE) / FOUR_CENTURIES));
  return Math.round(rules.offset((instant - cycles * FOUR_CENTURIES) * 1000) * 60);
}

/**
 * The offset for a wall-clock time. As in PostgreSQL, a time that daylight saving skips takes the offset from before
 * the change, and one that it repeats takes the offset from after.
 */
export function offsetOfLocal(zone: string, local: number, site: Site): number {
  const after = offsetAt(zone, local + SECONDS_PER_DAY, site);
  return offsetAt(zone, local - after, site) === after ? after : offsetAt(zone, local - SECONDS_PER_DAY, site);
}
