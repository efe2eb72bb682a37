// Each kind of rule that is indexed: it gives what running every rule gives, and runs few of them.
import { expect } from "chai";
import fc from "fast-check";
import { RE2JS } from "re2js";
import { compile, RuleSet } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { fold } from "../dist/src/rules/automaton.js";
import { joined, pick, text, weighted } from "./support/arbitraries.js";
import { DIALECTS, ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const quoted = strings => strings.map(one => JSON.stringify(one));

const word = joined(pick(..."aabbAB.\n", "ſ", "S", "K", "k", "é", "É", "😀", "\ue000"), 0, 5);
// prettier-ignore
const atom = pick(
  ..."aaabbbAskÉ", "😀", "\\.", ".", "\\x61", "\\u0062", "[ab]", "[^a]", "\\w", "\\b", "^", "$", "(a|bb)", "(?:ab)", "(a|)", "(?=a)", "(?!b)", "(?<=a)", "\\n",
);
const branch = joined(text`${atom}${pick("", "", "", "", "", "?", "*", "+", "{2}", "{0,1}", "+?")}`, 1, 4);
const pattern = weighted({}, [4, branch], [1, text`${branch}|${branch}`]).map(one => JSON.stringify(one));

// prettier-ignore
const DATES = [
  "2026-03-01", "2026-03-02", "2026-03-01T00:00:00Z", "2026-03-01T23:30:00", "2026-03-01T23:30:00Z", "2026-03-02T00:30:00+01:00",
  "2026-03-01T23:30:00.000400Z", "2026-03-01T23:29:59.7Z", "2026-03-04 10:00:00+00", "2026-02-27T12:00:00", "2026-3-1 23:30:00",
  "Sun, 01 Mar 2026 23:30:00 GMT", "23:30:00", "soon",
];
const date = weighted({}, [3, pick(...DATES)], [1, pick(...DATES.slice(0, 9).map(one => new Date(one)))]);
const cast = pick(
  "",
  ".datetime()",
  ".datetime()",
  ".datetime()",
  ".date()",
  ".timestamp()",
  ".timestamp_tz()",
  ".timestamp_tz(0)",
  ".time()",
);
const dateLimit = fc.oneof(
  text`${pick(...quoted(DATES))}${cast}`,
  text`${pick("$v", "$w")}${pick("", "", ".datetime()")}`,
);

const primitive = pick(0, 1, 2, 3, 5, "a", "b", true, null);
const literal = primitive.map(one => JSON.stringify(one));
const [above, below] = [pick(">", ">="), pick("<", "<=")];
const between = (operand, limit) =>
  fc
    .tuple(operand, above, limit, below, limit)
    .map(([it, a, low, b, high]) => `${it} ${a} ${low} && ${it} ${b} ${high}`);

/** For each kind: a condition on some operand, and the values that are worth testing it on. */
const KINDS = {
  patterns: [
    it => text`${it} like_regex ${pattern} flag ${pick('""', '""', '"i"', '"iu"', '"m"', '"q"', '"iq"')}`,
    word,
  ],
  "ranges of text": [
    it => fc.oneof(between(it, word.map(JSON.stringify)), text`${it} ${pick("<", ">=")} ${word.map(JSON.stringify)}`),
    word,
  ],
  dates: [
    it =>
      fc.oneof(between(text`${it}${cast}`, dateLimit), text`${it}${cast} ${pick("==", ">", "<=", "!=")} ${dateLimit}`),
    date,
  ],
  "ranges of numbers": [it => between(it, pick("0", "1", "2", "3", "5")), primitive],
  negations: [
    it =>
      fc.oneof(
        text`${it} != ${fc.oneof(literal, pick("$v", "$list[*]"))}`,
        text`!(${it} == ${fc.oneof(literal, pick("$v", "$list[*]", "$list"))})`,
        text`!(${it} == ${literal} || ${it} == ${literal})`,
        text`${pick("", "!")}exists(${it})`,
      ),
    weighted({}, [9, primitive], [1, pick(1n, NaN, new Date(0))]),
  ],
};

function arbitrariesFor(conditionOn, value) {
  const { shaped } = fc.letrec(tie => ({
    shaped: weighted(
      { maxDepth: 3 },
      [5, value],
      [2, fc.array(tie("shaped"), { maxLength: 3 })],
      [2, fc.record({ b: tie("shaped") }, { requiredKeys: [] })],
    ),
  }));
  const record = fc.record({ a: shaped, b: shaped }, { requiredKeys: [] });
  const terms = operand => {
    const one = conditionOn(operand);
    return joined(weighted({}, [5, one], [1, text`(${one} || ${one})`], [1, text`!(${one})`]), 1, 2, " && ");
  };
  const path = text`${pick("", "", "", "strict ")}${fc.oneof(
    terms(pick("$.a", "$.a", "$.a", "$.b", "$.a.b", "$.a[*]", "$.a[0]")),
    text`$${pick("", ".a", ".a[*]", ".a[*]")} ? (${terms(pick("@", "@.b", "@.b", "@.a", "@.a.b", "$.b"))})`,
  )}`;
  const config = fc.record({
    variables: fc.record(
      { v: value, w: value, list: fc.array(value, { maxLength: 3 }) },
      { requiredKeys: ["v", "list"] },
    ),
    timeZone: pick(undefined, undefined, "UTC", "Pacific/Auckland", "-08:00"),
    group: pick(undefined, "x", "y"),
  });
  return {
    change: fc.tuple(fc.nat(15), fc.option(path, { freq: 8 }), config),
    event: fc.tuple(
      weighted({}, [9, record], [1, fc.array(record, { maxLength: 2 })]),
      fc.option(value, { nil: undefined }),
    ),
  };
}

describe("a RuleSet matches what testing each rule in turn does, through additions and deletions", () => {
  for (const [kind, [conditionOn, value]] of Object.entries(KINDS)) {
    it(`for ${kind}`, () => {
      const { change, event } = arbitrariesFor(conditionOn, value);
      const round = fc.tuple(
        fc.array(change, { minLength: 6, maxLength: 10 }),
        fc.array(event, { minLength: 15, maxLength: 15 }),
      );
      const options = fc.record({ engine: pick(...ENGINES), dialect: pick("js", ...DIALECTS) });
      let matches = 0;
      const property = fc.property(fc.array(round, { minLength: 2, maxLength: 2 }), options, (rounds, options) => {
        const [rules, model] = [new RuleSet({ ...options, onError() {} }), new Map()];
        for (const [changes, events] of rounds) {
          for (const [id, path, config] of changes) {
            const test = path && outcome(() => compile(path, { ...options, engine: "interpreter" })).value?.test;
            if (!test) expect(rules.delete(id)).to.equal(model.delete(id));
            else rules.add(id, path, config) && model.set(id, { ...config, test });
          }
          for (const [doc, w] of events) {
            const passes = ({ test, variables, timeZone }) =>
              outcome(() => test(doc, { timeZone, variables: { w, ...variables } })).value;
            const expected = [...model].filter(([, rule]) => passes(rule)).map(([id]) => id);
            matches += expected.length;
            expect(rules.match(doc, { variables: { w } })).to.eql(expected);
            expect(rules.match(doc, { variables: { w }, group: "x" })).to.eql(
              expected.filter(id => model.get(id).group === "x"),
            );
          }
        }
      });
      fc.assert(property, slowRuns(200));
      expect(matches).to.be.above(20);
    });
  }
});

describe("the folding of case", () => {
  it("joins any two characters that the flag i takes for one", () => {
    const all = times(0x10000, unit => String.fromCharCode(unit));
    const cased = all.filter(one => /\p{Changes_When_Casemapped}|\p{Changes_When_Casefolded}/u.test(one)).join("");
    for (const one of cased) {
      for (const flags of ["gi", "giu"]) {
        const folds = cased.match(new RegExp(one, flags)).map(other => fold(other.charCodeAt(0)));
        if (new Set(folds).size > 1) expect.fail(`${one} is folded in more than one way`);
      }
    }
  });
});

const minute = n => new Date(Date.UTC(2026, 0, 1, 0, n));
const code = n => String(n).padStart(4, "0");

/** For each kind: rule `n`, and an event that only rule 77 matches. */
const SELECTIVE = {
  suffix: [n => [`$.a like_regex "@c${n}\\\\.com$"`], { a: "x@c77.com" }],
  substring: [n => [`$.a like_regex "<${n}>"`], { a: ["x", "a <77> b"] }],
  "word in a pattern": [
    n => [`$.a like_regex "^error.*\\\\b(job|task)-${code(n)}\\\\d?" flag "i"`],
    { a: "ERROR in Job-0077" },
  ],
  exists: [n => [`exists($.a.k${n})`], { a: { k77: null } }],
  "range of text": [n => [`$.a >= "2026-${code(n)}" && $.a < "2026-${code(n + 1)}"`], { a: "2026-0077-x" }],
  "range of Dates": [
    n => ["$.a >= $from && $.a < $to", { variables: { from: minute(n), to: minute(n + 1) } }],
    { a: minute(77) },
  ],
  "range of dates in text": [
    n => [
      `$.a.datetime() >= "${minute(n).toJSON()}".datetime() && $.a.datetime() < $to`,
      { variables: { to: minute(n + 1) } },
    ],
    { a: "2026-01-01T02:17:30+01:00" },
  ],
  "range in a filter": [n => [`$.a[*] ? (@.p >= ${n} && @.p < ${n + 1})`], { a: [{ p: -5 }, { p: 77 }, { p: 900 }] }],
  "range on elements": [n => [`$.a[*] ? (@ >= ${n} && @ < ${n + 1})`], { a: [-5, 77, 900] }],
  "!=": [n => [`$.a != "${n === 77 ? "failed" : "ok"}"`], { a: "ok" }],
  "not in": [n => ["!($.a == $list[*])", { variables: { list: [`c${n}`, n === 77 ? "other" : "ok"] } }], { a: "ok" }],
  "!exists": [n => [`!exists($.${n === 77 ? "b" : "a"})`], { a: {} }],
};

for (const engine of ENGINES) {
  describe(`the index (${engine})`, () => {
    for (const [kind, [ruleFor, event]] of Object.entries(SELECTIVE)) {
      it(`runs few of many rules of the kind: ${kind}`, () => {
        for (const shared of [false, true]) {
          // A rule that is run costs at least a step, so this is too little for a tenth of them.
          const rules = new RuleSet({
            ...safeOptions(RE2JS),
            engine,
            maxStepsPerEvent: 25 + 100 * kind.includes("pattern"),
            onError: error => expect.fail(error),
          });
          for (let n = 0; n < 300; n++) {
            const [path, config] = ruleFor(n);
            rules.add(
              n,
              shared
                ? `$.type == "order" && ${path.includes("?") && !path.includes("like") ? `exists(${path})` : path}`
                : path,
              config,
            );
          }
          const doc = { ...event, type: "order" };
          expect([rules.match(doc), rules.unindexed]).to.eql([[77], []]);
          if (!(event.a instanceof Date)) expect(overJson(rules).match(JSON.stringify(doc))).to.eql([77]);
        }
      });
    }

    it("finds texts that are parts of each other, and long ones, as they come and go", () => {
      const texts = ["abcd", "bcd", "bc", "c", "abce", "cdab", "x".repeat(100), `${"x".repeat(100)}y`];
      const rules = new RuleSet({ engine });
      const check = () => {
        for (const a of ["abcd", "abcabce", "cdabcd", "ab", "x".repeat(99), `${"x".repeat(100)}y`])
          expect(rules.match({ a })).to.eql(texts.filter(one => rules.has(one) && a.includes(one)));
      };
      for (const one of texts) rules.add(one, `$.a like_regex "${one}"`) && check();
      for (const one of texts) rules.delete(one) && check();
    });

    it("follows the rules that exclude a common value as it becomes rare", () => {
      const rules = new RuleSet({ engine });
      const excluded = n => (n < 20 ? "ok" : "other");
      const check = () =>
        expect(rules.match({ a: "ok" })).to.eql(times(60, n => n).filter(n => rules.has(n) && n >= 20));
      for (let n = 0; n < 60; n++) rules.add(n, `$.a != "${excluded(n)}"`) && check();
      for (let n = 59; n >= 0; n--) rules.delete(n) && check();
    });
  });
}
