// The js dialect's use of Luxon. It is never shown a zone's name: zones.ts applies those.
import { DateTime, FixedOffsetZone, Settings, type DateTimeOptions } from "luxon";
import type { Site } from "../errors.js";
import { momentOfDate, withZone, type Moment } from "./moment.js";
import { isKnownZone } from "./zones.js";

/** Luxon reads text with no offset in this copy of UTC, by whose identity such text is told apart. */
const UNZONED: FixedOffsetZone = Object.create(FixedOffsetZone.utcInstance);
const OPTIONS: DateTimeOptions = { zone: UNZONED, setZone: true, locale: "en-US", numberingSystem: "latn" };
/** The application may have changed these, and no option overrides them. */
const SETTINGS = { twoDigitCutoffYear: 60, defaultOutputCalendar: null, throwOnInvalid: false, now: () => Date.now() };
const MINUTES_PER_DAY = 1440;

function withLuxon(parse: () => DateTime): Moment | undefined {
  const theirs = Object.fromEntries(Object.keys(SETTINGS).map(name => [name, Settings[name as keyof typeof SETTINGS]]));
  Object.assign(Settings, SETTINGS);
  try {
    const parsed = parse();
    if (!parsed.isValid || Math.abs(parsed.offset) >= MINUTES_PER_DAY) return undefined;
    const moment = momentOfDate(parsed.toJSDate());
    return parsed.zone === UNZONED ? { ...moment, kind: "timestamp" } : moment;
  } catch {
    // Luxon throws on fields that conflict.
    return undefined;
  } finally {
    Object.assign(Settings, theirs);
  }
}

/** Any of ISO 8601's dates, such as `2026-W09-7` or `20260301`, perhaps with a time but with no zone. */
export const parseLocalIso = (text: string): Moment | undefined => withLuxon(() => DateTime.fromISO(text, OPTIONS));

const QUOTED_OR_TOKEN = /'[^']*'?|([a-z])\1*/gi;
const ZONE_NAME = /[a-z][\w+-]*(?:\/[\w+-]+)*/gi;

export function parseByTemplate(text: string, template: string, site: Site): Moment | undefined {
  const parse = (tokens: string): Moment | undefined => withLuxon(() => DateTime.fromFormat(text, tokens, OPTIONS));
  if (!template.match(QUOTED_OR_TOKEN)?.includes("z")) return parse(template);
  // The token `z` is a zone's name. Each word that could be one is tried in its place, as literal text.
  for (const name of text.match(ZONE_NAME)?.reverse() ?? []) {
    const moment = parse(template.replace(QUOTED_OR_TOKEN, token => (token === "z" ? `'${name}'` : token)));
    if (moment) return isKnownZone(name) ? withZone(moment, name, site) : undefined;
  }
  return undefined;
}
