// Builds dist/: the compiled TypeScript, the generated parser, the scanner's WebAssembly, the bundles and the command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundle } from "./bundle.js";
import { lexerSource, parserSource } from "./parsers.js";

rmSync("dist", { recursive: true, force: true });
for (const folder of ["ast", "editor", "scanner"]) mkdirSync(`dist/src/${folder}`, { recursive: true });

// The parser and the scanner are built while TypeScript runs.
const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
const compiled = once(spawn(process.execPath, [tsc], { stdio: "inherit" }), "exit");

writeFileSync("dist/src/ast/grammar.js", parserSource());
writeFileSync("dist/src/editor/lexer.js", lexerSource());

const { default: asc } = await import("assemblyscript/asc");
const flags = ["-O3", "--shrinkLevel", "0", "--runtime", "stub", "--enable", "simd", "--noAssert"];
const { error } = await asc.main(["assembly/index.ts", "-o", "scanner.wasm", ...flags], {
  stderr: process.stderr,
  writeFile(_, binary) {
    writeFileSync("dist/src/scanner/binary.js", `export const BINARY = "${Buffer.from(binary).toString("base64")}";\n`);
  },
});
const [status] = await compiled;
if (error) throw error;
if (status !== 0) process.exit(status ?? 1);

await bundle();

// The command has a bundle of its own, which it shares with its worker threads.
await build({
  entryPoints: ["dist/src/cli/main.js", "dist/src/cli/worker.js"],
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  minifyWhitespace: true,
  format: "esm",
  platform: "node",
  external: Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies),
});
