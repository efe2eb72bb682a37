// What it costs to begin: importing, and compiling a path together with its first call.
import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import faster from "jsonpath-faster";
import { JSONPath } from "jsonpath-plus";
import Nimma from "nimma";
import { compile } from "sqljsonpath";
import { flights } from "./data.js";
import { machine, printTable, race, ratio } from "./measure.js";

const doc = flights.slice(0, 1);
let serial = 0;
// Every path is new, so that no cache helps, V8's own included.
const sql = () => `$[*] ? (@.delay > ${serial++} && @.distance < 500)`;
const script = () => `$[?(@.delay > ${serial++} && @.distance < 500)]`;

/** `jsonpath-faster` names its variables at random, and now and then one is a keyword. */
function orAgain(run) {
  try {
    return run();
  } catch {
    return run();
  }
}

const contenders = {
  codegen: () => compile(sql()).all(doc),
  interpreter: () => compile(sql(), { engine: "interpreter" }).all(doc),
  "jsonpath-faster": () => orAgain(() => faster.query(doc, script())),
  nimma: () => Nimma.query(doc, { [script()]() {} }),
  "jsonpath-plus": () => JSONPath({ path: script(), json: doc, eval: "native" }),
};
// Compilers are large programs, and take longer than a query does to reach their own full speed.
for (const run of Object.values(contenders)) for (let i = 0; i < 3000; i++) run();
const times = race(contenders);

function importTime(name) {
  const code = `const start = performance.now(); await import("${name}"); console.log(performance.now() - start);`;
  const once = () =>
    Number(execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: import.meta.dirname }));
  return Math.min(...Array.from({ length: 7 }, once));
}

const ENTRIES = { codegen: "sqljsonpath", interpreter: "sqljsonpath/interpreter" };
console.log(`${machine}\n`);
printTable(
  ["", "compile and first call, µs", "over codegen", "import, ms"],
  Object.entries(times).map(([name, ms]) => [
    name,
    ratio(ms * 1000),
    ratio(ms / times.codegen),
    ratio(importTime(ENTRIES[name] ?? name)),
  ]),
);

/** Whole processes, which take turns. */
const processOf = code => () =>
  execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: import.meta.dirname });
const NAMES = ["", "/interpreter", "/lite", "/ast", "/records", "/runtime"].map(name => `sqljsonpath${name}`);
const processes = race(
  Object.fromEntries(["node:os", ...NAMES].map(name => [name, processOf(`import "${name}"`)])),
  15,
);

function gzippedSize(name) {
  const stdin = { contents: `export * from "${name}"`, resolveDir: import.meta.dirname };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  return gzipSync(contents).length;
}

printTable(
  ["entry", "a process that imports it, over a bare one", "all of it, minified and gzipped, kB"],
  NAMES.map(name => [`\`${name}\``, ratio(processes[name] / processes["node:os"]), ratio(gzippedSize(name) / 1000)]),
);
