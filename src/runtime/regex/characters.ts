// PostgreSQL's characters, ranges and classes, written as the inside of a JavaScript class under the `u` flag.
import { ALPHANUMERIC, lowerOf, upperOf } from "../casing.js";

/** A character that means itself, in or out of a class. */
export function literal(character: string): string {
  const code = character.codePointAt(0)!;
  const plain = code > 0x7f ? code < 0xd800 || code > 0xdfff : /[\w ]/.test(character);
  if (plain) return character;
  return code > 0x7f ? `\\u{${code.toString(16)}}` : `\\x${code.toString(16).padStart(2, "0")}`;
}

/**
 * PostgreSQL ignores case by trying a character's lower and upper forms. JavaScript's `i` flag folds more
 * (k matches the Kelvin sign), so both forms are spelt out instead.
 */
export const bothCases = (character: string): string[] => [...new Set([lowerOf(character), upperOf(character)])];

const LAST_CASED = 0x1e943;
let cased: string[] | undefined;

function casedCharacters(): string[] {
  return (cased ??= Array.from({ length: LAST_CASED + 1 }, (_, code) => String.fromCodePoint(code)).filter(character =>
    /\p{Changes_When_Casemapped}/u.test(character),
  ));
}

const ASCII_LETTERS = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"];

export function range(first: string, last: string, ignoreCase: boolean): string {
  const [low, high] = [first.codePointAt(0)!, last.codePointAt(0)!];
  const within = (character: string): boolean => character.codePointAt(0)! >= low && character.codePointAt(0)! <= high;
  const candidates = !ignoreCase ? [] : high < 0x80 ? ASCII_LETTERS : casedCharacters();
  const otherCases = candidates
    .filter(within)
    .flatMap(bothCases)
    .filter(character => !within(character));
  return `${literal(first)}-${literal(last)}${otherCases.join("")}`;
}

/** A class: the characters in `members` and not in `except`, or all the others when it is negated. */
export interface CharacterClass {
  readonly members: string;
  readonly except?: string;
  readonly negated?: boolean;
}

/** Spaces that do not allow a line break are not white space to PostgreSQL. */
const SPACE = String.raw`\t-\r \x85` + "\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000";
export const WORD = `${ALPHANUMERIC}_`;

export const NAMED_CLASSES: ReadonlyMap<string, CharacterClass> = new Map<string, CharacterClass>([
  ["alnum", { members: ALPHANUMERIC }],
  ["alpha", { members: ALPHANUMERIC, except: "0-9" }],
  ["ascii", { members: String.raw`\x00-\x7f` }],
  ["blank", { members: String.raw` \t` }],
  ["cntrl", { members: String.raw`\p{Cc}` }],
  ["digit", { members: "0-9" }],
  ["graph", { members: String.raw`\p{Cc}${SPACE}`, negated: true }],
  ["lower", { members: String.raw`\p{Changes_When_Uppercased}` }],
  ["print", { members: String.raw`\p{Cc}` + "\u2028\u2029", negated: true }],
  ["punct", { members: String.raw`\p{Cc}\p{Cn}\p{Co}${ALPHANUMERIC}${SPACE}`, negated: true }],
  ["space", { members: SPACE }],
  ["upper", { members: String.raw`\p{Changes_When_Lowercased}` }],
  ["word", { members: WORD }],
  ["xdigit", { members: "0-9A-Fa-f" }],
]);

const single = ({ members, except, negated }: CharacterClass): string =>
  `${except ? `(?![${except}])` : ""}[${negated ? "^" : ""}${members}]`;

/** One character of any of the classes, or of none of them. */
export function union(classes: readonly CharacterClass[], negated: boolean): string {
  const isPlain = (part: CharacterClass): boolean => !part.except && !part.negated;
  const members = classes.map(part => (isPlain(part) ? part.members : "")).join("");
  const others = classes.filter(part => !isPlain(part)).map(single);
  if (others.length === 0) return single({ members, negated });
  const any = [...(members ? [single({ members })] : []), ...others].join("|");
  if (negated) return `(?:(?!${any})[\\s\\S])`;
  // Alternatives that overlap would let a quantifier backtrack through each of them; a lookahead does not.
  return classes.length === 1 ? `(?:${any})` : `(?:(?=${any})[\\s\\S])`;
}

const [AFTER_WORD, NOT_AFTER_WORD] = [`(?<=[${WORD}])`, `(?<![${WORD}])`];
const [BEFORE_WORD, NOT_BEFORE_WORD] = [`(?=[${WORD}])`, `(?![${WORD}])`];
/** V8 also tries an empty match between the halves of a surrogate pair, where neither side has a character. */
export const ANY = "[\\s\\S]";
export const WHOLE_CHARACTER = `(?:^|(?<=${ANY}))`;

/** The escapes that match a position, by their letters. */
export const CONSTRAINTS: Readonly<Record<string, string>> = {
  A: "^",
  Z: "$",
  m: NOT_AFTER_WORD + BEFORE_WORD,
  M: AFTER_WORD + NOT_BEFORE_WORD,
  y: `(?:${NOT_AFTER_WORD}${BEFORE_WORD}|${AFTER_WORD}${NOT_BEFORE_WORD})`,
  Y: `(?:${AFTER_WORD}${BEFORE_WORD}|${WHOLE_CHARACTER}${NOT_AFTER_WORD}${NOT_BEFORE_WORD})`,
};
