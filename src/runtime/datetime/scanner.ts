// Reads the fields of a SQL template out of a string, without yet making a date of them.
import { Fault, describe } from "../fault.js";
import { findAbbreviation } from "./abbreviations.js";
import type { TemplateField, FieldName, Token } from "./template.js";

export const NO_MATCH = new Fault("22007", (text, item) => `The template of ${text} does not fit ${describe(item)}`);
export const OUT_OF_RANGE = new Fault(
  "22008",
  (_, item) => `A date or time field is out of range in ${describe(item)}`,
);

type DateSlot = "era" | "century" | "year" | "month" | "day" | "dayOfYear" | "week" | "weekOfMonth" | "weekday";
type TimeSlot = "pm" | "hour" | "minute" | "second" | "secondOfDay" | "millis" | "micros";
type Slot = DateSlot | TimeSlot | "julian" | "quarter" | "offsetHours" | "offsetMinutes";

/** What the input said. As in PostgreSQL, a zero is the same as a field that was not there. */
export interface Fields extends Partial<Record<Slot, number>> {
  calendar?: "gregorian" | "iso";
  yearDigits?: number;
  twelveHour?: boolean;
  precision?: number;
  west?: boolean;
  zone?: string;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday".split(" ");
const ROMAN_MONTHS = "i ii iii iv v vi vii viii ix x xi xii".split(" ");
const short = (names: string[]): string[] => names.map(name => name.slice(0, 3));

/** Fields spelt as words: the slot, the words, and the value of the first word. */
const WORDS: Partial<Record<FieldName, readonly [Slot, readonly string[], number]>> = {
  AD: ["era", ["ad", "bc"], 0],
  BC: ["era", ["ad", "bc"], 0],
  "A.D.": ["era", ["a.d.", "b.c."], 0],
  "B.C.": ["era", ["a.d.", "b.c."], 0],
  AM: ["pm", ["am", "pm"], 0],
  PM: ["pm", ["am", "pm"], 0],
  "A.M.": ["pm", ["a.m.", "p.m."], 0],
  "P.M.": ["pm", ["a.m.", "p.m."], 0],
  MONTH: ["month", MONTHS, 1],
  MON: ["month", short(MONTHS), 1],
  RM: ["month", ROMAN_MONTHS, 1],
  DAY: ["weekday", WEEKDAYS, 0],
  DY: ["weekday", short(WEEKDAYS), 0],
};

/** Fields spelt as digits: the slot and the width. */
// prettier-ignore
const NUMBERS: Partial<Record<FieldName, readonly [Slot, number]>> = {
  CC: ["century", 2], YYYY: ["year", 4], YYY: ["year", 3], YY: ["year", 2], Y: ["year", 1],
  IYYY: ["year", 4], IYY: ["year", 3], IY: ["year", 2], I: ["year", 1],
  Q: ["quarter", 1], MM: ["month", 2], WW: ["week", 2], IW: ["week", 2], W: ["weekOfMonth", 1],
  DDD: ["dayOfYear", 3], IDDD: ["dayOfYear", 3], DD: ["day", 2], D: ["weekday", 1], ID: ["weekday", 1],
  J: ["julian", 1], HH24: ["hour", 2], HH12: ["hour", 2], HH: ["hour", 2], MI: ["minute", 2], SS: ["second", 2],
  SSSSS: ["secondOfDay", 5], SSSS: ["secondOfDay", 4], MS: ["millis", 3], US: ["micros", 6],
  FF1: ["micros", 1], FF2: ["micros", 2], FF3: ["micros", 3], FF4: ["micros", 4], FF5: ["micros", 5],
  FF6: ["micros", 6], TZM: ["offsetMinutes", 2],
};

const GREGORIAN = /^(?:Y.*|MO.*|MM|RM|D+|WW?)$/;
const INTEGER = /[ \t-\r]*[+-]?\d+/y;
const SPACES = /[ \t-\r]*/y;
const THOUSANDS = /[ \t-\r]*([+-]?\d+),[ \t-\r]*([+-]\d{1,2}|\d{1,3})/y;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** A year of fewer than four digits is the one nearest 2020. */
const nearestYear = (year: number): number =>
  year + (year < 70 ? 2000 : year < 100 ? 1900 : year < 520 ? 2000 : year < 1000 ? 1000 : 0);

function startsWithDigit(token: Token | undefined): boolean {
  if (typeof token !== "object") return token !== undefined && /\d/.test(token);
  return token.name in NUMBERS || token.name === "Y,YYY";
}

/** Each reading method returns the fault that stopped it, if any. */
class TemplateScanner {
  readonly fields: Fields = Object.create(null);
  index = 0;

  constructor(readonly text: string) {}

  skipSpaces(): void {
    this.index += matchAt(SPACES, this.text, this.index)![0].length;
  }

  /** A field may be given twice, but not with two values. */
  set(slot: Slot, value: number): Fault | undefined {
    if (this.fields[slot] && this.fields[slot] !== value && slot !== "quarter") return NO_MATCH;
    this.fields[slot] = value;
    return undefined;
  }

