// One RuleSet for many customers: groups, variables that come with an event, traces, and rules that no longer load.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { RE2JS } from "re2js";
import { RuleSet } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { cli } from "./support/cli.js";
import { onEveryEngine, thrownBy } from "./support/engines.js";
import { runModule } from "./support/node.js";
import { ENGINES } from "./support/outcome.js";

const GREEDY = `$${"[0,0]".repeat(20)}.type() == "null"`;
const codesOf = ({ reasons }) => reasons.map(({ code }) => code);

for (const engine of ENGINES) {
  function setOf(options) {
    const errors = [];
    return { rules: new RuleSet({ engine, ...options, onError: ({ code }, id) => errors.push([id, code]) }), errors };
  }

  describe(`groups of rules (${engine})`, () => {
    it("each have a budget of their own, and so have the rules in none", () => {
      const { rules, errors } = setOf({ ...safeOptions(RE2JS), maxSteps: 1000, maxStepsPerEvent: 10_000 });
      for (let n = 0; n < 11; n++) rules.add(n, GREEDY, { group: "greedy" });
      for (const group of ["greedy", "modest", undefined]) rules.add(`${group}`, '$.type == "order"', { group });
      expect(rules.match({ type: "order" })).to.eql(["modest", "undefined"]);
      expect(errors.map(([id]) => rules.get(id).group)).to.eql(Array(12).fill("greedy"));
    });

    it("spend the same steps whether they are asked alone, with the others or by trace", () => {
      const { rules, errors } = setOf({ ...safeOptions(RE2JS), maxSteps: 2000, maxStepsPerEvent: 2000 });
      for (let n = 0; n < 20; n++) rules.add(n, `$.text like_regex "absent${n}[a-z]+x"`, { group: "a" });
      rules.add("order", '$.type == "order"', { group: "a" });
      const doc = { type: "order", text: "abs ".repeat(500) };
      expect([rules.match(doc), rules.match(doc, { group: "a" }), errors]).to.eql([["order"], ["order"], []]);
      expect(rules.trace("order", doc).result).to.equal(true);
    });

    it("are not named by a bare string, which would ask them all", () => {
      const rules = setOf().rules.add(1, "$.a", { group: "a" });
      for (const method of ["match", "some"])
        expect(thrownBy(() => rules[method]({ a: 1 }, "b")).code).to.equal("22023");
      expect([{ a: 1 }, {}].map(rules.match, rules)).to.eql([[1], []]);
    });

    it("stay whole in the stored form when they are objects", () => {
      const [{ rules }, groups] = [setOf(), [{ id: 1 }, new Date(5), new Set([1])]];
      groups.forEach((group, n) => rules.add(n, "$.a", { group }).add(n + 3, "$.a", { group }));
      const restored = RuleSet.from(JSON.stringify(rules), { engine });
      expect(groups.map((_, n) => restored.idsIn(restored.get(n).group))).to.eql([
        [0, 3],
        [1, 4],
        [2, 5],
      ]);
    });

    it("leave a pattern to a regex option that may read it in its own way", () => {
      const regex = pattern => ({ test: text => text.replaceAll("-", "").includes(pattern) });
      const rules = setOf({ regex }).rules.add("card", '$.n like_regex "1234"');
      expect([rules.match({ n: "12-34" }), rules.unindexed]).to.eql([["card"], ["card"]]);
      expect(setOf(safeOptions(RE2JS)).rules.add("card", '$.n like_regex "1234"').unindexed).to.eql([]);
    });

    it("can be asked alone, whether small or large, and no other rule then runs", () => {
      for (const size of [3, 200]) {
        const { rules, errors } = setOf();
        for (let n = 0; n < 2 * size; n++) rules.add(n, `$.n >= ${n}`, { group: n % 2 });
        rules.add("unbound", "$.n == $absent", { group: 0 });
        expect([rules.match({ n: 3 }, { group: 1 }), errors]).to.eql([[1, 3], []]);
        expect([1, 2].map(group => rules.some({ n: 1 }, { group }))).to.eql([true, false]);
        expect(overJson(rules).match('{"n":3}', { group: 0 })).to.eql([0, 2]);
      }
    });

    it("can be listed, counted and deleted, and follow a rule that is replaced", () => {
      const { rules } = setOf();
      rules.add("a", "$.a", { group: "x" }).add("b", "$.a", { group: null }).add("c", "$.a", { group: null });
      rules.add("a", "$.a", { group: null }).add("d", "$.a");
      expect([rules.idsIn(null), rules.countIn(null), rules.idsIn("x"), rules.countIn("x")]).to.eql([
        ["a", "b", "c"],
        3,
        [],
        0,
      ]);
      expect([rules.deleteGroup(null), rules.deleteGroup(null), rules.match({ a: 1 })]).to.eql([3, 0, ["d"]]);
    });

    it("refuse a slip in the name of the option, which would give every group's matches", () => {
      const { rules } = setOf();
      expect(thrownBy(() => rules.match({}, { grup: 1 })).message).to.include("Did you mean group?");
      expect(thrownBy(() => rules.add(1, "$", { grup: 1 })).message).to.include("Did you mean group?");
      expect(["{}"].map(overJson(rules.add(1, "$")).match)).to.eql([[1]]);
    });
  });

  describe(`the variables of an event (${engine})`, () => {
    it("fill in those that a rule lacks, and no others", () => {
      const { rules, errors } = setOf();
      rules.add("late", "$.due < $now && $.n > $n", { variables: { n: 1 } });
      const doc = { due: 5, n: 2 };
      expect([6, 5].map(now => rules.match(doc, { variables: { now, n: 9 } }))).to.eql([["late"], []]);
      expect([rules.some(doc, { variables: { now: 6 } }), errors]).to.eql([true, []]);
      expect([rules.match({ due: 5, n: 0 }), errors]).to.eql([[], [["late", "42704"]]]);
      expect(thrownBy(() => rules.match(doc, { variables: "now" })).code).to.equal("22023");
    });

    it("leave the rule's other conditions to the index", () => {
      const { rules, errors } = setOf({ maxStepsPerEvent: 20 });
      for (let n = 0; n < 100; n++) rules.add(n, `$.due < $now && $.customer == ${n}`);
      expect([rules.match({ due: 1, customer: 70 }, { variables: { now: 2 } }), errors, rules.unindexed]).to.eql([
        [70],
        [],
        [],
      ]);
    });

    it("are adapted", () => {
      const { rules } = setOf({ adapt: true });
      expect(rules.add(1, "$.a == $user.id").match({ a: 7 }, { variables: { user: new Map([["id", 7]]) } })).to.eql([
        1,
      ]);
    });

    it("can be named to check", () => {
      const { rules } = setOf();
      const reasons = config => rules.check("$now > $then", config).errors.map(({ reason }) => reason);
      expect(reasons({ eventVariables: ["now"], group: 1 })).to.eql(["No value was given for the variable $then"]);
      expect(reasons({ eventVariables: "now" })[0]).to.include("an array of names");
    });
  });

  describe(`the trace of a rule (${engine})`, () => {
    it("has the rule's variables and zone, and those of the event", () => {
      const { rules, errors } = setOf();
      rules.add(1, "$.at.datetime() < $now && $.n > $n", { variables: { n: 5 }, timeZone: "+02:00" });
      const [doc, variables] = [{ at: "2026-03-01T01:00:00", n: 2 }, { now: new Date("2026-03-01") }];
      const { result, reasons } = rules.trace(1, doc, { variables });
      expect([result, reasons.map(({ pointer, variable }) => [pointer, variable])]).to.eql([false, [["/n", "n"]]]);
      expect(rules.trace(1, { ...doc, n: 6 }, { variables })).to.eql({ result: true, reasons: [] });
      expect(rules.trace(1, doc, { variables, values: false }).reasons[0]).not.to.have.property("value");
      expect(String(rules.trace(1, doc))).to.include("$now");
      expect([errors, thrownBy(() => rules.trace(2, doc)).code]).to.eql([[], "22023"]);
    });

    it("says that it ran out of steps, or that the rules before it did", () => {
      const { rules } = setOf({ maxSteps: 100, maxStepsPerEvent: 150 });
      for (const id of [1, 2]) rules.add(id, GREEDY);
      rules.add(3, "$.a == 1").add(4, "$.a == 1", { group: "other" });
      const traces = [1, 3, 4].map(id => rules.trace(id, { a: 1 }));
      expect(traces.map(codesOf)).to.eql([["limit"], ["limit"], []]);
      expect(traces.map(one => /maxSteps\w*/.exec(one)?.[0])).to.eql(["maxSteps", "maxStepsPerEvent", undefined]);
    });

    it("can be had from text, with the members that the rule does not read", () => {
      const { rules } = setOf();
      const { reasons } = overJson(rules.add(1, "$.total > 1")).trace(1, Buffer.from('{"totl":2}'));
      expect(reasons[0]).to.include({ code: "missing-member", suggestion: "totl" });
    });
  });
}

