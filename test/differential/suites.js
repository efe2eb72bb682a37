// What to ask PostgreSQL: each suite makes a path and some documents to try it on.
import fc from "fast-check";
import { document, joined, path, pick, text, variables, weighted } from "../support/arbitraries.js";

const docs = doc => fc.array(doc, { minLength: 4, maxLength: 4 });
const json = arbitrary => arbitrary.map(value => JSON.stringify(value));
const digits = (min, max) => joined(pick(..."00123455678999"), min, max);
const between = (min, max, width = 2) => fc.integer({ min, max }).map(n => String(n).padStart(width, "0"));

const language = fc.record({
  path,
  docs: docs(document),
  variables,
  silent: fc.boolean(),
  timeZone: pick(undefined, undefined, "UTC", "+05:30"),
  ops: pick(["all", "test", "print"], ["all", "exists"], ["first", "match"], ["match", "test"]),
});

const numberText = text`${pick("", "", "-")}${pick("0", "1", "7", "9")}${pick("", "", ".")}${digits(1, 20)}${pick("", "", "", "e3", "e-9", "e25")}`;
const literal = numberText.map(n => `(${n.replace(/^(-?)0+(?=\d)/, "$1")})`);
const double = fc.oneof(
  numberText.map(Number),
  fc.integer({ min: -20, max: 20 }),
  fc.double({ min: -1e6, max: 1e6, noNaN: true }),
);
const term = fc.oneof(literal, pick("$[0]", "$[1]", "$[2].number()", "$[2].double()"));
const operator = pick("+", "-", "*", "/", "%");
// prettier-ignore
const numberMethod = pick("", "", ".abs()", ".floor()", ".ceiling()", ".integer()", ".bigint()", ".double()", ".boolean()",
  ".decimal(8,3)", ".decimal(30,-2)", ".decimal(2,5)", ".decimal()", ".number()");
const spelling = joined(
  pick(..."0011579", ".", "-", "+", "e", "_", " ", "0x", "0b", "p", "f", "inf", "t", "on", "no"),
  1,
  5,
);
const sum = fc.oneof(text`${term} ${operator} ${term}`, text`(${term} ${operator} ${term}) ${operator} ${term}`);
const numbers = fc.record({
  path: fc.oneof(
    text`(${sum})${numberMethod}.string()`,
    text`${sum} ${pick("==", "<", ">=")} ${term}`,
    text`$[*]${numberMethod}${pick("", ".string()")}`,
    text`$[2]${numberMethod}.string()`,
  ),
  docs: docs(fc.tuple(double, double, fc.oneof(numberText, spelling))),
});

const words = joined(pick(..."aaAb  _1,'éÉσΣςİıǆ😀￮", "ab"), 0, 8);
const short = json(joined(pick(..."aab ,😀"), 0, 2));
const strings = fc.record({
  path: fc.oneof(
    text`$[*].${pick("lower", "upper", "initcap", "ltrim", "rtrim", "btrim")}()`,
    text`$[*].${pick("ltrim", "rtrim", "btrim")}(${short})`,
    text`$[*].replace(${short}, ${short})`,
    text`$[*].split_part(${short}, ${fc.integer({ min: -3, max: 3 })})`,
    text`$[*] ? (@ ${pick("<", ">=")} ${fc.oneof(json(words), pick("$[0]"))})`,
  ),
  docs: docs(fc.array(words, { minLength: 3, maxLength: 3 })),
});

const year = weighted(
  {},
  [8, pick("2024", "2024", "1999", "2000")],
  [1, pick("0001", "1880", "2400", "99", "12345", "0000")],
);
// The days on which Berlin and New York change their clocks are among these.
const day = weighted(
  {},
  [5, pick("03-10", "03-31", "10-27", "11-03", "02-29", "12-31")],
  [1, text`${between(0, 13, 1)}-${between(0, 32, 1)}`],
);
const clock = weighted(
  {},
  [8, text`${pick("00", "01", "02", "03", "23")}:${pick("00", "30", "59")}:${pick("00", "59")}`],
  [1, text`${between(0, 24, 1)}:${between(0, 60, 1)}:${between(0, 60)}`],
);
const fraction = fc.oneof(pick("", "", ".5", ".999999", ".0005"), text`.${digits(0, 7)}`);
const offset = pick(
  "",
  "",
  "",
  "Z",
  "Z",
  "+01",
  "-05:00",
  "+05:30",
  " +2",
  "-00:30",
  "+16",
  "+0530",
  " EST",
  "pdt",
  "z",
  " ",
);
const timestamp = text`${year}-${day}${pick("T", "T", " ")}${clock}${fraction}${offset}`;
const moment = weighted({}, [2, text`${year}-${day}`], [2, text`${clock}${fraction}${offset}`], [6, timestamp]);
const precision = pick("", "", "", "0", "2", "5", "7");
const cast = fc.oneof(
  pick("datetime()", "datetime()", "date()"),
  text`${pick("time", "time_tz", "timestamp", "timestamp_tz")}(${precision})`,
);
const dates = fc.record({
  path: fc.oneof(
    text`$[0].${cast}${pick("", ".string()", ".type()")}`,
    text`$[0].${cast} ${pick("<", "==", ">=")} $[1].${cast}`,
  ),
  docs: docs(fc.tuple(moment, moment)),
  timeZone: pick(undefined, "UTC", "+05:30", "-08:00", "Europe/Berlin", "America/New_York"),
});

