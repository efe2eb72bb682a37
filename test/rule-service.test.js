// What a service needs of a RuleSet besides matching: storing it, checking a rule, and a budget for each event.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { RuleSet } from "sqljsonpath";
import { cli, scratchFolder } from "./support/cli.js";
import { thrownBy } from "./support/engines.js";
import { ENGINES } from "./support/outcome.js";

const FIXTURE = "test/fixtures/rules-v1.json";
const restarted = rules => RuleSet.from(JSON.parse(JSON.stringify(rules)));

describe("a stored RuleSet", () => {
  const file = scratchFolder();
  const text = readFileSync(FIXTURE, "utf8");

  it("gives its rules back, in order, as copies", () => {
    const rules = new RuleSet({ timeZone: "UTC" }).add("b", "$.b").add("a", "$ == $v", { variables: { v: [1], w: 2 } });
    rules.add("b", "$.c").get("a").variables.v.push(2);
    expect([...rules]).to.eql([
      ["b", { path: "$.c", variables: {}, timeZone: "UTC" }],
      ["a", { path: "$ == $v", variables: { v: [1] }, timeZone: "UTC" }],
    ]);
    expect(rules.get("c")).to.equal(undefined);
  });

  it("keeps every kind of variable and id", () => {
    const values = [
      new Date(5),
      2n ** 70n,
      new Set([new Date(0), "a"]),
      NaN,
      -Infinity,
      null,
      { $set: [1] },
      [{ a: 1n }],
    ];
    const rules = new RuleSet();
    for (const value of [...values, JSON.parse('{"__proto__":1}')]) rules.add(value, "$v", { variables: { v: value } });
    expect(restarted(rules)).to.be.instanceOf(RuleSet);
    expect([...restarted(rules)]).to.eql([...rules]);
  });

  it("of version 1 still opens, and is written the same way", () => {
    const event = { n: 0.1, id: 2n ** 53n + 1n, at: "2026-03-01 10:00:00", tag: "text" };
    for (const engine of ENGINES) expect(RuleSet.from(text, { engine }).match(event)).to.eql(["sum", 7, 8n, "limits"]);
    expect(RuleSet.from(text).toJSON()).to.eql(JSON.parse(text));
  });

  it("names the rule that cannot be stored", () => {
    const cyclic = {};
    cyclic.self = cyclic;
    for (const v of [new Map(), () => 1, cyclic]) {
      const { message } = thrownBy(() => new RuleSet().add("odd", "$v", { variables: { v } }).toJSON());
      expect(message).to.include('Rule "odd" cannot be stored');
    }
  });

  it("refuses what it did not write, a later version, and another dialect", () => {
    const stored = rule => ({ version: 1, dialect: "js", rules: [rule] });
    const codeFor = (json, options) => thrownBy(() => RuleSet.from(json, options)).code;
    const damaged = [{ $date: "soon" }, { $bigint: "1.5" }, { $map: [] }].map(id => stored({ id, path: "$" }));
    for (const json of [null, { a: "$.a" }, stored({ id: 1 }), stored(null), ...damaged])
      expect(codeFor(json)).to.equal("22023");
    expect(codeFor(stored({ id: 1, path: "$." }))).to.equal("42601");
    expect([codeFor("{"), codeFor({ version: 3 })]).to.eql(["22P02", "0A000"]);
    expect(codeFor(text, { dialect: "js" })).to.equal("22023");
  });

  it("is read by --rules, beside a file whose rules are named version and rules", () => {
    expect(cli(["--rules", FIXTURE], '{"n":0.1,"id":9007199254740993}')).to.include({ stdout: '["sum",7]\n' });
    const named = file("named.json", '{ "version": "$.a", "rules": "$.b" }');
    expect(cli(["--rules", named], '{"b":1}')).to.include({ stdout: '["rules"]\n' });
    const unbound = file("unbound.json", JSON.stringify(new RuleSet().add("a", "$.a == $x")));
    expect(cli(["--rules", unbound], "{}").stderr).to.include("The path uses $x");
    expect(cli(["--rules", unbound, "--json-var", "x=1"], '{"a":1}')).to.include({ stdout: '["a"]\n' });
  });
});

describe("checking a rule", () => {
  const codes = (rules, ...rule) => Object.values(rules.check(...rule)).map(found => found.map(({ code }) => code));

  it("finds what would fail on a live event, and adds nothing", () => {
    const rules = new RuleSet({ variables: { shared: 1 } });
    expect(codes(rules, "$.a == $shared && $.b == $b", { variables: { b: null } })).to.eql([[], []]);
    expect(codes(rules, "$.a == $x || $.b == $x || $.c == $y")).to.eql([["42704", "42704"], []]);
    expect(rules.check("$.a == $x").errors[0].span).to.eql({ start: 7, end: 9 });
    for (const config of [{ timeZone: "Mars/Base" }, { variables: "text" }, { timezone: "UTC" }])
      expect(codes(rules, "$.a == 1", config)).to.eql([["22023"], []]);
    expect(codes(rules, "$.a ==", { timeZone: "Mars/Base" })).to.eql([["42601", "22023"], []]);
    expect(codes(new RuleSet({ dialect: "postgres" }), 'exists($.datetime("YYYY§"))')).to.eql([["22007"], []]);
    expect(rules.size).to.equal(0);
  });

  it("gives the warnings for a filter", () => expect(codes(new RuleSet(), "$.paid")).to.eql([[], ["bare-member"]]));
});

for (const engine of ENGINES) {
  describe(`maxStepsPerEvent (${engine})`, () => {
    const long = { list: Array(100).fill(1) };
    function setOf(options, count = 50) {
      const stopped = [];
      const rules = new RuleSet({ engine, ...options, onError: (error, id) => stopped.push([id, error]) });
      for (let i = 0; i < count; i++) rules.add(i, "!exists($.list[*] ? (@ * 2 > 5))");
      return { rules, stopped };
    }

    it("stops the rules that come after it is spent, and reports each", () => {
      const { rules, stopped } = setOf({ maxStepsPerEvent: 2000 });
      const matched = rules.add("indexed", "$.n == 1").match({ ...long, n: 1 });
      expect(matched.pop()).to.equal("indexed");
      expect(matched.length).to.be.within(1, 20);
      expect([...matched, ...stopped.map(([id]) => id)]).to.eql([...Array(50).keys()]);
      for (const [, { code, message }] of stopped) expect([code, /PerEvent/.test(message)]).to.eql(["54000", true]);
      expect(matched).to.eql(setOf({ maxStepsPerEvent: 2000, engine: "interpreter" }).rules.match(long));
      expect(rules.match({ list: [1] })).to.have.length(50);
    });

    it("leaves maxSteps in force for each rule", () => {
      const { rules, stopped } = setOf({ maxStepsPerEvent: 10_000, maxSteps: 20 }, 2);
      expect(rules.match(long)).to.eql([]);
      expect(stopped.map(([, { reason }]) => reason)).to.eql(
        Array(2).fill("The path took more steps than maxSteps allows"),
      );
    });

    it("counts rules that take no steps of their own", () => {
      const rules = new RuleSet({ engine, maxStepsPerEvent: 30, onError() {} });
      for (let i = 0; i < 100; i++) rules.add(i, "$.n % 2 == 1");
      expect(rules.match({ n: 1 }).length).to.be.within(1, 30);
      expect(thrownBy(() => new RuleSet({ maxStepsPerEvent: "5" })).code).to.equal("22023");
    });
  });
}
