import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { rspack } from "@rspack/core";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { build, createServer } from "vite";
import webpack from "webpack";
import { packedProject, run } from "./support.js";

const APP = `import { compile as path } from "sqljsonpath";
interface Order { total: number }
const Object = "a name that generated code uses too";
const orders: Order[] = [{ total: 5 }, { total: 50 }];
const large = path("$.total > 10", { dialect: "postgres" });
console.log(JSON.stringify([orders.filter(large.test), large.engine, Object.length > 0]));
`;

/** Its path is too long to be a file's name. */
const SCRIPT = `import { compile } from "sqljsonpath";
const { test, engine } = compile("${Array.from({ length: 200 }, (_, i) => `$.a == ${i ** 3}`).join(" || ")}");
console.log(test({ a: 8 }), engine);`;

function expectPrecompiled(bundle) {
  expect(run(process.execPath, ["--disallow-code-generation-from-strings", bundle])).to.equal("true precompiled\n");
  expect(readFileSync(bundle, "utf8")).to.not.match(/new Function|luxon/i);
}

describe("the plugin", () => {
  let project, plugins, sqljsonpath;
  before(async () => {
    project = packedProject();
    plugins = await import(pathToFileURL(project.file("node_modules/sqljsonpath/dist/esm/plugin.js")));
    sqljsonpath = plugins.default;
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

  it("precompiles a Vite worker", async () => {
    project.file("worker.ts", APP);
    await viteBuild('new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });');
    const name = readdirSync(project.file("dist/assets")).find(name => /^worker.*\.js$/.test(name));
    expect(readFileSync(project.file(`dist/assets/${name}`), "utf8"))
      .to.include("precompiled")
      .and.not.include("new Function");
  });

  it("works from Rollup's cache, with a new instance", async () => {
    const input = project.file("cached.js", SCRIPT);
    const bundleWith = cache => rollup({ input, cache, plugins: [plugins.rollup()], external: /^sqljsonpath/ });
    await (await bundleWith((await bundleWith()).cache)).write({ file: project.file("dist/cached.js") });
    expectPrecompiled(project.file("dist/cached.js"));
  });

  // Digests, since a path is packed and these do not shrink.
  for (const length of [230, 5000, 50_000]) {
    const digests = Array.from({ length: length / 10 }, (_, i) =>
      createHash("sha256").update(`${i}`).digest("base64url"),
    );
    const key = digests.join("").slice(0, length);
    const source = `import { compile } from "sqljsonpath";
      const [a, b] = [compile('$."${key}a"'), compile('$."${key}b"')];
      console.log(a.test({ "${key}a": 1 }) && !b.test({ "${key}a": 1 }), a.engine);`;

    it(`works with Rollup's preserveModules, for a path of ${length} characters`, async () => {
      const input = project.file("modules.js", source);
      const bundle = await rollup({ input, plugins: [plugins.rollup()], external: /^sqljsonpath/ });
      await bundle.write({ dir: project.file(`rollup-${length}`), preserveModules: true });
      expectPrecompiled(project.file(`rollup-${length}/modules.js`));
    });

    it(`works with Vite's preserveModules, for a path of ${length} characters`, async () => {
      await build({
        root: project.folder,
        logLevel: "silent",
        plugins: [sqljsonpath()],
        build: {
          outDir: `vite-${length}`,
          lib: { entry: project.file("modules.js", source), formats: ["es"], fileName: (_, name) => `${name}.js` },
          rollupOptions: { external: /^sqljsonpath/, output: { preserveModules: true } },
        },
      });
      expectPrecompiled(project.file(`vite-${length}/modules.js`));
    });

    it(`works in Vite's dev server, for a path of ${length} characters`, async () => {
      project.file("served.js", source);
      const server = await createServer({
        root: project.folder,
        logLevel: "silent",
        plugins: [sqljsonpath()],
        optimizeDeps: { noDiscovery: true },
        server: { host: "127.0.0.1", port: 0, watch: null },
      });
      try {
        await server.listen();
        const served = async url => (await fetch(new URL(url, server.resolvedUrls.local[0]))).text();
        const [, url] = /statement as \w+ \} from "(.*?)"/.exec(await served("/served.js"));
        expect(await served(url)).to.match(
          /precompiled[^]*sqljsonpath\/dist\/esm\/runtime|dist\/esm\/runtime[^]*precompiled/,
        );
      } finally {
        await server.close();
      }
    });
  }

  const bundleOf = (name, compiler) => async entry => {
    const output = { path: project.file("dist"), filename: `${name}.cjs` };
    const config = { context: project.folder, entry, output, mode: "production", target: "node" };
    const stats = await promisify(compiler)({ ...config, plugins: [plugins[name]()] });
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  };
  const BUNDLERS = {
    webpack: bundleOf("webpack", webpack),
    rspack: bundleOf("rspack", rspack),
    esbuild: entry =>
      esbuild.build({
        entryPoints: [entry],
        outfile: project.file("dist/esbuild.cjs"),
        bundle: true,
        logLevel: "silent",
        plugins: [plugins.esbuild()],
      }),
  };
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    it(`works in ${name}, and fails a build at the user's line`, async () => {
      await bundle(project.file(`${name}-app.js`, SCRIPT));
      expectPrecompiled(project.file(`dist/${name}.cjs`));
      const error = await bundle(project.file(`${name}-bad.js`, SCRIPT.replace("==", "==="))).catch(error => error);
      expect(error.message).to.include(`${name}-bad.js:2:`);
    });
  }

  const CACHES = {
    webpack: [webpack, directory => ({ type: "filesystem", cacheDirectory: directory })],
    rspack: [rspack, directory => ({ type: "persistent", storage: { type: "filesystem", directory } })],
  };
  for (const [name, [create, cacheIn]] of Object.entries(CACHES)) {
    it(`works from ${name}'s cache, with a new instance`, async () => {
      const entry = project.file(`${name}-cached.js`, SCRIPT);
      for (const filename of [`${name}-cold.cjs`, `${name}-warm.cjs`]) {
        const compiler = create({
          context: project.folder,
          entry,
          output: { path: project.file("dist"), filename },
          mode: "none",
          target: "node",
          externals: /^sqljsonpath/,
          externalsType: "commonjs",
          cache: cacheIn(project.file(`${name}-cache`)),
          plugins: [plugins[name]()],
        });
        await promisify(done => compiler.run(done))();
        await promisify(done => compiler.close(done))();
        expectPrecompiled(project.file(`dist/${filename}`));
      }
    });
  }

  describe("in esbuild", () => {
    const MARKED = `${SCRIPT}\nconsole.log("BEFORE");`;
    const rewriting = (rewrite, options = { filter: /\.js$/ }) => ({
      name: "rewriting",
      setup: build =>
        build.onLoad(options, async ({ path }) => ({ contents: await rewrite(readFileSync(path, "utf8")) })),
    });
    const marking = options => rewriting(code => code.replace("BEFORE", "AFTER"), options);

    let count = 0;
    async function built(source, options) {
      const name = `esbuild-${count++}.js`;
      const [entry, outfile] = [project.file(name, source), project.file(`dist/${name}`)];
      const usual = { bundle: true, format: "esm", packages: "external", logLevel: "silent" };
      const { warnings } = await esbuild.build({ entryPoints: [entry], outfile, ...usual, ...options });
      return { output: run(process.execPath, [outfile]), warnings: warnings.map(({ text }) => text) };
    }
    function expectFallback({ output, warnings }, expected, reason) {
      expect(output).to.equal(expected);
      expect(warnings).to.have.lengthOf(1);
      expect(warnings[0]).to.include("compiled at run time").and.include(reason);
    }

    it("keeps a later plugin's transform, in builds that share the plugins", async () => {
      const shared = { plugins: [plugins.esbuild(), marking()] };
      for (const result of await Promise.all([built(MARKED, shared), built(MARKED, shared)]))
        expect(result).to.eql({ output: "true precompiled\nAFTER\n", warnings: [] });
      expect((await built(MARKED, { plugins: shared.plugins.slice(1) })).output).to.equal("true codegen\nAFTER\n");
    });

    it("gives a later plugin only the files that it asks for", async () => {
      const others = [marking({ filter: /\.css$/ }), marking({ filter: /./, namespace: "other" })];
      const result = await built(MARKED, { plugins: [plugins.esbuild(), ...others] });
      expect(result).to.eql({ output: "true precompiled\nBEFORE\n", warnings: [] });
    });

    it("follows the loader option", async () => {
      const options = { loader: { ".js": "jsx", ".mjs": "text" }, jsxFactory: "String", plugins: [plugins.esbuild()] };
      project.file("text.mjs", SCRIPT);
      const source = `${SCRIPT}\nimport text from "./text.mjs"; console.log(<p />, text.length);`;
      expect(await built(source, options)).to.eql({ output: `true precompiled\np ${SCRIPT.length}\n`, warnings: [] });
    });

    it("maps the bundle to the user's lines", async () => {
      const entryPoints = [project.file("mapped.ts", APP)];
      const outfile = project.file("dist/mapped.js");
      await esbuild.build({ entryPoints, outfile, bundle: true, sourcemap: true, plugins: [plugins.esbuild()] });
      const { sources, sourcesContent } = JSON.parse(readFileSync(`${outfile}.map`));
      expect(sourcesContent[sources.indexOf("../mapped.ts")]).to.equal(APP);
    });

    it("warns, and leaves the code working, without bundle", async () => {
      expectFallback(await built(SCRIPT, { bundle: false, plugins: [plugins.esbuild()] }), "true codegen\n", "bundle");
    });

    const external = {
      name: "external",
      setup: build => build.onResolve({ filter: /^[\w-]+$/ }, ({ path }) => ({ path, external: true })),
    };
    const hiding = code => code.replace("BEFORE", "AFTER").replace("compile(", "(0, compile)(");
    const OBSTACLES = {
      "an earlier plugin loads": ours => [marking(), ours],
      "a later plugin is frozen": ours => [ours, Object.freeze(marking())],
      "another plugin resolves": ours => [external, ours, marking()],
      'the plugin "rewriting" rewrites': ours => [ours, rewriting(hiding)],
    };
    for (const [reason, around] of Object.entries(OBSTACLES)) {
      it(`warns, and leaves the code working, if ${reason}`, async () => {
        expectFallback(await built(MARKED, { plugins: around(plugins.esbuild()) }), "true codegen\nAFTER\n", reason);
      });
    }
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
