// The command line beside DuckDB and jq: node cli.js [--no-jq] [--megabytes N] [LOG...]. Needs jq and GNU time.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { LOGS } from "./logs.js";
import { geometricMean, machine, printTable, ratio } from "./measure.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { "no-jq": { type: "boolean" }, megabytes: { type: "string", default: "300" } },
});
const script = path => [process.execPath, fileURLToPath(new URL(path, import.meta.url))];
const ROUNDS = 5;

const folder = mkdtempSync(join(tmpdir(), "sqljsonpath-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const file = join(folder, "log.jsonl");

function writeLog({ records }, megabytes, lineOf = JSON.stringify) {
  const block = Buffer.from(records.map(record => `${lineOf(record)}\n`).join(""));
  rmSync(file, { force: true });
  for (let size = 0; size < megabytes * 1e6; size += block.length) appendFileSync(file, block);
}

/** Every command prints a count, or else a line for each match. */
function run(command) {
  const report = join(folder, "time");
  const start = performance.now();
  const { status, stdout } = spawnSync("/usr/bin/time", ["-f", "%M", "-o", report, ...command], { maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - start) / 1000;
  assert.equal(status, 0, command.join(" "));
  const matches = stdout.length < 20 ? Number(stdout) : String(stdout).split("\n").length - 1;
  return { seconds, matches, megabytes: Math.round(Number(readFileSync(report, "utf8")) / 1000) };
}

const ours = ({ path }, ...more) => [...script("../dist/bin/main.js"), "--filter", ...more, path, file];

function measure(log) {
  const commands = {
    duckdb: [...script("duckdb.js"), file, log.columns, log.sql],
    count: ours(log, "--count"),
    print: ours(log),
    alone: ours(log, "--count", "--jobs", "1"),
    unvalidated: ours(log, "--count", "--no-validate"),
  };
  const best = flags["no-jq"] ? {} : { jq: run(["jq", "-c", `select(${log.jq})`, file]) };
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, command] of Object.entries(commands)) {
      const result = run(command);
      if (result.seconds < (best[name]?.seconds ?? Infinity)) best[name] = result;
    }
  }
  for (const result of Object.values(best)) assert.equal(result.matches, best.duckdb.matches);
  return best;
}

const logs = LOGS.filter(({ name }) => positionals.length === 0 || positionals.includes(name));
const results = logs.map(log => {
  writeLog(log, Number(flags.megabytes));
  return measure(log);
});
const speedOf = (best, name, peer) => best[peer] && best[peer].seconds / best[name].seconds;
const COLUMNS = {
  "counting, over DuckDB": best => speedOf(best, "count", "duckdb"),
  "printing, over DuckDB's count": best => speedOf(best, "print", "duckdb"),
  "printing, over jq": best => speedOf(best, "print", "jq"),
  "over `--jobs 1`": best => speedOf(best, "count", "alone"),
  "`--no-validate`, over validating": best => speedOf(best, "unvalidated", "count"),
};

console.log(`Speed on ${flags.megabytes} MB; higher is better. ${machine}\n`);
printTable(
  ["records", "counting, seconds", ...Object.keys(COLUMNS)],
  [
    ...results.map((best, i) => [
      logs[i].name,
      ratio(best.count.seconds),
      ...Object.values(COLUMNS).map(of => ratio(of(best))),
    ]),
    ["**geometric mean**", "", ...Object.values(COLUMNS).map(of => ratio(geometricMean(results.map(of)) || undefined))],
  ],
);

if (positionals.length === 0) {
  const last = logs.at(-1);
  const bestOf = command => Math.min(...Array.from({ length: ROUNDS }, () => run(command).seconds));
  const [counting, skipping] = [ours(last, "--count"), ours(last, "--count", "--quiet", "--on-error", "skip")];
  const records = bestOf(skipping);
  writeFileSync(file, gzipSync(readFileSync(file)));
  console.log(`Time for ${last.name} when gzipped, over not: ${ratio(bestOf(counting) / records)}`);
  for (const prefix of ["2026-03-04T10:00:00Z", "[INFO]", "404"]) {
    writeLog(last, Number(flags.megabytes), record =>
      `${prefix} ${JSON.stringify(record).replace(/\W/g, " ")}`.slice(0, 87),
    );
    console.log(
      `Time to skip lines of text that begin with ${prefix}, over records: ${ratio(bestOf(skipping) / records)}`,
    );
  }

  writeLog(logs.at(-1), 10 * Number(flags.megabytes));
  const [usual, large] = [results.at(-1).print, run(ours(logs.at(-1)))];
  console.log(
    `Peak memory on ${logs.at(-1).name}: ${usual.megabytes} MB, and ${large.megabytes} MB at ten times the input`,
  );
}
