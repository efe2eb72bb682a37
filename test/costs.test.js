import { execFileSync } from "node:child_process";
import { expect } from "chai";
import { RE2JS } from "re2js";
import { compile, jsonTable, lint, locate, RuleSet, trace, update } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { onEveryEngine } from "./support/engines.js";
import { ENGINES, outcome } from "./support/outcome.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const TOO_MUCH = { error: "54000" };

describe("every public function", () => {
  it("does no more work than its budget and its document account for", () => {
    const stopped = execFileSync(process.execPath, ["test/support/budgeted-work.js"], { encoding: "utf8" });
    expect(Number(stopped)).to.be.above(30);
  });
});

onEveryEngine("a slow method", compile => {
  const BERLIN = { timeZone: "Europe/Berlin" };
  /** The method, an item on which it is quick, and one on which it is slow. */
  const cases = [
    [".datetime()", "2026-03-01T10:00:00Z", "1 Mar 2026 10:00 No/Where"],
    [".datetime()", "2026-03-01T10:00:00Z", "2026-03-01T10:00:00", BERLIN],
    [".datetime()", "2026-03-01T10:00:00Z", "2026-03-01 10:00:00 x", { dialect: "postgres" }],
    [".timestamp_tz()", 1, "1 March"],
    ['.datetime("d.M.yyyy z")', 1, "a ".repeat(20)],
    [".decimal(5, 2)", "1e2", "1e3000"],
    [".integer()", "12", `0x${"f".repeat(200)}`.padEnd(900, "f")],
    [".upper()", "e".repeat(100), "ß".repeat(100)],
    [".initcap()", "a b", "a b ".repeat(40)],
    [`.split_part("${"a".repeat(1500)}", 2)`, "a", "a".repeat(60)],
  ];
  for (const [method, quick, slow, options] of cases) {
    it(`${method.slice(0, 30)} is charged more for ${slow.slice(0, 30)} than for an ordinary item`, () => {
      const statement = compile(`$[*] ? (exists(@${method}))`, { ...options, maxSteps: 1000 });
      expect(outcome(() => statement.all(times(100, () => quick)))).to.have.property("value");
      expect(outcome(() => statement.all(times(100, () => slow)))).to.eql(TOO_MUCH);
    });
  }

  it("is charged for a long argument, and so is a long list of subscripts", () => {
    const run = (path, options) =>
      outcome(() => compile(path, { ...options, maxSteps: 500 }).all(times(50, () => ["7"])));
    expect(run('$[*].btrim("ab")')).to.eql({ value: times(50, () => "7") });
    expect(run(`$[*].btrim("${"ab".repeat(100)}")`)).to.eql(TOO_MUCH);
    expect(run(`$[*] ? (exists(@.datetime("Y${" ".repeat(200)}")))`, { dialect: "postgres" })).to.eql(TOO_MUCH);
    expect(run("$[*][1, 1]")).to.eql({ value: [] });
    expect(run(`$[*][${times(400, () => 1)}]`)).to.eql(TOO_MUCH);
  });

  it("is charged for each pair of dates that takes a named zone to compare", () => {
    const doc = { a: times(30, () => "10:00:00"), b: times(30, () => "10:00:01+01") };
    const match = timeZone =>
      outcome(() => compile("$.a[*].time() == $.b[*].time_tz()", { maxSteps: 3000 }).match(doc, { timeZone }));
    expect([match("+01:00"), match("Europe/Berlin")]).to.eql([{ value: false }, TOO_MUCH]);
  });

  it("is not charged for a zone that it does not need, or much for a plain time", () => {
    const count = (path, item) => compile(path, { maxSteps: 700 }).all(Array(100).fill(item), BERLIN).length;
    expect(count("$[*].date()", "2026-03-01")).to.equal(100);
    expect(count("$[*].timestamp_tz()", "2026-03-01T10:00:00Z")).to.equal(100);
    expect(count("$[*].time()", "10:00:00")).to.equal(100);
    expect(outcome(() => count("$[*].timestamp_tz()", "2026-03-01"))).to.eql(TOO_MUCH);
  });

  it("finds the least item without comparing one long number with all the others", () => {
    let comparisons = 0;
    const tiny = overJson(compile("$")).first(`0.${"0".repeat(400)}1`);
    const { unitsAt } = tiny;
    tiny.unitsAt = scale => (comparisons++, unitsAt.call(tiny, scale));
    expect(compile("$[*].min() < 1").match([tiny, ...times(1023, () => 1.5)])).to.equal(true);
    expect(comparisons).to.be.within(10, 12);
  });

  it("refuses to work on a vast number of a document, and passes it on otherwise", () => {
    const text = '{"a":1,"n":1e99999}';
    expect([overJson(compile("$.a")).first(text), String(overJson(compile("$")).first(text).n)]).to.eql([1, "1e99999"]);
    expect(outcome(() => overJson(compile("$.n > 1")).test(text))).to.eql({ error: "22003" });
  });

  it("copies a Set only once in a call", () => {
    const list = new Set([1, 2]);
    let copies = 0;
    list[Symbol.iterator] = () => (copies++, list.values());
    const statement = compile("$[*] ? ($list.size() == @)", { maxSteps: 1000 });
    expect(statement.all([1, 2, 3, 2], { variables: { list } })).to.eql([2, 2]);
    expect(copies).to.equal(1);
    list.delete(2);
    expect(statement.all([1, 2, 3, 2], { variables: { list } })).to.eql([1]);
  });
});

