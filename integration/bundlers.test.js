import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { rollup } from "rollup";
import { build } from "vite";
import { packedProject, run } from "./support.js";

const APP = `import { compile as path } from "sqljsonpath";
interface Order { total: number }
const Object = "a name that generated code uses too";
const orders: Order[] = [{ total: 5 }, { total: 50 }];
const large = path("$.total > 10", { dialect: "postgres" });
console.log(JSON.stringify([orders.filter(large.test), large.engine, Object.length > 0]));
`;

describe("the plugin", () => {
  let project, sqljsonpath;
  before(async () => {
    project = packedProject();
    sqljsonpath = (await import(pathToFileURL(project.file("node_modules/sqljsonpath/dist/src/precompile/plugin.js"))))
      .default;
  });

  const viteBuild = source =>
    build({
      root: project.folder,
      logLevel: "silent",
      plugins: [sqljsonpath()],
      build: {
        sourcemap: true,
        minify: false,
        lib: { entry: project.file("app.ts", source), formats: ["es"], fileName: "app" },
      },
    });

  it("gives Vite a bundle with no parser and no eval, and with a source map", async () => {
    await viteBuild(APP);
    const bundle = project.file("dist/app.js");
    const output = run(process.execPath, ["--disallow-code-generation-from-strings", bundle]);
    expect(JSON.parse(output)).to.eql([[{ total: 50 }], "precompiled", true]);

    const code = readFileSync(bundle, "utf8");
    expect(code).to.not.match(/peg\$|new Function|luxon/i);
    const line = code.split("\n").findIndex(text => text.startsWith("console.log"));
    const { originalSource, originalLine } = new SourceMap(JSON.parse(readFileSync(`${bundle}.map`))).findEntry(
      line,
      0,
    );
    expect([originalSource, originalLine + 1]).to.eql(["../app.ts", 6]);
  });

  it("fails a Vite build at the user's line", async () => {
    const error = await viteBuild(APP.replace("> 10", "=== 10")).catch(error => error);
    expect(error.message).to.include("app.ts:5:31: Unexpected =");
  });

  it("works in Rollup", async () => {
    const input = project.file(
      "plain.js",
      'import { compile } from "sqljsonpath"; console.log(compile("$.a").first({ a: 1 }));',
    );
    const bundle = await rollup({ input, plugins: [sqljsonpath({ methods: ["first"] })], external: /^sqljsonpath/ });
    await bundle.write({ file: project.file("dist/plain.js") });
    expect(readFileSync(project.file("dist/plain.js"), "utf8")).to.not.include("compile(");
    expect(run(process.execPath, [project.file("dist/plain.js")])).to.equal("1\n");
  });
});
