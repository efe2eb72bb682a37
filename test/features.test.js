// What the features around a statement share with it: its limits, its defaults and its options.
import { createRequire } from "node:module";
import { expect } from "chai";
import { compile, jsonTable, lint, locate, remove, RuleSet, toPostgres, trace, update } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { filterRecords, overJson, readRecords } from "sqljsonpath/records";
import { cli } from "./support/cli.js";
import { collect } from "./support/collect.js";
import { onEveryEngine, thrownBy } from "./support/engines.js";
import { ENGINES, outcome } from "./support/outcome.js";

const commonJs = createRequire(import.meta.url)("../dist/cjs/index.js");
const kept = async (statement, source, options) =>
  String(Buffer.concat(await collect(filterRecords(statement, options)(source))));

const FEATURES = {
  locate,
  trace,
  remove,
  update: (statement, doc) => update(statement, doc, () => 0),
};

onEveryEngine("a feature", compile => {
  const numbers = Array.from({ length: 100 }, (_, i) => i);

  it("keeps the limits of a statement that was copied, or that another copy of the package is given", () => {
    const statement = compile("$[*] ? (@ < 0)", { maxSteps: 20 });
    for (const [name, feature] of Object.entries(FEATURES))
      expect(
        outcome(() => feature({ ...statement }, numbers)),
        name,
      ).to.eql({ error: "54000" });
    expect(thrownBy(() => commonJs.locate(statement, numbers)).code).to.equal("54000");
    expect(commonJs.locate(compile("$[*] ? (@ == $n)", { variables: { n: 2 } }), numbers)[0].pointer).to.equal("/2");
  });

  it("refuses an object that only looks like a statement, where calling it is not enough", () => {
    const { source, dialect, variables, test, all } = compile("$.a");
    const others = [
      { source, dialect, variables, test, all },
      { ...compile("$.a"), source: "$.b" },
    ];
    for (const other of others) {
      for (const feature of [...Object.values(FEATURES), statement => toPostgres(statement, "doc")])
        expect(outcome(() => feature(other, { a: 1 }))).to.eql({ error: "22023" });
    }
  });

  it("only calls a wrapper, whatever it says of itself", async () => {
    const inner = compile('$.a == "x"');
    const test = doc => doc.b === 1 || inner.test(doc);
    const lookalike = { source: inner.source, dialect: inner.dialect, engine: inner.engine, variables: [], test };
    for (const wrapper of [lookalike, { ...inner, test }, Object.create(inner, { test: { value: test } })]) {
      for (const validate of [true, false])
        expect(await kept(wrapper, ['{"a":"x"}\n{"b":1}\n{"b":2}\n'], { validate })).to.equal('{"a":"x"}\n{"b":1}\n');
      expect(overJson(wrapper).test('{"b":1}')).to.equal(true);
    }
  });

  it("follows a variable that changes while a stream is filtered", async () => {
    for (const validate of [true, false]) {
      const variables = { name: "first" };
      async function* source() {
        yield '{"a":"first"}\n{"a":"second"}\n';
        variables.name = "second";
        yield '{"a":"first"}\n{"a":"second"}\n';
      }
      const stage = filterRecords(compile("$.a == $name"), { variables, validate });
      const lines = [];
      for await (const chunk of stage(source())) lines.push(String(Buffer.from(chunk)));
      expect(lines.join("")).to.equal('{"a":"first"}\n{"a":"second"}\n');
    }
  });

  it("does not pass over a record that would raise an error", async () => {
    const codes = async (statement, options) => {
      const found = [];
      await kept(statement, ['{"a":1,"t":"2026-01-01","l":[1,2,3,4,5,6]}\n'], {
        ...options,
        onError: ({ code }) => found.push(code),
      });
      return found;
    };
    expect(await codes(compile("$.t.timestamp_tz() > $.t.date() && $.a == 2", { dialect: "postgres" }))).to.eql([
      "0A000",
    ]);
    expect(await codes(compile("$.l[*] > 9 && $.a == 2", { maxSteps: 3 }))).to.eql(["54000"]);
    expect(await codes(compile("$.a == $missing && $.a == 2"))).to.eql(["42704"]);
    expect(await codes(compile("$.t.datetime() > $.t.date() && $.a == 2"), { timeZone: "No/Where" })).to.eql(["22023"]);
  });

  it("locates through a long chain and a deep document", () => {
    const doc = Array.from({ length: 3000 }).reduce(a => ({ a }), 1);
    expect(locate(compile(`$${".a".repeat(200)}`), doc)[0].pointer).to.equal("/a".repeat(200));
    expect(locate(compile("strict $.** ? (@ == 1)"), doc).map(({ keys }) => keys.length)).to.eql([3000]);
  });

  it("gives the facts of a reason as fields", () => {
    const first = (path, doc, variables) => trace(compile(path), doc, { variables }).reasons[0];
    expect(first("$.status == 1", { Status: 1 })).to.include({ member: "status", suggestion: "Status" });
    expect(first("$.n > $least", { n: "1" }, { least: 0 })).to.include({ code: "type-mismatch", variable: "least" });
  });

  it("says where a member or an element is missing, when that is not in the document", () => {
    const said = (path, doc, variables) =>
      trace(compile(path), doc, { variables }).reasons.map(({ message }) => message);
    expect(said("$.a == $v.a", { a: 1 }, { v: {} })).to.eql([
      'There is no member "a" in an object, from the variable $v',
    ]);
    expect(said("$.a == $v[*]", { a: 1 }, { v: [] })).to.eql(["The array, from the variable $v, is empty"]);
    expect(said("$.**{1}.a", { b: { c: { a: 1 } } }).join())
      .to.include(".**{1} selects")
      .and.not.include("any depth");
    expect(said("$ ? (@.a == 1).count() == 0", { a: 1 }).join()).to.include("is false for the number 1");
    expect(said("$.l[*] ? (@ > 1).count() == 0", { l: [0, 2] })).to.have.length(1);
  });
});

