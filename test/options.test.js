import { expect } from "chai";
import { compile as compileNow, lint, RuleSet } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { filterRecords, overJson } from "sqljsonpath/records";
import { onEveryEngine, thrownBy } from "./support/engines.js";

const ORDERS = [
  { total: 5, tag: "a" },
  { total: 50, tag: "b" },
  { total: 500, tag: "c" },
];
const PATH = "$.total > $least && $.tag == $tags[*]";
const variables = { least: 10, tags: new Set(["a", "b"]) };

onEveryEngine("variables and a zone that are given when compiling", compile => {
  it("let a method be an array's callback", () => {
    expect(ORDERS.filter(compile(PATH, { variables }).test)).to.eql([ORDERS[1]]);
  });

  it("yield to the call's, name by name", () => {
    const { test } = compile(PATH, { variables });
    expect(ORDERS.filter(order => test(order, { variables: { least: 0 } }))).to.eql(ORDERS.slice(0, 2));
    expect(ORDERS.filter(order => test(order, { silent: true }))).to.eql([ORDERS[1]]);
    expect(thrownBy(() => compile("$a + $b", { variables: { a: 1 } }).all(null)).code).to.equal("42704");
  });

  it("keep the types of their values", () => {
    const values = { date: new Date(0), big: 2n ** 70n, list: [1, { a: null }], none: null, text: '"); x("', zero: -0 };
    for (const [name, value] of Object.entries(values)) {
      expect(compile(`$${name}`, { variables: values }).all(null), name).to.eql([value]);
    }
  });

  it("give dates their zone", () => {
    const { first } = compile("$.timestamp_tz().string()", { timeZone: "Asia/Tokyo" });
    expect(first("2026-03-01 10:00:00")).to.equal("2026-03-01T10:00:00+09:00");
    expect(first("2026-03-01 10:00:00", { timeZone: "UTC" })).to.equal("2026-03-01T10:00:00+00:00");
  });

  it("are checked at once", () => {
    for (const options of [{ variables: 1 }, { timeZone: "Asia/Tokio" }])
      expect(thrownBy(() => compile("$", options)).code).to.equal("22023");
  });

  it("hold over JSON text", async () => {
    const statement = compile(PATH, { variables });
    const lines = ORDERS.map(order => `${JSON.stringify(order)}\n`);
    expect(lines.filter(line => overJson(statement).test(line))).to.eql([lines[1]]);
    const kept = [];
    for await (const chunk of filterRecords(statement)([lines.join("")])) kept.push(chunk);
    expect(Buffer.concat(kept).toString()).to.equal(lines[1]);
  });
});

describe("options", () => {
  it("give a RuleSet's rules their variables", () => {
    const rules = new RuleSet({ variables }).add("usual", PATH).add("all", PATH, { variables: { least: 0 } });
    expect(ORDERS.map(order => rules.match(order))).to.eql([["all"], ["usual", "all"], []]);
  });

  it("are refused when their name is a near miss", () => {
    const takers = [
      options => compileNow("$", options),
      options => lint("$", options),
      options => precompile({ a: "$" }, options),
      options => new RuleSet(options),
      options => new RuleSet().add(1, "$", options),
    ];
    for (const take of takers) {
      for (const [slip, name] of Object.entries({ maxStep: "maxSteps", timezone: "timeZone", dialet: "dialect" })) {
        const error = thrownBy(() => take({ [slip]: 1 }));
        expect(error.code).to.equal("22023");
        expect(error.message).to.include(`Did you mean ${name}?`);
      }
      expect(() => take({ label: "mine" })).to.not.throw();
    }
  });
});