onEveryEngine("overJson", compile => {
  it("traces a statement", () => {
    const { trace } = overJson(compile("$.total > $min"));
    expect(codesOf(trace('{"total":2}', { variables: { min: 5 } }))).to.eql(["comparison-false"]);
    expect(trace('{"totl":2}', { variables: { min: 5 } }).reasons[0]).to.include({ suggestion: "totl" });
  });
});

describe("a stored RuleSet with groups", () => {
  const FIXTURE = "test/fixtures/rules-v2.json";
  const text = readFileSync(FIXTURE, "utf8");

  it("of version 2 opens, and is written the same way", () => {
    const rules = RuleSet.from(text);
    expect([...rules].map(([, { group }]) => group)).to.eql(["acme", 7n, null, undefined]);
    expect([rules.match({ total: 200 }, { group: 7n }), rules.toJSON()]).to.eql([["any"], JSON.parse(text)]);
    expect(cli(["--rules", FIXTURE], '{"total":200}').stdout).to.equal('["large","any",3]\n');
  });

  it("loads the other rules when told what to do with one that does not load", () => {
    const rules = [{ id: { $bigint: "1" }, path: "$." }, { id: 2, path: "$.a" }, null, { id: 4, path: "$.a.b.c.d" }];
    const [stored, errors] = [{ version: 2, dialect: "js", rules }, []];
    const loaded = RuleSet.from(stored, { maxPathLength: 5, onLoadError: ({ code }, id) => errors.push([id, code]) });
    expect([loaded.match({ a: 1 }), errors]).to.eql([
      [2],
      [
        [1n, "42601"],
        [undefined, "22023"],
        [4, "54000"],
      ],
    ]);
    expect(thrownBy(() => RuleSet.from(stored)).code).to.equal("42601");
    expect(thrownBy(() => RuleSet.from("{", { onLoadError() {} })).code).to.equal("22P02");
  });
});

describe("rules that all run on every event", () => {
  it("are parsed when they are added, and get generated code a few at a time", () => {
    const code = `import { RuleSet } from "sqljsonpath";
      let [generated, most, matchers] = [0, 0, 0];
      globalThis.Function = new Proxy(Function, { construct: (target, args) => (generated++, new target(...args)) });
      const rules = new RuleSet({ regex: pattern => (matchers++, new RegExp(pattern)) });
      for (let i = 0; i < 100; i++) rules.add(i, '$.a like_regex "." && $.n % 100 == ' + i);
      const added = matchers;
      rules.match({ a: "a", n: 1 });
      const atFirst = matchers - added;
      for (let n = 0; n < 1200; n++) {
        const before = generated;
        rules.match({ a: "a", n });
        most = Math.max(most, generated - before);
      }
      console.log(JSON.stringify([atFirst, most < 10, generated]));`;
    expect(runModule(code)).to.eql([0, true, 100]);
  });
});
