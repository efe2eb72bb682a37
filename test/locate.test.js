import { expect } from "chai";
import fc from "fast-check";
import { compile, locate, remove, update } from "sqljsonpath";
import { document, jsPath, path, variables } from "./support/arbitraries.js";
import { frozen, onEveryChanger } from "./support/changes.js";
import { COMPILERS, thrownBy } from "./support/engines.js";
import { oddConfig, oddDocument, oddPathOf } from "./support/oddities.js";
import { outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const nested = (depth, leaf) => Array.from({ length: depth }).reduce(inner => ({ a: inner }), leaf);

/** RFC 6901, section 4. */
const keysIn = pointer =>
  pointer
    .split("/")
    .slice(1)
    .map(key => key.replaceAll("~1", "/").replaceAll("~0", "~"));
const valueAt = (doc, keys) => keys.reduce((value, key) => value[key], doc) ?? null;

onEveryChanger("locate", compile => {
  const pointers = (text, doc, config) => locate(compile(text), doc, config).map(({ pointer }) => pointer);

  it("gives each item with its pointer and keys", () => {
    expect(locate(compile("$.*.*"), { "a/b": [{ "m~n": 1 }], "": { 0: 2 } })).to.eql([
      { value: 1, pointer: "/a~1b/0/m~0n", keys: ["a/b", 0, "m~n"] },
      { value: 2, pointer: "//0", keys: ["", "0"] },
    ]);
    expect(locate(compile("$"), 7)).to.eql([{ value: 7, pointer: "", keys: [] }]);
  });

  it("follows subscripts, lax wrapping and levels", () => {
    expect(pointers("$[last, 0 to 1, $[0]]", [1, 1, 1])).to.eql(["/2", "/0", "/1", "/1"]);
    expect(pointers("$.a[0][*][last]", { a: 1 })).to.eql(["/a"]);
    expect(pointers("$.**{2}", { a: [1, { b: 2 }], c: { d: 3 } })).to.eql(["/a/0", "/a/1", "/c/d"]);
    expect(pointers("$.**{1}.**{last}", { a: [1, { b: 2 }], c: { d: 3 } })).to.eql(["/a/0", "/a/1/b", "/c/d"]);
  });

  it("has no location for what is computed, a variable or a default", () => {
    const config = { variables: { v: { a: [1] } }, defaultOnEmpty: 0 };
    for (const text of [
      "$.a.abs()",
      "+$.a",
      "$.a + 0",
      "$v.a[0]",
      "$.a == 1",
      "$.b",
      "$.keyvalue()",
      "$.keyvalue().key",
    ])
      expect(locate(compile(text), { a: 1 }, config)[0], text).to.include({ pointer: undefined, keys: undefined });
  });

  it("gives a pair's value the location of its member", () => {
    expect(pointers('$.keyvalue() ? (@.key != "a").value.c', { a: { c: 1 }, b: { c: 2 } })).to.eql(["/b/c"]);
    expect(pointers("$.keyvalue().*", { value: 1 })).to.eql([undefined, undefined, "/value"]);
  });

  it("reaches any depth", () => {
    const found = locate(compile("$.**"), nested(9000, [5, { b: 6 }]));
    expect(found.at(-1)).to.eql({
      value: 6,
      pointer: `${"/a".repeat(9000)}/1/b`,
      keys: [...Array(9000).fill("a"), 1, "b"],
    });
  });

  it("follows the options that the statement was compiled with", () => {
    const doc = { a: [1, 2, 3] };
    expect(locate(compile("$.a[$i]", { variables: { i: 1 } }), doc)[0].pointer).to.equal("/a/1");
    expect(locate(compile("$.a[$i]", { variables: { i: 1 } }), doc, { variables: { i: 2 } })[0].pointer).to.equal(
      "/a/2",
    );
    expect(thrownBy(() => locate(compile("$.**", { maxSteps: 3 }), doc)).code).to.equal("54000");
    expect(locate(compile("$.a[1]", { adapt: true }), new Map([["a", new Set([0, new Map([["b", 1]])])]]))).to.eql([
      { value: { b: 1 }, pointer: "/a/1", keys: ["a", 1] },
    ]);
  });

  it("refuses a path's text in the place of a statement", () => {
    expect(thrownBy(() => locate("$.a", {})).message).to.include("compile(path)");
  });
});

onEveryChanger("update and remove", compile => {
  it("copy only the way to a change", () => {
    const doc = frozen({ a: [{ n: 1 }, { m: 2 }], b: {} });
    const changed = update(compile("$.a.n"), doc, n => n + 1);
    expect(changed).to.eql({ a: [{ n: 2 }, { m: 2 }], b: {} });
    expect([changed.b === doc.b, changed.a[1] === doc.a[1]]).to.eql([true, true]);
    expect(remove(compile("$.c"), doc, { defaultOnEmpty: 0 })).to.equal(doc);
  });

  it("change each place once, and inner places first", () => {
    const seen = [];
    const changed = update(
      compile("$.**.n"),
      frozen([{ n: { n: 1 } }]),
      (value, location) => (seen.push(location), [value]),
    );
    expect(changed).to.eql([{ n: [{ n: [1] }] }]);
    expect(seen).to.eql([
      { pointer: "/0/n/n", keys: [0, "n", "n"] },
      { pointer: "/0/n", keys: [0, "n"] },
    ]);
  });

  it("treat an object that is in two places as two", () => {
    const shared = { n: 1 };
    expect(update(compile("$[0].n"), [shared, shared], () => 2)).to.eql([{ n: 2 }, { n: 1 }]);
  });

  it("remove the right elements", () => {
    expect(remove(compile("$[3, 0, 0, 1]"), frozen([0, 1, 2, 3, 4]))).to.eql([2, 4]);
    expect(remove(compile("strict $.** ? (@ == 1 || @.x == 1)"), [1, [1, 2, 1], { x: 1 }, null])).to.eql([[2], null]);
  });

  it("take __proto__ for a member", () => {
    const doc = JSON.parse('{"__proto__":{"a":1},"b":1}');
    const changed = update(compile("$.__proto__.a"), doc, () => 2);
    expect([JSON.stringify(changed), Object.getPrototypeOf(changed)]).to.eql([
      '{"__proto__":{"a":2},"b":1}',
      Object.prototype,
    ]);
    expect(JSON.stringify(remove(compile("$.b"), doc))).to.equal('{"__proto__":{"a":1}}');
    expect(Object.keys(remove(compile("$.__proto__"), doc))).to.eql(["b"]);
  });

  it("keep a prototype, or the lack of one", () => {
    expect(Object.getPrototypeOf(remove(compile("$.a"), { __proto__: null, a: 1 }))).to.equal(null);
  });

  it("keep the members that are not enumerable", () => {
    const error = Object.assign(new Error("boom"), { password: 1 });
    const { e } = remove(compile("$.**.password"), { e: error });
    expect([e.message, e.stack, Object.keys(e)]).to.eql(["boom", error.stack, []]);
    expect(update(compile("$.message"), error, () => "***").message).to.equal("***");
  });

  it("give plain data under adapt", () => {
    const doc = { users: new Map([["ada", { password: "x", n: 1 }]]) };
    expect(remove(compile("$.**.password", { adapt: true }), doc)).to.eql({ users: { ada: { n: 1 } } });
    expect(doc.users.get("ada").password).to.equal("x");
  });

  it("reach any depth", () => {
    expect(
      valueAt(
        update(compile("$.**{last}"), nested(9000, 1), () => 2),
        Array(9000).fill("a"),
      ),
    ).to.equal(2);
  });

  it("can replace the document, but not remove it or change what is not in it", () => {
    expect(update(compile("$"), 1, n => n + 1)).to.equal(2);
    expect(thrownBy(() => remove(compile("$.**"), { a: 1 })).message).to.include("document itself");
    expect(thrownBy(() => update(compile("$.a.abs()"), { a: 1 }, () => 0)).message).to.include("computed the number 1");
    expect(thrownBy(() => update(compile("$.a"), { a: 1 }, 0)).code).to.equal("22023");
  });

  it("do not let a default hide an error", () => {
    expect(thrownBy(() => remove(compile("strict $[*].a"), [{}, { a: 1 }], { defaultOnError: 0 })).code).to.equal(
      "2203A",
    );
  });
});

for (const [dialect, paths] of Object.entries({ js: jsPath, postgres: path })) {
  describe(`properties of locations in the ${dialect} dialect`, () => {
    const several = doc => fc.array(doc, { minLength: 5, maxLength: 5 });

    it("locate agrees with all, and each pointer leads to its value", () => {
      const budget = fc.option(fc.nat(100), { nil: undefined, freq: 2 });
      const property = fc.property(
        oddPathOf(dialect),
        several(oddDocument),
        oddConfig,
        budget,
        (text, docs, config, maxSteps) => {
          for (const compileWith of Object.values(COMPILERS)) {
            const statement = compileWith(text, { dialect, maxSteps });
            for (const doc of docs) {
              const found = outcome(() => locate(statement, doc, config));
              expect(found.error ? found : { value: found.value.map(({ value }) => value) }).to.eql(
                outcome(() => statement.all(doc, config)),
              );
              for (const { value, pointer, keys } of found.value?.filter(({ keys }) => keys) ?? []) {
                expect(keysIn(pointer)).to.eql(keys.map(String));
                expect(Object.is(valueAt(doc, keys), value)).to.equal(true);
              }
            }
          }
        },
      );
      fc.assert(property, slowRuns(300));
    });

    it("update with the identity gives an equal document, and with a copy changes just the matches", () => {
      const property = fc.property(paths, several(document), variables, (text, docs, variables) => {
        const statement = compile(text, { dialect });
        for (const doc of docs.map(frozen)) {
          const found = outcome(() => locate(statement, doc, { variables })).value;
          if (!found?.every(({ keys }) => keys)) continue;
          expect(update(statement, doc, value => value, { variables })).to.eql(doc);
          const seen = [];
          const copy = (value, { pointer }) => (seen.push(pointer), structuredClone(value));
          expect(update(statement, doc, copy, { variables })).to.eql(doc);
          expect(seen).to.have.members([...new Set(found.map(({ pointer }) => pointer))]);
        }
      });
      fc.assert(property, slowRuns(500));
    });
  });
}
