// Builds dist/: the compiled TypeScript, the generated parser, and the command.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import peggy from "peggy";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [fileURLToPath(import.meta.resolve("typescript/bin/tsc"))], { stdio: "inherit" });

const grammar = readFileSync("grammar.pegjs", "utf8");
writeFileSync("dist/src/ast/grammar.js", peggy.generate(grammar, { output: "source", format: "es" }));

// The command is bundled because loading a hundred small modules would be most of a short run.
await build({
  entryPoints: ["dist/src/cli/main.js", "dist/src/cli/worker.js"],
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
