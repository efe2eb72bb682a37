import { parse as parseJs, tokenizer } from "acorn";
import { expect } from "chai";
import fc from "fast-check";
import { RE2JS } from "re2js";
import { compile, lint } from "sqljsonpath";
import { parse } from "sqljsonpath/ast";
import { precompile } from "sqljsonpath/precompile";
import { document, joined, path, pick } from "./support/arbitraries.js";
import { COMPILERS } from "./support/engines.js";
import { DIALECTS, ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

/** Compiles and runs everything. `outcome` lets through any error that is not one of ours. */
function exercise(input, dialect, doc) {
  outcome(() => lint(input, { dialect }));
  return Object.values(COMPILERS).map(compileWith =>
    outcome(() => {
      const statement = compileWith(input, { dialect, maxSteps: doc === null ? 1e4 : undefined });
      return [String(statement), outcome(() => statement.all(doc, { variables: { v: doc, n: 1, s: "a" } }))];
    }),
  );
}

describe("any input gives a statement or one of our errors", () => {
  const junk = joined(
    fc.oneof(pick(...'$@.*()[]{}?!=<>&|,"\\/-+ \n\0\ud800e19x'), pick("last", " to ", "exists", "\\u{", "/*")),
    0,
    3,
  );

  it("text that has been damaged", () => {
    const property = fc.property(
      path,
      fc.nat(),
      fc.nat(3),
      junk,
      pick(...DIALECTS),
      document,
      (text, at, cut, extra, dialect, doc) => {
        const [first, ...others] = exercise(
          text.slice(0, at % text.length) + extra + text.slice((at % text.length) + cut),
          dialect,
          doc,
        );
        for (const other of others) expect(other).to.eql(first);
      },
    );
    fc.assert(property, slowRuns(1000));
  });

  it("a tree that has been damaged", () => {
    const replacement = fc.oneof(
      fc.anything({ maxDepth: 1, withBigInt: true, withNullPrototype: true }),
      pick("to", "decimal", "?", "key", "method", "time", "last", "constructor"),
    );
    const property = fc.property(
      path,
      fc.nat(),
      fc.nat(),
      fc.option(replacement),
      document,
      (text, target, donor, value, doc) => {
        const tree = parse(text, { dialect: "postgres" });
        const slots = [];
        const gather = holder =>
          Object.entries(holder).forEach(
            ([key, child]) => key !== "span" && slots.push([holder, key]) && typeof child === "object" && gather(child),
          );
        gather(tree);
        const [[holder, key], [other, otherKey]] = [slots[target % slots.length], slots[donor % slots.length]];
        holder[key] = value ?? structuredClone(other[otherKey]);
        const [first, ...others] = exercise(tree, "postgres", doc);
        for (const other of others) expect(other).to.eql(first);
      },
    );
    fc.assert(property, slowRuns(1000));
  });
});

describe("hostile text in a path", () => {
  // prettier-ignore
  const hostile = joined(pick('"', "'", "`", "\\", "${x}", "\n", "\u2028", "</script>", "*/", "//", "];throw 1;", "__proto__", "{", "}\nelse ", "a"), 1, 5);
  const pathWith = text => {
    const quoted = JSON.stringify(text);
    return `strict $.${quoted} ? (@ == ${quoted} || @.${quoted} starts with $${quoted} || @.datetime(${JSON.stringify(`"${text}`)}) > $.b
      || @ like_regex ${quoted} flag "q").replace(${quoted}, "x")`;
  };
  /** Every token, with the contents of strings left out. */
  const shapeOf = code =>
    [...tokenizer(code, { ecmaVersion: 2022 })]
      .map(({ type, value }) => (type.label === "name" ? value : type.label))
      .join(" ");
  const emitted = text => [
    compile(pathWith(text), { dialect: "postgres" }).fnSource,
    precompile({ q: pathWith(text) }, { dialect: "postgres" }).code,
  ];

  it("changes nothing in the generated code but the contents of its strings", () => {
    const expected = emitted("a").map(shapeOf);
    const property = fc.property(hostile, text => {
      const [source, module] = emitted(text);
      parseJs(source, { ecmaVersion: 2022, allowReturnOutsideFunction: true });
      expect([source, module].map(shapeOf)).to.eql(expected);
      expect(source + module).to.not.match(/<\/script|\u2028/);
    });
    fc.assert(property, slowRuns(100));
  });

  it("cannot reach into a function that the document holds", () => {
    for (const compileWith of Object.values(COMPILERS)) {
      for (const key of ["name", "caller", "arguments", "prototype", "constructor"]) {
        expect([
          compileWith(`$.f.${key}`).all({ f: Date }),
          compileWith(`exists($.f.${key})`).match({ f: () => {} }),
        ]).to.eql([[], false]);
      }
    }
  });
});

for (const engine of ENGINES) {
  describe(`the regex option (${engine})`, () => {
    const FLAGS = { i: RE2JS.CASE_INSENSITIVE, m: RE2JS.MULTILINE, s: RE2JS.DOTALL };
    const regex = (pattern, flags) =>
      RE2JS.compile(
        RE2JS.translateRegExp(pattern),
        [...flags].reduce((bits, flag) => bits | (FLAGS[flag] ?? 0), 0),
      );

    it("lets re2js finish a pattern that would backtrack for years", () => {
      for (const dialect of DIALECTS) {
        const { match } = compile('$ like_regex "(a+)+$" flag "i"', { engine, dialect, regex });
        expect([match(`${"a".repeat(5000)}!`), match("bA")]).to.eql([false, true]);
      }
    });

    it("is asked once for each pattern, even a plain one, and its refusal is a compile error", () => {
      const asked = [];
      const statement = compile('$ like_regex "a" flag "g"', {
        engine,
        regex: (...args) => asked.push(args) && { test: () => true },
      });
      expect([statement.test("b"), statement.all("b"), asked]).to.eql([true, [true], [["a", ""]]]);
      expect(outcome(() => compile('$ like_regex "(a)\\\\1"', { engine, regex }))).to.eql({ error: "2201B" });
    });
  });
}
