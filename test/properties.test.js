import { expect } from "chai";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { parse, print } from "sqljsonpath/ast";
import {
  document,
  documentOf,
  jsPath,
  path,
  pick,
  scalar,
  variables,
  variablesOf,
  weighted,
} from "./support/arbitraries.js";
import { COMPILERS } from "./support/engines.js";
import { outcome } from "./support/outcome.js";
import { runs } from "./support/runs.js";

const METHODS = ["all", "first", "exists", "match", "test"];

const oddity = pick(undefined, NaN, Infinity, -0, 2n, 2n ** 53n + 1n, new Date("2020-01-02T00:00:00Z"), new Date(NaN));
const oddScalar = weighted({}, [4, scalar], [1, oddity]);
/** Objects that inherit some of their members, or have no prototype. */
const oddObject = entries =>
  Object.assign(
    Object.create(entries.length === 3 ? null : Object.fromEntries(entries.slice(2))),
    Object.fromEntries(entries.slice(0, entries.length === 3 ? 3 : 2)),
  );
const oddDocument = documentOf(oddScalar, oddObject);
const config = fc.record(
  {
    variables: weighted({}, [5, variablesOf(oddDocument, oddScalar)], [1, pick({ n: 1 })]),
    silent: fc.boolean(),
    timeZone: pick(undefined, "Europe/Berlin"),
    defaultOnEmpty: pick(undefined, 0),
    defaultOnError: pick(undefined, undefined, null),
  },
  { requiredKeys: ["variables"] },
);
const several = doc => fc.array(doc, { minLength: 5, maxLength: 5 });

for (const [dialect, paths] of Object.entries({ js: jsPath, postgres: path })) {
  describe(`properties of the ${dialect} dialect`, () => {
    it("every engine agrees with unoptimised evaluation, on any JavaScript values and config", () => {
      const property = fc.property(paths, several(oddDocument), config, (text, docs, config) => {
        // A step budget turns off every pass and fast route.
        const plain = compile(text, { dialect, engine: "interpreter", maxSteps: 1e9 });
        for (const [engine, compileWith] of Object.entries(COMPILERS)) {
          const statement = compileWith(text, { dialect });
          for (const method of METHODS) {
            for (const doc of docs) {
              const expected = outcome(() => plain[method](doc, config));
              expect(
                outcome(() => statement[method](doc, config)),
                `${engine} ${method}`,
              ).to.eql(expected);
            }
          }
        }
      });
      fc.assert(property, runs(400));
    });

    it("every engine runs out of steps at the same point", () => {
      const property = fc.property(
        paths,
        several(document),
        variables,
        fc.nat(40),
        (text, docs, variables, maxSteps) => {
          const [first, ...others] = Object.values(COMPILERS).map(compileWith => {
            const statement = compileWith(text, { dialect, maxSteps });
            return docs.flatMap(doc => METHODS.map(method => outcome(() => statement[method](doc, { variables }))));
          });
          for (const other of others) expect(other).to.eql(first);
        },
      );
      fc.assert(property, runs(200));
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
      fc.assert(property, runs(200));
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
      fc.assert(property, runs(300));
    });
  });
}
