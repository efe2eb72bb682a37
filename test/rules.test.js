import { expect } from "chai";
import fc from "fast-check";
import { compile, RuleSet } from "sqljsonpath";
import { documentOf, joined, jsPath, path, pick, text, variablesOf, weighted } from "./support/arbitraries.js";
import { runModule } from "./support/node.js";
import { DIALECTS, ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const VALUES = [0, 1, 1, 2, 2.5, 3, -1, 2 ** 53, 1e300, "a", "ab", "b", "", true, null];
const value = weighted({}, [8, pick(...VALUES)], [1, pick(2n, 2n ** 53n + 1n, NaN, Infinity, undefined, new Date(0))]);
const document = fc.oneof(
  documentOf(value),
  fc.record({ a: value, b: value }),
  fc.record({ a: fc.array(value, { maxLength: 3 }) }),
);
const literal = pick(...VALUES.map(one => JSON.stringify(one)), "9007199254740993", "2.50", "$n", "$s", "$v", "$v[*]");
const field = pick(".a", ".a", ".a", ".b", ".b", ".a.b", ".a[*]", ".a[0]", "", ".*", ".a.size()");

function conditionOn(start) {
  const test = fc.oneof(
    text`${start}${field} ${pick("==", "==", "!=", "<", "<=", ">", ">=")} ${literal}`,
    text`${start}.a ${pick(">", ">=")} ${literal} && ${start}.a ${pick("<", "<=")} ${literal}`,
    text`${start}${field} starts with ${pick('"a"', '""', '"ab"', "$s", "$v")}`,
    text`exists(${start}${field} ? (@ ${pick("==", ">")} ${literal})${pick("", ".a")})`,
  );
  const term = weighted(
    {},
    [6, test],
    [2, text`(${joined(test, 2, 3, " || ")})`],
    [1, text`!(${test})`],
    [1, text`(${test}) is unknown`],
  );
  return joined(term, 1, 2, " && ");
}

const indexable = text`${pick("", "", "strict ")}${fc.oneof(
  conditionOn(pick("$")),
  text`$${pick("", "", ".a", "[*]")} ? (${conditionOn(pick("@", "@", "@", "$"))})${pick("", "", ".b")}`,
)}`;

for (const engine of ENGINES) {
  describe(`RuleSet (${engine})`, () => {
    for (const dialect of DIALECTS) {
      it(`matches what testing each rule in turn does, through additions and deletions (${dialect})`, () => {
        const rule = weighted({}, [6, indexable], [1, dialect === "js" ? jsPath : path], [1, pick(undefined)]);
        const change = fc.tuple(fc.nat(12), rule, variablesOf(document, value));
        const property = fc.property(
          fc.array(change, { minLength: 10, maxLength: 25 }),
          fc.array(document, { minLength: 12, maxLength: 12 }),
          (changes, docs) => {
            const rules = new RuleSet({ engine, dialect, onError() {} });
            const model = new Map();
            for (const [id, path, variables] of changes) {
              if (path === undefined) expect(rules.delete(id)).to.equal(model.delete(id));
              else {
                rules.add(id, path, { variables });
                model.set(id, { test: compile(path, { engine, dialect }).test, variables });
              }
            }
            for (const doc of docs) {
              const expected = [...model].filter(
                ([, { test, variables }]) => outcome(() => test(doc, { variables })).value,
              );
              expect(rules.match(doc)).to.eql(expected.map(([id]) => id));
              expect(rules.some(doc)).to.equal(expected.length > 0);
            }
          },
        );
        fc.assert(property, slowRuns(100));
      });
    }

    it("replaces a rule in its place, and is unchanged by a failed add", () => {
      const rules = new RuleSet({ engine }).add("a", "$.n == 1").add("b", "$.n > 0").add("a", "$.n == 2");
      expect(() => rules.add("a", "$.n ==")).to.throw();
      expect([rules.match({ n: 2 }), rules.size, rules.has("a"), rules.has("c")]).to.eql([["a", "b"], 2, true, false]);
    });

    it("says which rules it cannot index", () => {
      const rules = new RuleSet({ engine })
        .add(1, '$.a == 1 || $.b starts with "x"')
        .add(2, "$.a % 2 == 1")
        .add(3, "$.**.a == 1");
      expect(rules.unindexed).to.eql([2, 3]);
    });

    it("matches under maxSteps only what stays within it", () => {
      const maxSteps = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(1000));
      const docs = fc.array(document, { minLength: 12, maxLength: 12 });
      const property = fc.property(
        indexable,
        variablesOf(document, value),
        maxSteps,
        docs,
        (rule, variables, maxSteps, docs) => {
          const rules = new RuleSet({ engine, maxSteps, onError() {} }).add(1, rule, { variables });
          const { test } = compile(rule, { engine, maxSteps, variables });
          for (const doc of docs) expect(rules.some(doc)).to.equal(outcome(() => test(doc)).value === true);
        },
      );
      fc.assert(property, slowRuns(2000));
    });

    it("does not run a simple rule that the index has proved, even under maxSteps", () => {
      let reads = 0;
      const doc = {
        type: "order",
        get total() {
          return ++reads;
        },
      };
      const rules = new RuleSet({ engine, maxSteps: 1000 }).add(1, '$.type == "order" && $.total >= 1');
      expect([rules.match(doc), reads]).to.eql([[1], 1]);
    });

    it("reports one rule's error or spent budget, and still gives the other matches", () => {
      const errors = [];
      const rules = new RuleSet({ engine, maxSteps: 50, onError: (error, id) => errors.push([id, error.code]) });
      rules.add("unbound", "$.n == $n").add("greedy", "$.**.**.** == 0").add("fine", "$.n == 1");
      expect(rules.match({ n: 1, list: [[[[1, 2, 3]]]] })).to.eql(["fine"]);
      expect(errors).to.eql([
        ["unbound", "42704"],
        ["greedy", "54000"],
      ]);
    });

    it("puts a getter's exception down to the rules that read it", () => {
      const failed = [];
      const rules = new RuleSet({ engine, onError: (_, id) => failed.push(id) })
        .add("a", "$.a == 1")
        .add("b", "$.b == 1");
      const doc = Object.defineProperty({ b: 1 }, "a", { get: () => expect.fail() });
      expect([rules.match(doc), failed]).to.eql([["b"], ["a"]]);
    });

    it("keeps the variables that a rule was added with", () => {
      const variables = { ids: [1] };
      const rules = new RuleSet({ engine }).add("r", "$.id == $ids[*]", { variables });
      variables.ids[0] = 2;
      expect([rules.match({ id: [1] }), rules.match({ id: [2] })]).to.eql([["r"], []]);
    });

    it("reads a field once, and runs only the rules that their selective condition lets through", () => {
      const rules = new RuleSet({ engine });
      for (let i = 0; i < 500; i++)
        rules.add(i, `$ ? (@.type == "order" && @.note.lower() == "x" && @.customer == ${i})`);
      const reads = { type: 0, note: 0 };
      const doc = { customer: 7 };
      Object.defineProperty(doc, "note", { get: () => ++reads.note && "x", enumerable: true });
      Object.defineProperty(doc, "type", { get: () => ++reads.type && "order", enumerable: true });
      rules.match(doc);
      // Once for the index, and once by the one rule that is run.
      expect(reads).to.eql({ type: 2, note: 1 });
    });

    it("finds the rules that are left after deleting from thousands with shared and distinct limits", () => {
      const rules = new RuleSet({ engine });
      const limitOf = id => (id % 2 ? 500 : (id * 37) % 1000);
      const ids = Array.from({ length: 3000 }, (_, id) => id);
      const isKept = id => id % 3 === 0 && (id < 1000 || id > 2500);
      for (const id of ids) rules.add(id, `$.n > ${limitOf(id)}`);
      for (const id of ids) if (!isKept(id)) rules.delete(id);
      for (const n of [0, 250, 500, 501, 1000]) {
        expect(rules.match({ n })).to.eql(ids.filter(id => isKept(id) && n > limitOf(id)));
      }
    });

    it("finds fields among many, and ends on a cyclic array", () => {
      const rules = new RuleSet({ engine });
      for (let i = 0; i < 100; i++) rules.add(i, `$.k${i} == 1`);
      const cycle = [1];
      cycle.push(cycle);
      expect(rules.match({ k70: cycle, k3: 1, k4: 2 })).to.eql([3, 70]);
    });
  });
}

describe("RuleSet under the auto engine", () => {
  it("generates code only for a rule that has run often", () => {
    const code = `import { RuleSet } from "sqljsonpath";
      let generated = 0;
      globalThis.Function = new Proxy(Function, { construct: (target, args) => (generated++, new target(...args)) });
      const rules = new RuleSet();
      for (let i = 0; i < 50; i++) rules.add(i, "$.n == " + i + " && $.n != -1");
      for (let n = 0; n < 50; n++) rules.match({ n });
      const cold = generated;
      let matches = 0;
      for (let i = 0; i < 3000; i++) matches += rules.match({ n: 7 }).length;
      console.log(JSON.stringify([cold, generated, matches]));`;
    expect(runModule(code)).to.eql([0, 1, 3000]);
  });
});
