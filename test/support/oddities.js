// What JSON and PostgreSQL cannot hold: JavaScript's own values, wrong configs, and paths whose effects can be seen.
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import {
  documentOf,
  joined,
  JS_METHODS,
  METHODS,
  pathOf,
  pick,
  scalar,
  text,
  variablesOf,
  weighted,
} from "./arbitraries.js";

const DAY = "2020-01-02T00:00:00Z";
const dates = [new Date(DAY), new Date(NaN), runInNewContext(`new Date("${DAY}")`), Temporal.Instant.from(DAY)];
const oddity = pick(undefined, NaN, Infinity, -0, 2n, 2n ** 53n + 1n, ...dates);
const oddScalar = weighted({}, [8, scalar], [2, oddity], [1, pick("2020-01-02", "a".repeat(200))]);

const plain = Object.fromEntries;

/** Objects that come by some of their members in an unusual way. */
const OBJECT_MAKERS = [
  ...Array(4).fill(plain),
  entries => Object.assign(Object.create(null), plain(entries)),
  entries => Object.assign(Object.create(plain(entries.slice(1))), plain(entries.slice(0, 1))),
  entries =>
    Object.defineProperties({}, plain(entries.map(([key, value]) => [key, { get: () => value, enumerable: true }]))),
  entries => new Proxy(plain(entries.slice(1)), { get: (_, key) => plain(entries)[key] }),
  entries => new Proxy({}, { get: (_, key) => plain(entries)[key] }),
  entries => Object.assign([plain(entries)], plain(entries.slice(1).filter(([key]) => key === "a" || key === "b"))),
];

const oddObject = entries => fc.tuple(pick(...OBJECT_MAKERS), entries).map(([make, given]) => make(given));

/** Comparing these with a number or a date is often unknown. */
const field = weighted({}, [4, pick(1, 1, "a", "2020-01-02")], [1, oddScalar]);
const record = oddObject(fc.record({ a: field, b: field }, { requiredKeys: ["a"] }).map(Object.entries));

export const oddDocument = fc.oneof(
  documentOf(oddScalar, oddObject),
  record,
  fc.array(record, { minLength: 2, maxLength: 4 }),
);

export const oddConfig = fc.record(
  {
    variables: weighted(
      {},
      [5, variablesOf(oddDocument, oddScalar)],
      [1, fc.array(field, { maxLength: 3 }).map(list => ({ n: 1, s: "a", v: new Set(list) }))],
      [1, pick({ n: 1 }, Object.create({ n: 1, s: "a", v: 1 }))],
    ),
    silent: fc.boolean(),
    timeZone: pick(undefined, "Europe/Berlin", "Europe/Berln"),
    defaultOnEmpty: pick(undefined, 0),
    defaultOnError: pick(undefined, undefined, null),
  },
  { requiredKeys: ["variables"] },
);

/** Takes "aa" past the limit on a string's length. */
const TOO_LONG = `.replace("a", "${"a".repeat(3000)}")`.repeat(2);

/** Short conjunctions in which one term may be unknown and a later one has an effect. Random paths seldom are. */
function effectful(template) {
  const start = pick("@", "@", "@", "$", "$[*]");
  const member = text`${start}${pick(".a", ".b", ".a", ".b", ".a.a", ".a[0]", "")}`;
  const relation = pick("==", "!=", ">", "<=");
  const simple = text`${member} ${relation} ${fc.oneof(pick("1", "0", '"a"', "null", "$n", "$v[*]"), member)}`;
  const effect = fc.oneof(
    text`${start}.keyvalue()${pick("", ".keyvalue()")}.id ${relation} ${pick("0", "1", "2")}`,
    text`${member}.datetime() ${relation} ${pick('"2020-01-01".datetime()', '"2020-01-01T00:00:00Z".timestamp_tz()')}`,
    text`${member} == ${member}${pick(".datetime().type()", ".timestamp_tz().string()", `.datetime("${template}")`)}`,
    text`${member} ${relation} $missing`,
    text`${fc.oneof(member, pick('"aa"'))}${pick(TOO_LONG)} == ""`,
  );
  const term = weighted(
    {},
    [5, simple],
    [3, effect],
    [1, text`!(${simple})`],
    [1, text`exists(${member} ? (${simple}))`],
  );
  const afterUnknown = text`@.a ${pick(">", "==", ">=")} 0 && ${effect}`;
  const numbered = text`@.a > 0 && @.keyvalue().id ${relation} ${pick("0", "1")}`;
  const predicate = fc.oneof(
    afterUnknown,
    numbered,
    joined(term, 1, 3, " && "),
    text`!(${joined(term, 2, 3, " || ")})`,
  );
  return text`${pick("", "", "strict ")}${pick("$", "$[*]", "$[*]", "$.a[*]")} ? (${predicate})${pick("", ".a")}`;
}

export function oddPathOf(dialect) {
  // PostgreSQL finds a template malformed only when it is given a string.
  const template = dialect === "js" ? "yyyy-MM-dd" : "YYYY§";
  const methods = dialect === "js" ? JS_METHODS : METHODS;
  const extras = ["keyvalue().id", "keyvalue()", "datetime()", 'replace("a","aa")', `datetime("${template}")`];
  return fc.oneof(pathOf([...methods, ...extras]), effectful(template));
}
