// The steps that a slow method is charged before it runs, besides those for its item's length. Ordinary items cost none.
import { CHARACTERS_PER_STEP, priceOfDigits, priceOfZone } from "./budget.js";
import { parseIso } from "./datetime/iso.js";
import { namesZone } from "./datetime/js-text.js";
import { MAX_TEXT_LENGTH, zoneWordsIn } from "./datetime/luxon-template.js";
import { isZoned, type MomentKind } from "./datetime/moment.js";
import type { Zone } from "./items.js";
import { word } from "./numbers/casts.js";
import { normaliseNumber } from "./numbers/text.js";
import type { Matcher } from "./regex/matcher.js";
import { optionOf } from "./settings.js";

/** Reading a date that is not in ISO's usual form. */
const OTHER_DATE = 16;
/** The host is slow to find that a word names no zone. */
export const ZONE_WORD = 48;
const PLAIN_TIME = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?$/;

export function priceOfJsDate(item: unknown, zone: Zone, template?: string): number {
  if (typeof item !== "string" || item.length > MAX_TEXT_LENGTH) return 0;
  if (template !== undefined) {
    const [words, attempt] = [zoneWordsIn(item, template), 10 + (template.length >> 3)];
    return words ? attempt * words.length + ZONE_WORD : attempt + priceOfZone(zone);
  }
  const iso = parseIso(item);
  if (iso) return isZoned(iso) ? 0 : priceOfZone(zone);
  return OTHER_DATE + (item.length >> 3) + (namesZone(item) ? ZONE_WORD : priceOfZone(zone));
}

export function priceOfSqlDate(item: unknown, zone?: Zone, wanted?: MomentKind): number {
  if (typeof item !== "string") return priceOfZone(zone);
  const kind = PLAIN_TIME.test(item) ? "time" : parseIso(item)?.kind;
  const needsZone = kind !== wanted && (!kind || !wanted || `${kind} ${wanted}`.includes("_tz"));
  return (kind === "time" ? 2 : kind ? 0 : OTHER_DATE + 8) + (needsZone ? priceOfZone(zone) : 0);
}

/** A short text can spell a long number, as `1e131000` does. */
export function priceOfNumber(item: unknown, precision = 0): number {
  const mayBeLong = typeof item === "string" && (item.length > CHARACTERS_PER_STEP || /e/i.test(item));
  return priceOfDigits((mayBeLong ? (normaliseNumber(word(item))?.length ?? 0) : 0) + Math.min(precision, 1000));
}

/** At worst, a search goes through what it seeks at each position. */
export const priceOfSearch = (item: unknown, sought: string): number =>
  typeof item === "string" ? Math.floor((item.length * (sought.length + 64)) / 8192) : 0;

/** These two go word by word, or letter by letter where the host's own mapping is not PostgreSQL's. */
export const priceOfInitcap = (item: unknown): number => (typeof item === "string" ? item.length >> 4 : 0);
export const priceOfUpper = (item: unknown): number =>
  typeof item === "string" && item.toUpperCase().length !== item.length ? item.length >> 3 : 0;

export function priceOfMatch(item: unknown, matcher: Matcher): number {
  if (typeof item !== "string") return 0;
  const work = optionOf(matcher, "workOn")?.(item) ?? matcher.cost! * (item.length + 1);
  return Math.ceil(work / CHARACTERS_PER_STEP);
}

/** Every few characters may be another object, and text that is not JSON costs an exception. */
export const priceOfJson = (item: unknown): number => (typeof item === "string" ? 4 + (item.length >> 3) : 0);
