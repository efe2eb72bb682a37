// The command line beside jq, on GitHub webhook events: node cli.js [megabytes]. Needs jq and GNU time.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { webhooks } from "./data.js";
import { machine, printTable, ratio } from "./measure.js";

const MAIN = fileURLToPath(new URL("../dist/bin/main.js", import.meta.url));
const PATH = '$.action == "labeled" && $.sender.type == "User"';
const JQ = 'select(.action == "labeled" and .sender.type == "User")';
const ROUNDS = 3;

const folder = mkdtempSync(join(tmpdir(), "sqljsonpath-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

function makeLog(name, megabytes) {
  const block = webhooks.map(event => `${JSON.stringify(event)}\n`).join("");
  const file = join(folder, name);
  for (let size = 0; size < megabytes * 1e6; size += block.length) appendFileSync(file, block);
  return file;
}

function run(command) {
  const report = join(folder, "time");
  const start = performance.now();
  const { status, stdout } = spawnSync("/usr/bin/time", ["-f", "%M", "-o", report, ...command], { maxBuffer: 2 ** 30 });
  assert.equal(status, 0, command.join(" "));
  const seconds = (performance.now() - start) / 1000;
  return { seconds, megabytes: Math.round(Number(readFileSync(report, "utf8")) / 1000), output: stdout };
}

const size = Number(process.argv[2] ?? 200);
const log = makeLog("events.jsonl", size);
const ours = (...args) => [process.execPath, MAIN, ...args];
const commands = {
  jq: ["jq", "-c", JQ, log],
  "--filter": ours("--filter", PATH, log),
  "--filter --jobs 1": ours("--filter", "--jobs", "1", PATH, log),
  "--filter --no-validate": ours("--filter", "--no-validate", PATH, log),
};

const best = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, command] of Object.entries(commands)) {
    const result = run(command);
    if (result.seconds < (best[name]?.seconds ?? Infinity)) best[name] = result;
  }
}
const records = ({ output }) => String(output).trimEnd().split("\n").map(JSON.parse);
for (const result of Object.values(best)) assert.deepEqual(records(result), records(best.jq));

console.log(`${size} MB, ${records(best.jq).length} matches. ${machine}, ${execFileSync("jq", ["--version"])}`);
printTable(
  ["command", "seconds", "speed over jq", "peak memory, MB"],
  Object.entries(best).map(([name, { seconds, megabytes }]) => [
    name,
    ratio(seconds),
    ratio(best.jq.seconds / seconds),
    megabytes,
  ]),
);

const large = run(ours("--filter", PATH, makeLog("large.jsonl", 10 * size)));
console.log(
  `Ten times the input: ${ratio(large.seconds / best["--filter"].seconds)} times the time, ${large.megabytes} MB`,
);