for (const engine of ENGINES) {
  describe(`the limits of safeOptions (${engine})`, () => {
    const safe = { ...safeOptions(RE2JS), engine };

    it("let an email pattern search 100 kB", () => {
      const body = "Write to the office, or come and see us. ".repeat(2500);
      for (const pattern of ["[a-z0-9._]{1,64}@[a-z.]{1,255}", " [a-z0-9._]{1,64}@[a-z.]{1,255}[.]com"]) {
        const { match } = compile(`$ like_regex "${pattern}"`, safe);
        expect([match(body), match(`${body} ann@example.com`)]).to.eql([false, true]);
      }
      expect(compile('$ like_regex "[a-z0-9._]{1,64}@[a-z.]{1,255}"', safe).match("a".repeat(100_000))).to.equal(false);
    });

    it("charge a repeat for the text in which it is live", () => {
      const match = (pattern, text) => outcome(() => compile(`$ like_regex "${pattern}" flag "u"`, safe).match(text));
      expect(match("😀.{1,900}[!?]", `😀${"a".repeat(20_000)}`)).to.eql({ value: false });
      expect(match("😀.{1,900}[!?]", "😀".repeat(20_000))).to.eql(TOO_MUCH);
      expect(match("x(?:[a-z]{1,30}){30}[!?]", `x${"a".repeat(20_000)}`)).to.eql(TOO_MUCH);
      expect(match("[a-z]{900}[!?]", "a".repeat(20_000))).to.eql(TOO_MUCH);
    });

    it("know the characters of Unicode's last planes", () => {
      const codes = [0x3fffd, 0x3fffe, 0x40000, 0x54321, 0xdfffd, 0xdffff, 0xe0001, 0xe0100, 0xe0fff, 0xe1000];
      const texts = [...codes, 0xefffe, 0xf0000, 0xffffd, 0xffffe, 0x100000, 0x10ffff].map(code =>
        String.fromCodePoint(code),
      );
      for (const name of ["Cn", "Co", "Cf", "Noncharacter_Code_Point", "Default_Ignorable_Code_Point"]) {
        const { match } = compile(`$ like_regex "\\\\p{${name}}" flag "u"`, safe);
        expect(texts.map(one => match(one))).to.eql(texts.map(one => new RegExp(`\\p{${name}}`, "u").test(one)));
      }
    });

    it("count a long name in each location, and in an order of members", () => {
      const [statement, doc] = [compile(`$${"[0,0]".repeat(14)}.*`, safe), { ["n".repeat(3000)]: 1 }];
      expect(statement.all(doc)).to.have.length(2 ** 14);
      expect(outcome(() => locate(statement, doc))).to.eql(TOO_MUCH);
      expect(outcome(() => statement.all({ ...doc, other: 1 }))).to.eql(TOO_MUCH);
    });

    it("count a column's conversions", () => {
      const all = returning =>
        outcome(() => jsonTable("$[*]", { n: { path: "$", returning } }, safe).all(times(10, () => "1e131000")));
      expect(all("numeric")).to.eql(TOO_MUCH);
      expect(all("text").value).to.have.length(10);
    });

    it("hold for a RuleSet with many rules on a long list", () => {
      const rules = new RuleSet({ ...safe, onError() {} });
      for (let id = 0; id < 1000; id++) rules.add(id, '$.tags[*] == "a"');
      expect(rules.match({ tags: times(150_000, () => "a") })).to.have.length(1000);
    });

    it("hold for lint", () => {
      expect(outcome(() => lint(`$${".a".repeat(1000)}`, safe))).to.eql(TOO_MUCH);
    });

    it("are the same for all, locate, update and trace, with a default variable", () => {
      const doc = { a: times(20, i => i) };
      const statement = maxSteps => compile("$.a[*] ? (@ > $x)", { engine, variables: { x: 3 }, maxSteps });
      const least = times(200, i => i).find(steps => outcome(() => statement(steps).all(doc)).value);
      expect(least).to.be.at.most(50);
      expect(locate(statement(least), doc)).to.have.length(16);
      expect(update(statement(least), doc, () => 0).a.at(-1)).to.equal(0);
      expect(trace(statement(least), doc).result).to.equal(true);
      expect(outcome(() => locate(statement(least - 1), doc))).to.eql(TOO_MUCH);
    });

    it("leave a number with a large exponent exact", () => {
      const { all } = overJson(
        compile("$.b[*] ? (@ > 1e998 || (@ > 0 && @ < 1e-998)).string()", { engine, dialect: "postgres" }),
      );
      expect(all('{"a":1e999,"b":[1e998,1.5e998,-1e999,1.0e-999]}')).to.eql([
        `15${"0".repeat(997)}`,
        `0.${"0".repeat(998)}10`,
      ]);
    });
  });
}

for (const engine of ENGINES) {
  describe(`a budget (${engine})`, () => {
    it("is charged for a date column that names a zone", () => {
      const table = jsonTable("$[*]", { at: { path: "$", returning: "timestamptz" } }, { engine, maxSteps: 1000 });
      const rows = text => outcome(() => table.all(times(100, () => text)).length);
      for (const text of ["2026-03-01 10:00", "3/1/2026 10:00 am UTC", "1 Mar 2026"])
        expect(rows(text)).to.eql({ value: 100 });
      for (const text of ["2026-03-01 10:00 No/Where", "20260301 Nowhere AD", "1 Mar 2026 10:00 No/Where"])
        expect(rows(text), text).to.eql(TOO_MUCH);
    });

    it("bounds the values that a RuleSet indexes for one rule", () => {
      const config = { variables: { list: times(60, i => i) } };
      const rules = new RuleSet({ engine, maxSteps: 100 })
        .add("once", "$.a == $list[*]", config)
        .add("twice", "$.a == $list[*] || $.b == $list[*]", config);
      expect([rules.unindexed, rules.match({ a: 1 })]).to.eql([["twice"], ["once", "twice"]]);
    });
  });
}
