import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { build } from "esbuild";
import { compile, SqlJsonPathSyntaxError } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { precompiled } from "sqljsonpath/runtime";
import * as format1 from "./fixtures/module-v1.js";
import * as format2 from "./fixtures/module-v2.js";
import * as format3 from "./fixtures/module-v3.js";
import { cli, scratchFolder } from "./support/cli.js";
import { thrownBy } from "./support/engines.js";
import { ROOT, runModule } from "./support/node.js";

describe("precompile", () => {
  const file = scratchFolder();

  it("gives the same text every time", () => {
    const first = precompile({ a: "$.a", b: "$ ? (@ > $n)" });
    precompile({ other: "$.**" });
    expect(precompile({ a: "$.a", b: "$ ? (@ > $n)" })).to.eql(first);
  });

  it("gives a module that runs where eval is forbidden, whatever its exports are called", () => {
    const { code } = precompile({ default: "$.a", Object: "$.b", equal: "$ == 1", größe: "$.size()" });
    const script = `import * as q from "${pathToFileURL(file("names.mjs", code))}";
      console.log(JSON.stringify([q.default.first({ a: 1 }), q.Object.first({ b: 2 }), q.equal.match([1]), q.größe.first([])]));`;
    expect(runModule(script, ["--disallow-code-generation-from-strings"])).to.eql([1, 2, true, 0]);
  });

  it("can write CommonJS, and leave methods out", () => {
    const { code, types } = precompile({ big: "$.n > $n" }, { format: "cjs", methods: ["test"] });
    const { big } = createRequire(import.meta.url)(file("queries.cjs", code));
    expect([big.test({ n: 2 }, { variables: { n: 1 } }), big.all, big.engine]).to.eql([true, undefined, "precompiled"]);
    expect(big.ast).to.eql(compile("$.n > $n").ast);
    expect(types).to.include('Omit<SqlJsonPathStatement<"n">');
  });

  it("names the query that is wrong", () => {
    const error = thrownBy(() => precompile({ fine: "$", broken: "$.a +" }));
    expect(error)
      .to.be.instanceOf(SqlJsonPathSyntaxError)
      .and.deep.include({ span: { start: 5, end: 5 } });
    expect(error.message).to.include('"broken"');
    for (const name of ["a-b", "a;b", ""]) expect(() => precompile({ [name]: "$" })).to.throw("export name");
  });

  it("bundles one plain filter into 4 kB, with no parser, Luxon or decimals", async () => {
    const contents = precompile({ late: '$ ? (@.delay > 60 && @.origin == "LAS")' }).code;
    const options = { bundle: true, minify: true, format: "esm", write: false, metafile: true };
    const { outputFiles, metafile } = await build({ stdin: { contents, resolveDir: ROOT }, ...options });
    expect(gzipSync(outputFiles[0].contents).length).to.be.at.most(4000);
    expect(
      Object.keys(Object.values(metafile.outputs)[0].inputs).filter(name => /grammar|luxon|decimal/.test(name)),
    ).to.eql([]);
    expect(outputFiles[0].text).to.not.match(/peg\$|luxon|units|DateTimeFormat/);
  });
});

describe("a stored module", () => {
  for (const [format, stored] of Object.entries({ 1: format1, 2: format2, 3: format3 })) {
    it(`of format ${format} still runs`, () => {
      const doc = { n: 1.5, s: " ab ", day: "2020-01-02", list: [1, 2, { b: 3 }] };
      const config = { variables: { ids: [1.5], since: "2020-01-01" } };
      expect([stored.filter.test(doc, config), stored.filter.test({ ...doc, n: [1.5] }, config)]).to.eql([true, true]);
      expect([...stored.walk.values(doc)]).to.eql(["b"]);
      expect(stored.sum.all(doc)).to.eql([3]);
      expect(thrownBy(() => stored.walk.first({}))).to.include({ code: "2203A" });
    });
  }

  it("of format 2 still counts its steps", () => {
    const config = { variables: { ids: [1, 2] } };
    expect(format2.metered.all({ list: [{ n: 2 }, { n: 3 }] }, config)).to.eql([2]);
    expect(thrownBy(() => format2.metered.all({ list: new Array(1000).fill({}) }, config)).code).to.equal("54000");
  });

  it("of format 3 still charges for its slow methods", () => {
    expect(format3.priced.all(["12", "3"])).to.eql([12]);
    expect(thrownBy(() => format3.priced.all(["1e131000"])).code).to.equal("54000");
  });

  it("of a later format is refused by name", () => {
    expect(() => precompiled(4, {}, {}, "", "")).to.throw("newer release");
  });
});

describe("sqljsonpath compile", () => {
  const file = scratchFolder();

  it("writes a module and its declarations, and --check tells when they are stale", () => {
    const args = ["compile", file("queries.json", '{ "a": "$.a" }'), "-o", file("out/queries.mjs")];
    expect([cli([...args, "--check"]).status, cli(args).status, cli([...args, "--check"]).status]).to.eql([1, 0, 0]);
    expect(existsSync(file("out/queries.d.mts"))).to.equal(true);
    file("queries.json", '{ "a": "$.b" }');
    expect(cli([...args, "--check"]).status).to.equal(1);
  });

  it("names the file, query and position of a mistake, and leaves the earlier output alone", () => {
    const output = file("kept.js", "earlier");
    const cases = {
      '{\n"a": "$",\n"b": "$.x = 1"\n}': /bad\.json:3: Query "b": [^]*character 5/,
      '{ "a b": "$" }': /bad\.json:1: Query "a b": An export name/,
      '{ "a": "$", "a": "$.b" }': /"a" is defined twice/,
    };
    for (const [content, message] of Object.entries(cases)) {
      const { status, stderr } = cli(["compile", file("bad.json", content), "-o", output]);
      expect(stderr).to.match(message);
      expect([status, readFileSync(output, "utf8")]).to.eql([2, "earlier"]);
    }
  });
});
