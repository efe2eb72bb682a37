// Says what was probably meant when a path does not parse.
import { clip } from "../runtime/errors.js";
import { SIGNATURES } from "./methods.js";
import { nearest } from "./spelling.js";

/** A slip: what the text before the error ends with, what the text from it starts with, and the advice. */
type Slip = readonly [before: RegExp, after: RegExp, advice: string];

const ANYTHING = /^/;

const SLIPS: readonly Slip[] = [
  [/\.[^\s.]+-$/, /^\p{L}/u, 'Quote a member name that has a hyphen: $."first-name"'],
  [/\.$/, /^[$@#:]/, 'Quote a member name that has $, @ or other punctuation: $."$oid", $."@timestamp"'],
  [/\.[^\s."]+$/, /^[$@#:]/, 'Quote a member name that has $, @ or other punctuation: $."price$"'],
  [/\$\*$/, /^\*/, "Write a dot before **, for any depth: $.**.a"],
  [
    /[^\s,([]\s*$/,
    /^,\s*[$@]/,
    "A path has one expression. Run one path for each value, or join conditions with && or ||",
  ],
  [
    ANYTHING,
    /^\|\s*(?:\.|length|keys|select|map)/,
    "There are no pipes: go on with an accessor or a method, such as $.a.size() for an array's length",
  ],
  [ANYTHING, /^has\s+substring\b/i, 'Find text anywhere in a string with like_regex "text" flag "q"'],
  [
    ANYTHING,
    /^\|?\s*del\s*\(/,
    "A path only finds values. To delete them, use remove(), or the command's --remove '$.name'",
  ],
  [
    ANYTHING,
    /^\|?\s*\{\s*["\w]/,
    "A path does not build objects. For rows, use jsonTable(), or the command's --column 'm=$.msg'",
  ],
  [/\.$/, /^\./, "Write .** for any depth: $.**.a rather than $..a"],
  [/\[\s*$/, /^\?/, "A filter follows the accessor, outside the brackets: $[*] ? (@.a > 1)"],
  [ANYTHING, /^['`]/, 'Strings take double quotes: "text"'],
  [/[=!]=$/, /^=/, "Write == or !=; there is no === or !=="],
  [ANYTHING, /^=~/, 'Match a pattern with like_regex: @.a like_regex "^x"'],
  [ANYTHING, /^=(?!=)/, "Write == to compare"],
  [ANYTHING, /^(?:and\b|&(?!&))/i, "Write && for and"],
  [ANYTHING, /^(?:or\b|\|(?!\|))/i, "Write || for or"],
  [ANYTHING, /^(?:not\s+)?n?in\b/i, "There is no in: write @.a == 1 || @.a == 2, or @.a == $list[*] with a variable"],
  [ANYTHING, /^not\b/i, "Write !(...) for not"],
  [/!\s*$/, ANYTHING, "! takes a predicate in parentheses: !(@.a == 1)"],
  [/\[[^\]]*$/, /^:/, "Write a range with to, which includes both ends: [0 to 1] rather than [0:2]"],
  [/like_regex\s*$/i, /^[$@]/, "The pattern of like_regex must be a string literal, not a variable or a path"],
  [/like_regex\s*$/i, /^\//, 'Write the pattern as a string: like_regex "^a" flag "i"'],
  [/starts\s+with\s*$/i, ANYTHING, "starts with takes a string or a variable"],
  [ANYTHING, /^(?:like|contains|matches|ends\s+with)\b/i, 'Match text with like_regex "..." or starts with "..."'],
  [ANYTHING, /^is\s+(?:not\s+)?null\b/i, "Write == null or != null"],
  [ANYTHING, /^is\s+unknown\b/i, "is unknown follows a predicate in parentheses: (@.a > 1) is unknown"],
  [ANYTHING, /^(?:True|TRUE|False|FALSE|Null|NULL)\b/, "true, false and null are written in lower case"],
  [/\.\s*$/, /^\d/, 'Write [0] for an array element, or ."0" for a member'],
  [/\?\s*$/, ANYTHING, "A filter's predicate goes in parentheses: ? (@.a > 1)"],
  [
    /\.\s*\w+\s*\([^()]*$/,
    /^[^)]/,
    "The arguments of a method are literals. A function of your own also takes variables",
  ],
  [/^\s*(?:(?:lax|strict)\s+)?$/i, /^[.[\p{L}]/u, "A path starts at $, the document: $.name"],
  [/(?:[=<>]|\(|&&|\|\|)\s*$/, /^\p{L}/u, 'Write @.name for a member, $name for a variable or "name" for a string'],
  [/\.[^\s."]+ +$/, /^\p{L}+\s*(?:$|[.[?=!<>)])/u, 'Quote a member name that has a space: $."user name"'],
];

/** For the text on each side of a syntax error. */
export const slipBetween = (before: string, after: string): string | undefined =>
  SLIPS.find(slip => slip[0].test(before) && slip[1].test(after))?.[2];

// prettier-ignore
const OTHER_NAMES: ReadonlyMap<string, string> = new Map(Object.entries({
  fromjson: ".from_json()", todate: '.from_epoch("s")', len: ".size()", average: ".avg()", mean: ".avg()", total: ".sum()", add: ".sum()", ceil: ".ceiling()", trim: ".btrim()", keys: ".keyvalue().key",
  tolowercase: ".lower()", touppercase: ".upper()", tostring: ".string()", split: ".split_part()",
  startswith: 'starts with "..."', endswith: 'like_regex "...$"', includes: 'like_regex "..."',
  contains: 'like_regex "..."', match: 'like_regex "..."', exists: "exists(...)",
}));

/** A sentence to add to "there is no such method". */
export function methodHint(word: string, functions: readonly string[]): string {
  const method = nearest(word, [...functions, ...Object.keys(SIGNATURES)], 2);
  const meant = OTHER_NAMES.get(clip(word).toLowerCase()) ?? (method && `.${method}()`);
  return meant ? `. Did you mean ${meant}?` : "";
}
