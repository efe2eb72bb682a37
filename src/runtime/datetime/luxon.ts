// The js dialect's use of Luxon. It is never shown a zone's name: zones.ts applies those.
// The build bundles a copy, so an application's changes to Luxon's `Settings` do not reach it.
import { DateTime, FixedOffsetZone, type DateTimeOptions, type TokenParser } from "luxon";
import type { Site } from "../errors.js";
import { QUOTED_OR_TOKEN, zoneWordsIn } from "./luxon-template.js";
import { momentOfDate, withZone, type Moment } from "./moment.js";
import { isKnownZone } from "./zones.js";

/** Luxon reads text with no offset in this copy of UTC, by whose identity such text is told apart. */
const UNZONED: FixedOffsetZone = Object.create(FixedOffsetZone.utcInstance);
const OPTIONS: DateTimeOptions = { zone: UNZONED, setZone: true, locale: "en-US", numberingSystem: "latn" };
const MINUTES_PER_DAY = 1440;

function withLuxon(parse: () => DateTime): Moment | undefined {
  try {
    const parsed = parse();
    if (!parsed.isValid || Math.abs(parsed.offset) >= MINUTES_PER_DAY) return undefined;
    const moment = momentOfDate(parsed.toJSDate());
    return parsed.zone === UNZONED ? { ...moment, kind: "timestamp" } : moment;
  } catch {
    // Luxon throws on fields that conflict.
    return undefined;
  }
}

/** Any of ISO 8601's dates, such as `2026-W09-7` or `20260301`, perhaps with a time but with no zone. */
export const parseLocalIso = (text: string): Moment | undefined => withLuxon(() => DateTime.fromISO(text, OPTIONS));

/** Stands for the zone's name, in the template and in the text. */
const PLACEHOLDER = "\uffff";
const MAX_PARSERS = 500;
const parsers = new Map<string, TokenParser>();

function parserFor(template: string): TokenParser {
  if (!parsers.has(template)) {
    if (parsers.size >= MAX_PARSERS) parsers.clear();
    const tokens = template.replace(QUOTED_OR_TOKEN, token => (token === "z" ? `'${PLACEHOLDER}'` : token));
    parsers.set(template, DateTime.buildFormatParser(tokens, OPTIONS));
  }
  return parsers.get(template)!;
}

export function parseByTemplate(text: string, template: string, site: Site): Moment | undefined {
  const parse = (given: string): Moment | undefined =>
    withLuxon(() => DateTime.fromFormatParser(given, parserFor(template), OPTIONS));
  const words = zoneWordsIn(text, template);
  if (!words) return parse(text);
  for (const { 0: name, index } of words.reverse()) {
    const moment = parse(text.slice(0, index) + PLACEHOLDER + text.slice(index + name.length));
    if (moment) return isKnownZone(name) ? withZone(moment, name, site) : undefined;
  }
  return undefined;
}
