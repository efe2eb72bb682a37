// Translates PostgreSQL's regular expressions to JavaScript's. Only whether there is a match matters here, so the
// two engines' different preferences among matches do not.
import { SqlJsonPathSyntaxError } from "../errors.js";
import { hasOwn } from "../own.js";
import { ANY, CONSTRAINTS, union, WHOLE_CHARACTER } from "./characters.js";
import { PatternReader, type Modes } from "./reader.js";
import { checkFlags, validated, type RegexTranslator } from "./translation.js";

const MAX_REPEAT = 255;
const MAX_GROUP_DEPTH = 200;

const EMBEDDED_OPTIONS: Readonly<Record<string, Partial<Modes>>> = {
  c: { ignoreCase: false },
  i: { ignoreCase: true },
  m: { dotAll: false, multiline: true },
  n: { dotAll: false, multiline: true },
  p: { dotAll: false, multiline: false },
  w: { dotAll: true, multiline: true },
  s: { dotAll: true, multiline: false },
  t: { expanded: false },
  x: { expanded: true },
};

class Translator extends PatternReader {
  private depth = 0;
  private lookarounds = 0;
  private readonly closed = new Set<number>();
  /**
   * Groups sure to have matched, exactly once, by now. A reference to any other fails in PostgreSQL where
   * JavaScript would match the empty string.
   */
  private certain: number[] = [];

  translate(quoted: boolean): string {
    if (quoted || this.readPrefix()) return [...this.text.slice(this.index)].map(c => this.character(c)).join("");
    const pattern = this.alternatives();
    return this.index < this.text.length ? this.fail("a ) has no ( before it") : pattern;
  }

  /** Reads a leading `***` director and embedded options; true if they make the rest literal. */
  private readPrefix(): boolean {
    if (this.take(/\*\*\*=/y)) return true;
    this.take(/\*\*\*:/y);
    const options = this.take(/\(\?([a-z]+)(\)?)/iy);
    if (!options) return false;
    if (!options[2] || /[^bceimnpqstwx]/.test(options[1]!)) this.fail("an embedded option is unknown");
    if (/[be]/.test(options[1]!)) this.refuse("an option that switches to POSIX basic or extended syntax");
    for (const letter of options[1]!) Object.assign(this.modes, EMBEDDED_OPTIONS[letter]);
    return options[1]!.includes("q");
  }

  private skipFiller(): void {
    do if (this.modes.expanded) this.take(/(?:[ \t-\r]|#[^\n]*)*/y);
    while (this.take(/\(\?#[^)]*\)?/y));
  }

  private alternatives(): string {
    const before = this.certain.length;
    const branches = [this.branch()];
    while (this.take(/\|/y)) {
      this.certain.length = before;
      branches.push(this.branch());
      this.certain.length = before;
    }
    return branches.join("|");
  }

  private branch(): string {
    let pattern = "";
    for (this.skipFiller(); !this.take(/(?=[|)]|$)/y); this.skipFiller()) {
      const before = this.certain.length;
      const constraint = this.constraint();
      pattern += constraint ?? this.atom();
      if (constraint !== undefined) continue;
      const quantifier = this.quantifier();
      if (quantifier) this.certain.length = before;
      pattern += quantifier;
    }
    return pattern;
  }

  /** Something that matches no text, and so takes no quantifier. */
  private constraint(): string | undefined {
    const { multiline } = this.modes;
    if (this.take(/\^/y)) return multiline ? "(?:^|(?<=\\n))" : "^";
    if (this.take(/\$/y)) return multiline ? "(?=\\n|$)" : "$";
    const named = this.take(/\\([AZmMyY])|\[\[:([<>]):]]/y);
    if (named) return CONSTRAINTS[named[1] ?? (named[2] === "<" ? "m" : "M")];
    const opening = this.take(/\(\?<?[=!]/y)?.[0];
    if (opening === undefined) return undefined;
    this.lookarounds++;
    const pattern = this.group(opening);
    this.lookarounds--;
    return opening.endsWith("!") ? WHOLE_CHARACTER + pattern : pattern;
  }

  private atom(): string {
    if (this.take(/[*+?]|\{\d/y)) this.fail("a quantifier has nothing to repeat");
    if (this.take(/\(\?:/y)) return this.group("(?:");
    const character = this.next()!;
    if (character === ".") return this.modes.dotAll ? ANY : "[^\\n]";
    if (character === "[") return this.bracket();
    if (character === "(") return this.lookarounds > 0 ? this.group("(?:") : this.capture();
    if (character !== "\\") return this.character(character);
    const escape = this.escape();
    if (hasOwn(escape, "backReference")) return this.backReference(escape.backReference);
    return hasOwn(escape, "set")
      ? union([escape.set], false)
      : this.character((escape as { character: string }).character);
  }

  private group(opening: string): string {
    if (++this.depth > MAX_GROUP_DEPTH) this.fail(`its groups nest more than ${MAX_GROUP_DEPTH} deep`);
    const pattern = this.alternatives();
    this.depth--;
    return this.take(/\)/y) ? `${opening}${pattern})` : this.fail("a ( is not closed");
  }

  private capture(): string {
    const number = ++this.groups;
    const pattern = this.group("(");
    this.closed.add(number);
    // PostgreSQL holds a back reference to its group's constraints too.
    if (!/\(\?<?[=!]|(?<!\[)\^|\$/.test(pattern)) this.certain.push(number);
    return pattern;
  }

  private backReference(number: number): string {
    if (this.lookarounds > 0 || !this.closed.has(number)) this.fail(`\\${number} refers to no group before it`);
    if (this.modes.ignoreCase) this.refuse("a back reference while ignoring case");
    if (!this.certain.includes(number)) this.refuse("a back reference to an optional, repeated or anchored group");
    return `(?:\\${number})`;
  }

  private quantifier(): string {
    this.skipFiller();
    const simple = this.take(/[*+?]\??/y);
    if (simple) return simple[0];
    if (this.modes.expanded && this.take(/\{[\d,]*[\s#]/y)) this.refuse("white space inside a bound");
    if (!this.take(/(?=\{\d)/y)) return "";
    const [, low, comma, high] = this.take(/\{(\d+)(,?)(\d*)}\??/y) ?? this.fail("a bound is malformed");
    const [min, max] = [Number(low), Number(high || low)];
    if (max > MAX_REPEAT || min > max) this.fail(`a bound must be in order and at most ${MAX_REPEAT}`);
    return `{${min}${comma}${high ? max : ""}}`;
  }
}

export const translatePostgresRegex: RegexTranslator = (text, flags, site) => {
  checkFlags(flags, "ismxq", site);
  const [ignoreCase, dotAll, multiline, quoted] = [..."ismq"].map(flag => flags.includes(flag));
  if (flags.includes("x") && !quoted) {
    throw new SqlJsonPathSyntaxError("0A000", 'PostgreSQL does not implement the like_regex flag "x"', site);
  }
  const modes = { ignoreCase: ignoreCase!, dotAll: dotAll!, multiline: multiline!, expanded: false };
  return validated({ pattern: new Translator(text, modes, site).translate(quoted!), flags: "u" }, site);
};
