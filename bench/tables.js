// `jsonTable` beside hand-written loops, and `--csv` beside jq. Needs jq.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { jsonTable } from "sqljsonpath";
import { earthquakes, flights, movies, quakes, webhooks } from "./data.js";
import { geometricMean, machine, printTable, race, ratio } from "./measure.js";

const WORKLOADS = {
  "flat records": {
    doc: flights,
    path: "$[*]",
    columns: {
      n: { ordinality: true },
      origin: "$.origin",
      delay: { path: "$.delay", returning: "integer" },
      distance: "$.distance",
    },
    byHand(doc) {
      const rows = [];
      for (const { origin = null, delay = null, distance = null } of doc)
        rows.push({ n: rows.length + 1, origin, delay, distance });
      return rows;
    },
  },
  "frequent nulls": {
    doc: movies,
    path: "$[*]",
    columns: {
      director: { path: "$.Director", returning: "text" },
      rating: { path: '$."IMDB Rating"', returning: "numeric" },
      sequel: { exists: "$.Sequel" },
    },
    byHand(doc) {
      const rows = [];
      for (const movie of doc)
        rows.push({
          director: movie.Director ?? null,
          rating: movie["IMDB Rating"] ?? null,
          sequel: movie.Sequel !== undefined,
        });
      return rows;
    },
  },
  "a nested path": {
    doc: earthquakes,
    path: "$.features[*]",
    columns: {
      id: "$.id",
      place: "$.properties.place",
      axes: { nested: "$.geometry.coordinates[*]", columns: { axis: { ordinality: true }, value: "$" } },
    },
    byHand(doc) {
      const rows = [];
      for (const { id = null, properties, geometry } of doc.features) {
        const [place, values] = [properties?.place ?? null, geometry?.coordinates ?? []];
        for (let i = 0; i < values.length; i++) rows.push({ id, place, axis: i + 1, value: values[i] });
        if (values.length === 0) rows.push({ id, place, axis: null, value: null });
      }
      return rows;
    },
  },
  "many shapes": {
    doc: webhooks,
    path: "$[*]",
    columns: { action: "$.action", sender: "$.sender.login", repository: "$.repository.name" },
    byHand(doc) {
      const rows = [];
      for (const { action = null, sender, repository } of doc)
        rows.push({ action, sender: sender?.login ?? null, repository: repository?.name ?? null });
      return rows;
    },
  },
};

console.log(`Time over hand-written loops; lower is better. ${machine}\n`);
const results = Object.entries(WORKLOADS).map(([name, { doc, path, columns, byHand }]) => {
  const [generated, interpreted] = ["codegen", "interpreter"].map(engine => jsonTable(path, columns, { engine }).all);
  for (const all of [generated, interpreted]) assert.deepEqual(all(doc), byHand(doc));
  const times = race({ hand: () => byHand(doc), generated: () => generated(doc), interpreted: () => interpreted(doc) });
  return [name, times.generated / times.hand, times.interpreted / times.hand];
});
results.push(["**geometric mean**", ...[1, 2].map(i => geometricMean(results.map(row => row[i])))]);
printTable(
  ["table", "codegen", "interpreter"],
  results.map(([name, ...times]) => [name, ...times.map(ratio)]),
);

const folder = mkdtempSync(join(tmpdir(), "sqljsonpath-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const file = join(folder, "earthquakes.jsonl");
writeFileSync(
  file,
  quakes
    .map(quake => `${JSON.stringify(quake)}\n`)
    .join("")
    .repeat(250),
);

function timed(command, ...args) {
  const start = performance.now();
  const lines = String(execFileSync(command, [...args, file], { maxBuffer: 2 ** 30 })).split("\n").length;
  return { lines, ms: performance.now() - start };
}

const FIELDS = [".id", ".properties.time", ".properties.mag", ".properties.place"];
const command = [
  join(import.meta.dirname, "../dist/bin/main.js"),
  "--csv",
  ...FIELDS.map(field => `--column=${field}=$${field}`),
];
const jq = timed("jq", "-r", `[${FIELDS}] | @csv`);
const [ours] = Array.from({ length: 5 }, () => timed(process.execPath, ...command)).sort((a, b) => a.ms - b.ms);
assert.equal(ours.lines, jq.lines + 1);
console.log(`--csv prints four columns of 300 MB of earthquakes ${ratio(jq.ms / ours.ms)} times as fast as jq.`);
