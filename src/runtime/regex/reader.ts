// The lexical layer of PostgreSQL's regular expressions: escapes and bracket expressions.
import { SqlJsonPathSyntaxError, type Site } from "../errors.js";
import { hasOwn } from "../own.js";
import { bothCases, literal, NAMED_CLASSES, range, union, type CharacterClass } from "./characters.js";
import { invalidPattern } from "./translation.js";

/** What the flags, and options embedded in the pattern, have switched on. */
export interface Modes {
  ignoreCase: boolean;
  /** `.` and negated brackets match a newline. */
  dotAll: boolean;
  /** `^` and `$` match at newlines. */
  multiline: boolean;
  /** White space and `#` comments are skipped. */
  expanded: boolean;
}

export type Escape =
  | { readonly character: string }
  | { readonly set: CharacterClass }
  | { readonly constraint: string }
  | { readonly backReference: number };

// prettier-ignore
const CONTROL_ESCAPES: ReadonlyMap<string, string> = new Map(Object.entries({
  a: "\x07", b: "\b", B: "\\", e: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v",
}));
const CLASS_ESCAPES: ReadonlyMap<string, string> = new Map(Object.entries({ d: "digit", s: "space", w: "word" }));
const HEX_ESCAPES: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({ u: /[\da-f]{4}/iy, U: /[\da-f]{8}/iy, x: /[\da-f]{1,255}/iy }),
);

export class PatternReader {
  index = 0;
  /** Capturing groups opened so far, which decides whether `\12` is a back reference or octal. */
  groups = 0;

  constructor(
    readonly text: string,
    readonly modes: Modes,
    readonly site: Site,
  ) {}

  fail(cause: string): never {
    throw invalidPattern(cause, this.site);
  }

  /** For what is valid in PostgreSQL, but would match differently in JavaScript. */
  refuse(feature: string): never {
    const reason = `This regular expression cannot be translated to JavaScript: it has ${feature}`;
    throw new SqlJsonPathSyntaxError("0A000", reason, this.site);
  }

  /** Consumes what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.index = pattern.lastIndex;
    return found;
  }

  next(): string | undefined {
    return this.take(/[^]/uy)?.[0];
  }

  /** Reads what follows a backslash. */
  escape(): Escape {
    const letter = this.next() ?? this.fail("it ends in a backslash");
    if (!/[a-z\d]/i.test(letter)) return { character: letter };
    if (/\d/.test(letter)) return this.numericEscape();
    if ("AZmMyY".includes(letter)) return { constraint: letter };

    const name = CLASS_ESCAPES.get(letter.toLowerCase());
    if (name) return { set: { ...NAMED_CLASSES.get(name)!, negated: letter < "a" } };
    if (letter === "c") {
      const key = this.next() ?? this.fail("\\c needs a character after it");
      return { character: String.fromCharCode(key.codePointAt(0)! & 0x1f) };
    }
    const digits = HEX_ESCAPES.get(letter);
    if (!digits) return { character: CONTROL_ESCAPES.get(letter) ?? this.fail(`\\${letter} is not an escape`) };
    const code = parseInt(this.take(digits)?.[0] ?? this.fail(`\\${letter} lacks hexadecimal digits`), 16);
    return { character: code > 0x10ffff ? this.refuse("an escape beyond Unicode") : String.fromCodePoint(code) };
  }

  private numericEscape(): Escape {
    const start = --this.index;
    const digits = this.take(/[1-9]\d*/y)?.[0];
    if (digits && (digits.length === 1 || Number(digits) <= this.groups)) return { backReference: Number(digits) };
    this.index = start;
    const octal = this.take(/[0-3][0-7]{2}|[0-7]{1,2}/y)?.[0] ?? this.fail(`\\${digits} is not an escape`);
    return { character: String.fromCharCode(parseInt(octal, 8)) };
  }

  character(character: string): string {
    const forms = this.modes.ignoreCase ? bothCases(character) : [character];
    return forms.length > 1 ? `[${forms.join("")}]` : literal(forms[0]!);
  }

  /** Reads what follows a `[`. */
  bracket(): string {
    const negated = this.take(/\^/y) !== undefined;
    const parts: CharacterClass[] = negated && !this.modes.dotAll ? [{ members: "\\n" }] : [];
    for (let first = true; first || !this.take(/]/y); first = false) {
      if (!first && this.take(/-(?!])/y)) this.fail("a range in brackets has no start");
      const start = this.bracketElement();
      if (typeof start !== "string") parts.push(start);
      else if (this.take(/-(?!])/y)) parts.push(this.rangeFrom(start));
      else parts.push(this.only(start));
    }
    return union(parts, negated);
  }

  private only(character: string): CharacterClass {
    return { members: (this.modes.ignoreCase ? bothCases(character) : [character]).map(literal).join("") };
  }

  private rangeFrom(start: string): CharacterClass {
    const end = this.bracketElement();
    if (typeof end !== "string" || end.codePointAt(0)! < start.codePointAt(0)!) this.fail("a range is out of order");
    return { members: range(start, end, this.modes.ignoreCase) };
  }

  private bracketElement(): string | CharacterClass {
    const delimiter = this.take(/\[([:.=])/y)?.[1];
    if (delimiter) return this.namedElement(delimiter);
    const character = this.next() ?? this.fail("a [ is not closed");
    if (character !== "\\") return character;
    const escape = this.escape();
    if (hasOwn(escape, "character")) return escape.character;
    return hasOwn(escape, "set") ? escape.set : this.fail("this escape cannot stand in brackets");
  }

  private namedElement(delimiter: string): string | CharacterClass {
    const end = this.text.indexOf(`${delimiter}]`, this.index);
    if (end < 0) this.fail("a [ is not closed");
    const name = this.text.slice(this.index, end);
    this.index = end + 2;
    if (delimiter === ":") {
      const caseless = this.modes.ignoreCase && (name === "upper" || name === "lower");
      return NAMED_CLASSES.get(caseless ? "alpha" : name) ?? this.fail("it names a class that does not exist");
    }
    if (name === "") this.fail("a collating element is empty");
    if ([...name].length > 1) this.refuse("a named collating element");
    return delimiter === "." ? name : this.only(name);
  }
}