  /** Takes every digit there is, unless the number is `packed` against the next, when it takes exactly `width`. */
  integer(slot: Slot, width: number, packed: boolean): Fault | undefined {
    const start = this.index;
    this.skipSpaces();
    const available = packed ? this.text.slice(this.index, this.index + width) : this.text;
    const digits = matchAt(INTEGER, available, packed ? 0 : this.index)?.[0] ?? "";
    if (packed && (available.length < width || (digits !== "" && digits.length < width))) return NO_MATCH;
    if (digits === "" && (!packed || this.index === start)) return NO_MATCH;
    this.index += digits.length;
    const value = Number(digits);
    return (value | 0) === value ? this.set(slot, value) : OUT_OF_RANGE;
  }

  word(slot: Slot, words: readonly string[], first: number): Fault | undefined {
    const ahead = this.text.slice(this.index, this.index + 9).replace(/[A-Z]/g, letter => letter.toLowerCase());
    const [found] = words.filter(word => ahead.startsWith(word)).sort((a, b) => b.length - a.length);
    if (found === undefined) return NO_MATCH;
    this.index += found.length;
    const fault = this.set(slot, words.indexOf(found) + first);
    // PostgreSQL checks a weekday's name for conflicts first, and only then counts it from 1.
    if (slot === "weekday") this.fields.weekday! += 1;
    return fault;
  }

  number(name: FieldName, slot: Slot, width: number, packed: boolean): Fault | undefined {
    const { fields, index } = this;
    const fault = this.integer(slot, width, packed);
    if (fault) return fault;
    const length = this.index - index;
    const value = fields[slot]!;
    if (slot === "millis") fields.millis = value * 10 ** Math.max(0, 3 - length);
    if (slot === "micros") fields.micros = value * 10 ** Math.max(0, 6 - length);
    if (slot === "year") fields.yearDigits = width;
    if (slot === "year" && width < 4 && length < 4) fields.year = nearestYear(value);
    if (slot === "offsetMinutes") fields.west ??= false;
    if (name.startsWith("FF")) fields.precision = width;
    // ISO counts weekdays from Monday, the other fields from Sunday.
    if (name === "ID") fields.weekday = value >= 7 ? 1 : value + 1;
    return undefined;
  }

  thousands(): Fault | undefined {
    const found = matchAt(THOUSANDS, this.text, this.index);
    if (!found) return NO_MATCH;
    this.index += found[0].length;
    this.fields.yearDigits = 4;
    const year = Number(found[1]) * 1000 + Number(found[2]);
    return (year | 0) === year ? this.set("year", year) : OUT_OF_RANGE;
  }

  offset(name: FieldName, packed: boolean): Fault | undefined {
    const abbreviation = name === "TZ" ? findAbbreviation(this.text, this.index) : undefined;
    if (abbreviation) {
      this.fields.zone = abbreviation.zone;
      delete this.fields.west;
      this.index += abbreviation.length;
      return undefined;
    }
    const sign = this.text.charAt(this.index);
    this.fields.west = sign === "-";
    if ("+- ".includes(sign)) this.index++;
    const fault = this.integer("offsetHours", 2, packed);
    if (fault || name === "TZH" || this.text[this.index] !== ":") return fault;
    this.index++;
    return this.integer("offsetMinutes", 2, packed);
  }

  field({ name, unpadded, ordinal }: TemplateField, next: Token | undefined): Fault | undefined {
    const calendar = name.startsWith("I") ? "iso" : GREGORIAN.test(name) ? "gregorian" : undefined;
    if (calendar && (this.fields.calendar ??= calendar) !== calendar) return NO_MATCH;
    const words = WORDS[name];
    const number = NUMBERS[name];
    if (name === "HH" || name === "HH12" || words?.[0] === "pm") this.fields.twelveHour = true;
    if (name === "FX") return undefined;
    if (words) return this.word(...words);

    const packed = !unpadded && !ordinal && startsWithDigit(next);
    if (!number && name !== "Y,YYY") return this.offset(name, packed);
    const fault = number ? this.number(name, ...number, packed) : this.thousands();
    if (ordinal && name !== "TZM")
      this.index += [...this.text.slice(this.index, this.index + 4)].slice(0, 2).join("").length;
    return fault;
  }
}

export function scan(tokens: readonly Token[], text: string): Fields | Fault {
  const scanner = new TemplateScanner(text);
  for (const [position, token] of tokens.entries()) {
    if (scanner.index >= text.length) return NO_MATCH;
    if (typeof token === "string") {
      if (!text.startsWith(token, scanner.index)) return NO_MATCH;
      scanner.index += token.length;
    } else {
      const fault = scanner.field(token, tokens[position + 1]);
      if (fault) return fault;
    }
  }
  scanner.skipSpaces();
  return scanner.index < text.length ? NO_MATCH : scanner.fields;
}