// Each template field beside text that might fill it.
const FIELDS = [
  [pick("YYYY", "yyyy", "YYY", "YY", "Y", "IYYY", "IYY", "IY", "I"), fc.oneof(year, digits(1, 3), pick("-44"))],
  [pick("Y,YYY"), pick("2,024", "0,099", "1,5", "2024")],
  [pick("MM", "mm", "HH", "HH12", "Q", "CC"), between(0, 13)],
  [pick("DD", "dd", "HH24", "WW", "IW"), between(0, 32)],
  [pick("MI", "SS"), between(0, 60)],
  [pick("D", "ID", "W"), between(0, 8, 1)],
  [pick("DDD", "IDDD"), between(0, 372, 3)],
  [pick("MS", "US", "FF1", "FF3", "FF6", "SSSS", "SSSSS", "J"), digits(1, 7)],
  [pick("Month", "MON", "mon", "RM", "TMMonth"), pick("January", "feb", "MAY", "Sept", "december", "xi", "VIII", "iv")],
  [pick("Day", "DY"), pick("Monday", "sun", "SAT")],
  [pick("AM", "p.m.", "BC", "A.D."), pick("am", "PM", "p.m.", "BC", "ad", "b.c.")],
  [pick("TZH", "TZH:TZM", "TZM", "OF", "TZ"), pick("+01", "-05:30", "3", " 04", "+16", "Z", "EST", "-00:30", "+0130")],
  [pick("FX", '"T"', '"a\\"b"', "x", "FM"), pick("", "T", 'a"b')],
];
const field = fc
  .tuple(
    fc.oneof(...FIELDS.map(pair => fc.tuple(...pair))),
    pick(0, 0, 0, 0, 0, 0, 1, 2, 3, 4),
    pick("", "-", "-", " ", ":", "/"),
  )
  .map(([[name, value], twist, separator]) => [
    [name, `FM${name}`, `${name}TH`, name, name][twist] + separator,
    [value, value.replace(/^0/, ""), `${value}th`, ` ${value}`, value.slice(1)][twist] + separator,
  ]);
const templates = fc.array(field, { minLength: 1, maxLength: 4 }).map(fields => ({
  path: `$.datetime(${JSON.stringify(fields.map(([name]) => name).join(""))})`,
  docs: [fields.map(([, value]) => value).join("")],
  silent: fields.length === 3,
}));

// prettier-ignore
const bracketPart = pick(..."abAk-]^é.\\", "a-c", "A-Z", "à-ü", "\\d", "\\W", "\\s", "\\n", "\\b", "[.a.]", "[=a=]",
  ...["alpha", "upper", "lower", "digit", "space", "punct", "alnum", "word", "print", "graph"].map(name => `[:${name}:]`));
// prettier-ignore
const regexPart = weighted({},
  [10, pick(..."aaabbAkÉé1 .._😀\n")],
  [4, pick("*", "+", "?", "*?", "{2}", "{1,2}", "{0,}", "{,2}", "{", "}", "{2,1}")],
  [4, pick("^", "$", "\\A", "\\Z", "\\y", "\\Y", "\\m", "\\M", "[[:<:]]", "[[:>:]]", "|")],
  [3, pick("\\d", "\\D", "\\s", "\\S", "\\w", "\\W", "\\b", "\\B", "\\n", "\\.", "\\x61", "\\u00e9", "\\141", "\\1", "\\cJ", "\\q", "\\é")],
  [3, text`[${pick("", "^")}${joined(bracketPart, 1, 3)}]`],
  [1, pick("(", ")", "(?#c)", "#")]);
const group = text`${pick("(", "(", "(?:", "(?=", "(?!", "(?<=", "(?<!")}${joined(regexPart, 0, 3)})${pick("", "", "\\1")}`;
const prefix = weighted(
  {},
  [12, pick("")],
  [1, pick("(?i)", "(?x)", "(?n)", "(?w)", "(?q)", "(?c)", "***=", "***:", "(?z)")],
);
const pattern = text`${prefix}${joined(weighted({}, [5, regexPart], [1, group]), 1, 4)}`;
const regexes = fc.record({
  path: text`$[*] ? (@ like_regex ${json(pattern)} flag "${pick("", "", "", "i", "s", "m", "sm", "q", "iq")}")`,
  docs: fc.tuple(fc.array(joined(pick(..."aaabbABkK\u212aÉé1 ._-\n\r\b😀"), 0, 5), { minLength: 12, maxLength: 12 })),
});

// A comment never touches a name, even after a backslash: docs/dialects.md lists that difference.
// prettier-ignore
const token = pick("$", "$", "$", "@", ".", ".", "a", "last", " ", " ", "1", "0", "e", "_", "x", "(", ")", "[", "]", "*", "+", "-", "?",
  '"', '"a"', "\\", "\\u0041", "==", "!", " to ", "{", "}", ",", ".type()", "true", "exists", " is unknown", "&&", "  /**/ ", "strict ");
const syntax = fc.record({ path: joined(token, 1, 7), docs: pick([null]), ops: pick(["print"]) });

/** Each suite, and its share of the paths. */
export const SUITES = {
  language: [8, language],
  numbers: [2, numbers],
  strings: [1, strings],
  dates: [2, dates],
  templates: [4, templates],
  regexes: [4, regexes],
  syntax: [4, syntax],
};
