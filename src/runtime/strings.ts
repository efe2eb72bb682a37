// The item methods that give or take a string.
import { ALPHANUMERIC, upperOf } from "./casing.js";
import { momentText } from "./datetime/moment.js";
import { momentOfTemporal } from "./datetime/temporal.js";
import { NOWHERE, SqlJsonPathLimitError, textAt, type Site } from "./errors.js";
import { Fault, needs } from "./fault.js";
import { isDate, SqlScalar } from "./items.js";
import { isInt32 } from "./numbers/methods.js";
import { doubleText } from "./numbers/text.js";

export const MAX_STRING_LENGTH = 2 ** 24;

export const stringTooLong = (site: Site): Error =>
  new SqlJsonPathLimitError(
    "54000",
    `${textAt(site)} would make a string of more than ${MAX_STRING_LENGTH} characters`,
    site,
  );

const NOT_A_STRING = /* @__PURE__ */ needs("22023", "a string");
const NOT_A_SCALAR = /* @__PURE__ */ needs("22036", "a string, a number, a boolean, or a date or time");
const BAD_POSITION = /* @__PURE__ */ new Fault("22023", text => `${text} needs a nonzero position that fits 32 bits`);

export function toText(item: unknown): string | Fault {
  if (typeof item === "string") return item;
  if (typeof item === "number") return Number.isFinite(item) ? doubleText(item) : NOT_A_SCALAR;
  if (isDate(item)) return Number.isNaN(item.getTime()) ? NOT_A_SCALAR : item.toISOString();
  const moment = momentOfTemporal(item);
  if (moment) return momentText(moment);
  return typeof item === "boolean" || typeof item === "bigint" || item instanceof SqlScalar
    ? String(item)
    : NOT_A_SCALAR;
}

const PIECES_PER_JOIN = 4096;

/** `text.replace` would hold all the matches at once, at a hundred bytes each. */
function replaceEach(text: string, pattern: RegExp, change: (match: string, ...groups: string[]) => string): string {
  if (text.length <= PIECES_PER_JOIN) return text.replace(pattern, change);
  const pieces: string[] = [];
  let [result, start] = ["", 0];
  for (const match of text.matchAll(pattern)) {
    const count = pieces.push(text.slice(start, match.index), change(match[0], ...match.slice(1)));
    if (count >= PIECES_PER_JOIN) result += pieces.splice(0).join("");
    start = match.index + match[0].length;
  }
  return result + pieces.join("") + text.slice(start);
}

/** JavaScript would make two characters of İ, and ς of a Σ that ends a word. */
const lowerText = (text: string): string =>
  (/[İΣ]/.test(text) ? (replace(replace(text, NOWHERE, "İ", "i"), NOWHERE, "Σ", "σ") as string) : text).toLowerCase();

export const lower = (item: unknown): string | Fault => (typeof item === "string" ? lowerText(item) : NOT_A_STRING);

export function upper(item: unknown): string | Fault {
  if (typeof item !== "string") return NOT_A_STRING;
  const full = item.toUpperCase();
  // The full mapping differs from the simple one only where it is longer.
  return full.length === item.length ? full : replaceEach(item, /\p{Changes_When_Uppercased}|\p{Lt}/gu, upperOf);
}

const WORD = /* @__PURE__ */ new RegExp(`([${ALPHANUMERIC}])([${ALPHANUMERIC}]*)`, "gu");

export const initcap = (item: unknown): string | Fault =>
  typeof item === "string"
    ? replaceEach(item, WORD, (_, initial: string, rest: string) => upperOf(initial) + lowerText(rest))
    : NOT_A_STRING;

const widthAt = (text: string, index: number): number => ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);

/** A long list goes in a set, or the work would be the text's length times the list's. */
function testFor(characters: string): (character: string) => boolean {
  if (characters.length < 16) return character => characters.includes(character);
  const set = new Set(characters);
  return character => set.has(character);
}

export function ltrim(item: unknown, characters = " "): string | Fault {
  if (typeof item !== "string") return NOT_A_STRING;
  const trims = testFor(characters);
  let start = 0;
  while (start < item.length && trims(item.slice(start, start + widthAt(item, start)))) {
    start += widthAt(item, start);
  }
  return item.slice(start);
}

export function rtrim(item: unknown, characters = " "): string | Fault {
  if (typeof item !== "string") return NOT_A_STRING;
  const trims = testFor(characters);
  let end = item.length;
  while (end > 0 && trims(item.slice(end - widthAt(item, end - 2), end))) end -= widthAt(item, end - 2);
  return item.slice(0, end);
}

export const btrim = (item: unknown, characters = " "): string | Fault =>
  typeof item === "string" ? rtrim(ltrim(item, characters), characters) : NOT_A_STRING;

export function replace(item: unknown, site: Site, from: string, to: string): string | Fault {
  if (typeof item !== "string") return NOT_A_STRING;
  if (from === "") return item;
  // Joining in batches keeps memory near the result's size; replaceAll holds a node for every match.
  let result = "";
  let pieces: string[] = [];
  let start = 0;
  let length = item.length;
  for (let found = item.indexOf(from); found >= 0; found = item.indexOf(from, start)) {
    length += to.length - from.length;
    if (length > MAX_STRING_LENGTH && length > item.length) throw stringTooLong(site);
    if (pieces.push(item.slice(start, found), to) >= PIECES_PER_JOIN) {
      result += pieces.join("");
      pieces = [];
    }
    start = found + from.length;
  }
  return result + pieces.join("") + item.slice(start);
}

export function splitPart(item: unknown, delimiter: string, position: number): string | Fault {
  if (typeof item !== "string") return NOT_A_STRING;
  if (position === 0 || !isInt32(position)) return BAD_POSITION;
  const fields = delimiter === "" ? [item] : item.split(delimiter, position > 0 ? position : undefined);
  return fields.at(position > 0 ? position - 1 : position) ?? "";
}

const HAS_NO_LENGTH = /* @__PURE__ */ needs("22036", "a string or an array");

/** `.length()`, which counts a string's code points. */
export function lengthOf(item: unknown): number | Fault {
  if (typeof item !== "string") return Array.isArray(item) ? item.length : HAS_NO_LENGTH;
  let length = 0;
  for (let i = 0; i < item.length; i += item.codePointAt(i)! > 0xffff ? 2 : 1) length++;
  return length;
}
