import { expect } from "chai";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { parse, print } from "sqljsonpath/ast";
import { document, jsPath, path, variables } from "./support/arbitraries.js";
import { COMPILERS } from "./support/engines.js";
import { oddConfig, oddDocument, oddPathOf } from "./support/oddities.js";
import { outcome } from "./support/outcome.js";
import { reference } from "./support/reference.js";
import { slowRuns } from "./support/runs.js";

const METHODS = ["all", "first", "exists", "match", "test"];

/** The reference's SQL dates are of another copy of the class. */
const comparable = result =>
  Array.isArray(result) ? result.map(comparable) : result?.toDate ? [result.type, result.toJSON()] : result;

const several = doc => fc.array(doc, { minLength: 5, maxLength: 5 });

for (const [dialect, paths] of Object.entries({ js: jsPath, postgres: path })) {
  describe(`properties of the ${dialect} dialect`, () => {
    const oddPaths = oddPathOf(dialect);
    const outcomes = (statement, docs, config) =>
      docs.map(doc =>
        Object.fromEntries(METHODS.map(name => [name, outcome(() => comparable(statement[name](doc, config)))])),
      );

    it("every engine agrees with unoptimised evaluation, on any JavaScript values and config", () => {
      const property = fc.property(oddPaths, several(oddDocument), oddConfig, (text, docs, config) => {
        const expected = outcomes(reference(text, { dialect }), docs, config);
        for (const [engine, compileWith] of Object.entries(COMPILERS)) {
          expect(outcomes(compileWith(text, { dialect }), docs, config), engine).to.eql(expected);
        }
        expect(outcomes(compile(text, { dialect, maxSteps: 1e9 }), docs, config), "maxSteps").to.eql(expected);
      });
      fc.assert(property, slowRuns(500));
    });

    it("every engine runs out of steps at the same point", () => {
      const budget = fc.oneof(fc.nat(40), fc.nat(300));
      const property = fc.property(
        oddPaths,
        several(oddDocument),
        oddConfig,
        budget,
        (text, docs, config, maxSteps) => {
          const [first, ...others] = Object.values(COMPILERS).map(compileWith =>
            outcomes(compileWith(text, { dialect, maxSteps }), docs, config),
          );
          for (const other of others) expect(other).to.eql(first);
        },
      );
      fc.assert(property, slowRuns(200));
    });

    it("exists, first, test and values agree with all wherever no error arises", () => {
      const property = fc.property(paths, several(document), variables, (text, docs, variables) => {
        for (const compileWith of Object.values(COMPILERS)) {
          const statement = compileWith(text, { dialect });
          for (const doc of docs) {
            const items = outcome(() => statement.all(doc, { variables })).value;
            if (!items) continue;
            expect([...statement.values(doc, { variables })]).to.eql(items);
            expect(statement.first(doc, { variables })).to.eql(items[0]);
            expect(statement.exists(doc, { variables })).to.equal(items.length > 0);
            expect(statement.test(doc, { variables })).to.equal(
              statement.ast.predicate ? items[0] === true : items.length > 0,
            );
          }
        }
      });
      fc.assert(property, slowRuns(200));
    });

    it("printing then parsing keeps the meaning, and so does a tree sent through JSON", () => {
      const property = fc.property(paths, several(document), variables, (text, docs, variables) => {
        const tree = parse(text, { dialect });
        const printed = print(tree);
        expect(print(parse(printed, { dialect }))).to.equal(printed);
        const [original, ...copies] = [text, printed, JSON.parse(JSON.stringify(tree))].map(form => {
          const statement = compile(form, { dialect });
          return docs.map(doc => outcome(() => statement.all(doc, { variables })));
        });
        for (const copy of copies) expect(copy).to.eql(original);
      });
      fc.assert(property, slowRuns(300));
    });
  });
}
