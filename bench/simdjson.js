// Native simdjson, where a C++ compiler and Debian's libsimdjson-dev are installed.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = mkdtempSync(join(tmpdir(), "sqljsonpath-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const [source, program] = [fileURLToPath(new URL("simdjson.cpp", import.meta.url)), join(folder, "filter")];
const flags = ["-O3", "-march=native", "-std=c++17", "-DSIMDJSON_THREADS_ENABLED=1"];
const isBuilt = spawnSync("c++", [...flags, source, "-o", program, "-lsimdjson"]).status === 0;
if (!isBuilt) console.error("simdjson is left out: it needs a C++ compiler and libsimdjson-dev.\n");

/** The number of lines that meet the conditions, and the milliseconds taken; `undefined` without simdjson. */
export function simdjson(bytes, conditions) {
  if (!isBuilt) return undefined;
  const [count, milliseconds] = String(execFileSync(program, conditions, { input: bytes }))
    .split(" ")
    .map(Number);
  return { count, milliseconds };
}
