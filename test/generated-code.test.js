// The generated code as a person reads it. After a deliberate change: UPDATE_SNAPSHOTS=1 npm test
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { jsPath } from "./support/arbitraries.js";
import { ROOT } from "./support/node.js";
import { runs } from "./support/runs.js";

const PATHS = {
  "two-fields": ["$ ? (@.delay > 60 && @.distance < 500)", "test"],
  "nested-fields": ['$.properties.mag >= 2.5 && $.properties.net == "us"', "test"],
  alternatives: ['$.level == "warn" || $.level == "error" || !($.status < 500)', "test"],
  variables: ["$.total > $limit && $.country == $countries[*]", "test"],
  arithmetic: ["$.price * $.quantity > 100", "match"],
  dates: ['$.created.datetime() > "2026-01-01".datetime()', "test"],
  pattern: ['$ ? (@.name like_regex "^a+b" flag "i")', "exists"],
  "any-element": ['$.tags[*] == "gift"', "test"],
  "filter-and-project": ["$.lines[*] ? (@.quantity > $.limit).sku", "all"],
  strict: ["strict $.order.lines[last].sku", "first"],
  descent: ["strict $.**.login", "all"],
  "max-steps": ["$.lines[*] ? (@.quantity > 1).sku", "all", { maxSteps: 1000 }],
};

describe("generated code", () => {
  for (const [name, [path, method, options]] of Object.entries(PATHS)) {
    it(`is as in the snapshot for ${path}`, () => {
      const file = join(ROOT, "test/snapshots", `${name}.js`);
      const { code } = precompile({ query: path }, { ...options, methods: [method] });
      // The tree is not code, and has tests of its own.
      const shown = code.replace(/const ast =\s+".*";$/m, 'const ast = "...";');
      if (process.env.UPDATE_SNAPSHOTS) writeFileSync(file, shown);
      expect(shown).to.equal(readFileSync(file, "utf8"));
    });
  }

  it("begins with the main function, and keeps within 120 columns", () => {
    const property = fc.property(jsPath, path => {
      const { fnSource } = compile(path);
      expect(fnSource).to.match(/^function test/);
      expect(fnSource.split("\n").filter(line => line.length > 120)).to.eql([]);
    });
    fc.assert(property, runs(200));
  });

  it("grows in proportion to nested filters", () => {
    const lengthAt = depth =>
      compile(`$ ? (${"exists(@.a ? (".repeat(depth)}@ == 1${"))".repeat(depth)})`).fnSource.length;
    expect(lengthAt(90) / lengthAt(45)).to.be.below(2.2);
  });

  it("continues a long string on the next line without changing it", () => {
    const text = `${'\u2028😀\\"'.repeat(100)} end`;
    const { fnSource } = compile(JSON.stringify(text));
    expect(new Function("runtime", fnSource)({}).first(null)).to.equal(text);
  });
});
