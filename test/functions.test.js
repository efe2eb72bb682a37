import { expect } from "chai";
import fc from "fast-check";
import { compile, jsonTable, lint, locate, remove, RuleSet, toPostgres, trace } from "sqljsonpath";
import { parse, print } from "sqljsonpath/ast";
import { complete } from "sqljsonpath/editor";
import { precompile } from "sqljsonpath/precompile";
import { overJson } from "sqljsonpath/records";
import { document, JS_METHODS, pathOf, variables } from "./support/arbitraries.js";
import { thrownBy } from "./support/engines.js";
import { DIALECTS, ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const functions = {
  has: (text, part) => text.includes(part),
  args: (...all) => all,
  get: (object, name) => object[name],
  later: async () => Promise.reject(new Error("late")),
};

for (const engine of ENGINES) {
  describe(`functions of one's own (${engine})`, () => {
    const options = { engine, functions };
    const all = (path, doc, config, more) => compile(path, { ...options, ...more }).all(doc, config);

    it("get the item, and then literals and variables as JavaScript's values", () => {
      for (const dialect of DIALECTS) {
        const config = { variables: { v: [1] } };
        expect(all('$.args("a", -1.50, true, null, $v, 12345678901234567891)', 7, config, { dialect })).to.eql([
          [7, "a", -1.5, true, null, [1], 12345678901234567891n],
        ]);
        expect(all("$ ? (@.has($p) == true)", ["ab", "c"], undefined, { dialect, variables: { p: "b" } })).to.eql([
          "ab",
        ]);
      }
      expect(thrownBy(() => all("$.has($p)", "a")).code).to.equal("42704");
    });

    it("give no item for undefined, and any other value goes on", () => {
      expect(all('$.get("a").b', [{ a: [{ b: 1 }] }, {}, { a: { b: null } }])).to.eql([1, null]);
    });

    it("make an exception an error in the data", () => {
      const { code, message, span } = thrownBy(() => all('$.has("a")', 1));
      expect([code, message.includes("includes is not a function"), span]).to.eql([
        "38000",
        true,
        { start: 1, end: 10 },
      ]);
      expect([all('$ ? (@.has("a") == true)', [1, "a"]), all('$.has("a")', 1, { silent: true })]).to.eql([["a"], []]);
      expect([thrownBy(() => all("$.later()", 1)).code, thrownBy(() => all('$.get("valueOf")', {})).code]).to.eql([
        "38000",
        "38000",
      ]);
    });

    it("cost steps", () => {
      expect(all("$[*].args()", Array(5).fill(0), undefined, { maxSteps: 100 })).to.have.length(5);
      expect(thrownBy(() => all("$[*].args()", Array(10).fill(0), undefined, { maxSteps: 100 })).code).to.equal(
        "54000",
      );
    });

    it("work in rules, tables, traces, changes and on text", () => {
      const path = '$.u.get("name").has("d") == true';
      const [doc, statement] = [{ u: { name: "ada" } }, compile(path, options)];
      const rules = RuleSet.from(JSON.stringify(new RuleSet(options).add(1, path)), options);
      expect([rules.match(doc), rules.check(path).errors, overJson(rules).match(JSON.stringify(doc))]).to.eql([
        [1],
        [],
        [1],
      ]);
      expect(overJson(statement, { wasm: true }).test(JSON.stringify(doc))).to.equal(true);
      expect(jsonTable("$.u", { name: '$.get("name")' }, options).all(doc)).to.eql([{ name: "ada" }]);
      expect(trace(statement, { u: { name: 1 } }).reasons.map(({ code }) => code)).to.eql(["error"]);
      expect(locate(compile('$.get("u")', options), doc)[0].pointer).to.equal(undefined);
      expect(remove(compile('$.u.* ? (@.has("d") == true)', options), doc)).to.eql({ u: {} });
      expect(compile(statement.ast, options).test(doc)).to.equal(true);
    });
  });
}

describe("the functions option", () => {
  it("counts only its own names, and replaces no method", () => {
    for (const name of ["toString", "constructor", "inherited", "HAS"])
      expect(
        thrownBy(() => compile(`$.${name}()`, { functions: { __proto__: { inherited() {} }, has() {} } })).code,
      ).to.equal("42601");
    expect(thrownBy(() => compile("$.hass()", { functions })).message).to.include("Did you mean .has()?");
    for (const wrong of [{ size() {} }, { Lower() {} }, { startsWith() {} }, { "a b"() {} }, { a: 1 }, () => {}])
      expect(thrownBy(() => compile("$", { functions: wrong })).code).to.equal("22023");
    expect(thrownBy(() => compile("$.has($.a)", { functions })).code).to.equal("42601");
  });

  it("is known to the tree, lint and completion", () => {
    expect(print(parse("$.args(1.0, $v, null)", { functions }), { functions })).to.equal('$.args(1.0,$"v",null)');
    expect(lint('$.a.get("b").c > 1', { functions, schema: { properties: { a: { type: "string" } } } })).to.eql([]);
    expect(complete("$.a.ha", 6, { functions }).options.map(({ label }) => label)).to.eql(["has()"]);
  });

  it("is refused where it cannot work", () => {
    expect(thrownBy(() => precompile({ a: '$.has("a")' }, { functions })).message).to.include("functions option");
    const statement = compile('$.has("a") == true', { functions, dialect: "postgres" });
    expect(thrownBy(() => toPostgres(statement, "doc")).message).to.include(".has() is one of your functions");
  });

  it("gives the same on both engines, and on text", () => {
    const paths = pathOf([
      ...JS_METHODS.slice(-12),
      "keyvalue()",
      ...Array(4).fill(['has("a")', "args($v)", 'get("a")']).flat(),
    ]);
    const property = fc.property(
      paths,
      document,
      variables,
      fc.option(fc.nat(200), { nil: undefined }),
      (path, value, variables, maxSteps) => {
        const text = JSON.stringify(value);
        const [generated, interpreted] = ENGINES.map(engine => compile(path, { engine, functions, maxSteps }));
        for (const method of ["all", "test"]) {
          const expected = outcome(() => interpreted[method](JSON.parse(text), { variables }));
          expect(outcome(() => generated[method](JSON.parse(text), { variables }))).to.eql(expected);
          expect(outcome(() => overJson(generated, { numbers: "double" })[method](text, { variables }))).to.eql(
            expected,
          );
        }
      },
    );
    fc.assert(property, slowRuns(2000));
  });
});
