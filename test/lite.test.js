import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { build } from "esbuild";
import fc from "fast-check";
import * as full from "sqljsonpath/interpreter";
import * as lite from "sqljsonpath/lite";
import { overJson } from "sqljsonpath/records";
import { document, jsPath, variables } from "./support/arbitraries.js";
import { thrownBy } from "./support/engines.js";
import { outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

describe("sqljsonpath/lite", () => {
  it("is at most 42 kB, minified and gzipped", async () => {
    const stdin = { contents: 'export * from "sqljsonpath/lite";', resolveDir: process.cwd() };
    const [{ contents, text }] = (await build({ stdin, bundle: true, minify: true, write: false, format: "esm" }))
      .outputFiles;
    expect(gzipSync(contents).length).to.be.at.most(42_000);
    expect(text).not.to.match(/new Function|Invalid DateTime/);
  });

  it("gives what the interpreter gives, or says what it lacks", () => {
    const property = fc.property(jsPath, document, variables, (path, doc, variables) => {
      for (const method of ["all", "first", "exists", "match", "test"]) {
        const [ours, theirs] = [lite, full].map(({ compile }) =>
          outcome(() => compile(path)[method](doc, { variables })),
        );
        if (ours.error !== "0A000" || !/\.(?:date|time)/.test(path)) expect(ours).to.eql(theirs);
      }
    });
    fc.assert(property, slowRuns(3000));
  });

  it("reads dates in ISO's usual form, and points to the interpreter for the rest", () => {
    const after = lite.compile('$.datetime() > "2026-01-01".datetime()');
    expect(["2026-03-01T10:00:00.123456789Z", "2025-03-01 10:00:00+01:00", "soon"].map(after.match)).to.eql([
      true,
      false,
      null,
    ]);
    const calls = [
      () => after.test("March 7, 2026"),
      () => lite.compile("$.time()").all("10:00:00"),
      () => lite.compile('$.datetime("yyyy")'),
      () => lite.compile("$", { dialect: "postgres" }),
    ];
    for (const call of calls)
      expect(thrownBy(call)).to.include({ code: "0A000" }).and.to.have.property("reason").that.includes("/interpreter");
  });

  it("keeps the options, and works with the other entries", () => {
    expect(thrownBy(() => lite.compile("$[0, 0]".padEnd(127, "[0, 0]"), { maxSteps: 100 }).all([1]))).to.be.instanceOf(
      full.SqlJsonPathLimitError,
    );
    expect(
      lite.compile("$.a.twice()", { adapt: true, functions: { twice: n => 2 * n } }).first(new Map([["a", 2]])),
    ).to.equal(4);
    const statement = lite.compile(lite.compile("$.n ? (@ > 0.1)").ast);
    expect([overJson(statement).test('{"n":0.10000000000000000001}'), full.remove(statement, { n: 1 })]).to.eql([
      true,
      {},
    ]);
  });
});
