import { join } from "node:path";
import { expect } from "chai";
import { packedProject, ROOT, run, tool } from "./support.js";

const ENTRIES = [
  "",
  "/interpreter",
  "/ast",
  "/precompile",
  "/runtime",
  "/records",
  "/untrusted",
  "/editor",
  "/lite",
].map(name => `sqljsonpath${name}`);

describe("in a CommonJS project", () => {
  let file, folder;
  before(() => {
    const project = packedProject();
    [file, folder] = [(name, content) => project.file(`common/${name}`, content), project.file("common")];
    file("package.json", '{ "private": true }');
    const queries = file("queries.json", '{ "totals": "strict $[*].total" }');
    run(project.file("node_modules/.bin/sqljsonpath"), ["compile", queries, "-o", "queries.cjs"], folder);
  });

  it("Jest loads every entry and a precompiled module, with its default set-up", () => {
    const test = `const { compile, SqlJsonPathError } = require("sqljsonpath");
      const { overJson } = require("sqljsonpath/records");
      const { totals } = require("./queries.cjs");
      test.each(${JSON.stringify(ENTRIES)})("%s", name => expect(Object.keys(require(name))).not.toEqual([]));
      test("answers", () => {
        expect(totals.all([{ total: 1 }])).toEqual([1]);
        expect(() => totals.all([{}])).toThrow(SqlJsonPathError);
        expect(compile('$.at < "2026-01-01".datetime()').test(structuredClone({ at: new Date(0) }))).toBe(true);
        expect(overJson(compile("$.a")).all(Buffer.from('{"a":[1]}'))).toEqual([[1]]);
      });`;
    file("main.test.js", test);
    const report = JSON.parse(run(process.execPath, [tool("jest/bin/jest.js"), "--json", "--no-cache"], folder));
    expect(report).to.include({ numPassedTests: ENTRIES.length + 1, numFailedTests: 0 });
  });

  it("TypeScript compiles on module: node16, and import and require give one copy", () => {
    const source = `${[...ENTRIES, "sqljsonpath/plugin"].map((name, i) => `import * as entry${i} from "${name}";`).join("\n")}
      import { totals } from "./queries.cjs";
      const found: number[] = totals.all([{ total: 1 }]);
      import("sqljsonpath").then(({ compile }) => console.log(JSON.stringify([found, compile === entry0.compile])));`;
    const flags = ["--strict", "--module", "node16", "--target", "es2022", file("main.ts", source)];
    expect(run(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags], folder)).to.equal("");
    expect(JSON.parse(run(process.execPath, ["main.js"], folder))).to.eql([[1], true]);
  });
});
