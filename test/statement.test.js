import { expect } from "chai";
import { compile as compileAuto, SqlJsonPathError, SqlJsonPathEvaluationError } from "sqljsonpath";
import { onEveryEngine, thrownBy } from "./support/engines.js";

onEveryEngine("a statement", compile => {
  it("tells no match from null", () => {
    const statement = compile("$.a");
    expect([statement.first({}), statement.first({ a: null })]).to.eql([undefined, null]);
    expect([statement.exists({}), statement.exists({ a: null })]).to.eql([false, true]);
  });

  it("matches one boolean or null, and nothing else", () => {
    expect([{ a: 2 }, { a: 0 }, { a: "x" }].map(compile("$.a > 1").match)).to.eql([true, false, null]);
    expect(compile("$.a").match({ a: true })).to.equal(true);
    expect(thrownBy(() => compile("$.a").match({ a: 1 })).code).to.equal("22038");
    expect(compile("$.a").match({}, { silent: true })).to.equal(null);
  });

  it("tests a predicate by its truth, and any other path by its items", () => {
    expect([{ a: 2 }, { a: 0 }, { a: "x" }].map(compile("$.a > 1").test)).to.eql([true, false, false]);
    expect([{ a: false }, {}].map(compile("strict $.a").test)).to.eql([true, false]);
    expect(compile("$.a > 1").exists({ a: 0 })).to.equal(true);
  });

  it("raises a fault that comes after the first item, except in a lax exists", () => {
    expect(thrownBy(() => compile("$.abs()").first([1, "a"])).code).to.equal("22036");
    expect(thrownBy(() => compile("strict $[*].abs()").exists([1, "a"])).code).to.equal("22036");
    expect(compile("$.abs()").exists([1, "a"])).to.equal(true);
  });

  it("raises a missing variable that only a later item reaches", () => {
    const filter = "[*] ? (@ == 1 || @ == $x)";
    const calls = [compile(`$${filter}`).first, compile(`strict $${filter}`).exists, compile(`$${filter} == 1`).match];
    for (const call of calls) expect(thrownBy(() => call([1, 2])).code).to.equal("42704");
  });

  it("keeps the items before a fault when silent", () => {
    const [statement, doc] = [compile("strict $[*].a"), [{ a: 1 }, {}, { a: 3 }]];
    expect(statement.all(doc, { silent: true })).to.eql([1]);
    expect(statement.first(doc, { silent: true })).to.equal(1);
    expect(statement.exists(doc, { silent: true })).to.equal(false);
  });

  it("gives defaults, falsy ones too", () => {
    const [statement, bad] = [compile("strict $[*].a"), [{ a: 1 }, {}]];
    for (const value of [0, null, false, ""]) {
      const [empty, error] = [{ defaultOnEmpty: value }, { defaultOnError: value }];
      expect([statement.all([], empty), statement.all(bad, error)]).to.eql([[value], [value]]);
      for (const method of ["first", "match"]) {
        expect([statement[method]([], empty), statement[method](bad, error)]).to.eql([value, value]);
      }
      expect([statement.exists(bad, error), statement.test(bad, error), compile("strict $.a").test({}, error)]).to.eql([
        value,
        value,
        value,
      ]);
    }
    expect([statement.exists([], { defaultOnEmpty: 1 }), statement.test([], { defaultOnEmpty: 1 })]).to.eql([
      false,
      false,
    ]);
  });

  it("is re-entrant", () => {
    const statement = compile("$.items[*] ? (@ > $.limit)");
    const doc = {
      limit: 1,
      get items() {
        return statement.all({ limit: 5, items: [2, 6, 7] }).concat(2, 1);
      },
    };
    expect(statement.all(doc)).to.eql([6, 7, 2]);
  });

  it("keeps nothing from one call to the next, even one that threw", () => {
    const statement = compile("$.items[*] ? (@ > $.limit).abs()");
    expect(statement.all({ limit: 1, items: [2] })).to.eql([2]);
    thrownBy(() => statement.all({ limit: "a", items: ["b"] }));
    expect(statement.all({ limit: 3, items: [2, 4] })).to.eql([4]);
  });

  it("states its facts", () => {
    const statement = compile("strict $.a ? (@ > $min && @ < $max + $min)", { dialect: "postgres" });
    expect(statement).to.include({
      source: "strict $.a ? (@ > $min && @ < $max + $min)",
      mode: "strict",
      dialect: "postgres",
    });
    expect(statement.variables).to.eql(["min", "max"]);
    expect(statement.ast).to.include({ lax: false, predicate: false });
    expect(String(statement)).to.equal('strict $."a"?(@ > $"min" && @ < $"max" + $"min")');
  });

  it("throws errors with a code, a span and a caret", () => {
    const error = thrownBy(() => compile("strict $.a\n  .name").all({ a: {} }));
    expect(error).to.be.instanceOf(SqlJsonPathEvaluationError).and.instanceOf(SqlJsonPathError);
    expect(error).to.deep.include({ code: "2203A", span: { start: 13, end: 18 } });
    expect(error.message).to.equal("The object has no member .name\n    .name\n    ^^^^^");
  });
});

describe("compile", () => {
  it("generates code unless told otherwise, and shows it", () => {
    expect(compileAuto("$.a").engine).to.equal("codegen");
    expect(compileAuto("$.a").fnSource).to.include('doc["a"]').and.equal(compileAuto("$.a").fnSource);
    expect(compileAuto("$.a", { engine: "interpreter" })).to.include({ engine: "interpreter", fnSource: undefined });
  });

  it("gives statements that work when frozen", () => {
    expect(Object.freeze(compileAuto("$.a")).first({ a: 1 })).to.equal(1);
  });

  it("names a bad option", () => {
    for (const options of [{ dialect: "mysql" }, { engine: "jit" }, { maxSteps: -1 }, { regex: /a/ }]) {
      expect(() => compileAuto("$", options)).to.throw(SqlJsonPathError, Object.keys(options)[0]);
    }
  });
});