for (const engine of ENGINES) {
  describe(`a RuleSet (${engine})`, () => {
    it("copies variables at every depth", () => {
      const limits = { order: { least: 5, ids: new Set([1]), since: new Date(0) } };
      const rules = new RuleSet({ engine }).add(1, "$.n > $limits.order.least", { variables: { limits } });
      limits.order.least = 100;
      limits.order.ids.add(2);
      limits.order.since.setTime(5);
      expect(rules.match({ n: 6 })).to.eql([1]);
      expect(rules.get(1).variables.limits).to.eql({ order: { least: 5, ids: new Set([1]), since: new Date(0) } });
    });

    it("keeps a large number a number when it is stored as text", () => {
      const rules = new RuleSet().add(1e18, "$.n == $n", { variables: { n: 1e18 } }).add(10n ** 18n, "$.n == 1");
      expect([...RuleSet.from(JSON.stringify(rules), { engine })]).to.eql([...rules]);
    });

    it("names the limit when a stored variable is too deep", () => {
      const deep = `${"[".repeat(50_000)}${"]".repeat(50_000)}`;
      const text = `{"version":1,"dialect":"js","rules":[{"id":1,"path":"$ == $v","variables":{"v":${deep}}}]}`;
      expect(() => RuleSet.from(text, { engine })).to.throw("more than 1000 levels deep");
    });

    it("refuses an onError that is no function at once", () => {
      expect(outcome(() => new RuleSet({ engine, onError: "error" }))).to.eql({ error: "22023" });
    });

    it("gives a subclass's own match the whole document", () => {
      class Audited extends RuleSet {
        match(doc) {
          return doc.audit ? ["audit"] : super.match(doc);
        }
      }
      expect(overJson(new Audited({ engine }).add(1, "$.a == 1")).match('{"audit":true}')).to.eql(["audit"]);
    });
  });

  describe(`the command (${engine})`, () => {
    it("judges a record alike however it is to be printed", () => {
      for (const flags of [[], ["--pretty"], ["--count"]]) {
        const run = n => cli(["--engine", engine, "--filter", '$.a == "x"', ...flags], `{"a":"x","n":${n}}\n`).status;
        expect([run("1e999"), run("1e99999"), run("1e999999")]).to.eql([0, 0, 2]);
      }
    });

    it("reports an error in the data, though a condition rules the record out", () => {
      const { status, stderr } = cli(["--engine", engine, "strict $.a ? (@.b == 2)"], '{"c":1}\n');
      expect([status, stderr.includes("no member")]).to.eql([2, true]);
    });
  });
}

describe("each function", () => {
  it("takes its hints from its own options", async () => {
    const hint = run => thrownBy(run).message;
    expect(hint(() => compile("$", { maxStep: 1 }))).to.include("maxSteps?");
    expect(hint(() => new RuleSet({ onErorr() {} }))).to.include("onError?");
    expect(hint(() => new RuleSet().add(1, "$", { varaibles: {} }))).to.include("variables?");
    expect(hint(() => jsonTable("$", { a: "$" }, { onErorr: "error" }))).to.include("onError?");
    expect(hint(() => precompile({ a: "$" }, { method: ["test"] }))).to.include("methods?");
    expect(hint(() => filterRecords(compile("$"), { validat: false }))).to.include("validate?");
    expect(hint(() => lint("$", { dialekt: "js" }))).to.include("dialect?");
    expect(await collect(readRecords(["1"], { maxStep: 1 }))).to.eql([1]);
  });
});
