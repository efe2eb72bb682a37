// Growth with the data, and memory: node --expose-gc --min-semi-space-size=128 scale.js
import assert from "node:assert/strict";
import { compile } from "sqljsonpath";
import { flights } from "./data.js";
import { heapAfterCollecting, machine, printTable, race, ratio } from "./measure.js";
import { WORKLOADS } from "./workloads.js";

const ENGINES = ["codegen", "interpreter"];
const repeated = count => Array.from({ length: count }, (_, i) => flights[i % flights.length]);

/** The young generation is large enough that nothing is collected during the calls. */
function bytesPerCall(method, records, config) {
  const calls = 100_000;
  const run = () => {
    for (let i = 0; i < calls; i++) method(records[i % records.length], config);
  };
  for (let i = 0; i < 20; i++) run();
  const before = heapAfterCollecting();
  run();
  return Math.max(0, Math.round((process.memoryUsage().heapUsed - before) / calls));
}

function byHand(records) {
  const delays = [];
  for (let i = 0; i < records.length; i++) delays.push(records[i].delay);
  return delays;
}

function tenfold(all) {
  const [small, large] = [repeated(100_000), repeated(1_000_000)];
  assert.equal(all(large).length, 1_000_000);
  const times = race({ small: () => all(small), large: () => all(large) }, 10);
  return times.large / times.small;
}

function streamGrowth(engine) {
  const heaps = [];
  function* documents() {
    for (let i = 1; i <= 10_000_000; i++) {
      if (i % 1_000_000 === 0) heaps.push(heapAfterCollecting());
      yield { delay: i % 100 };
    }
  }
  let sum = 0;
  for (const delay of compile("$.delay ? (@ == 1)", { engine }).values(documents())) sum += delay;
  assert.equal(sum, 100_000);
  return heaps.at(-1) / heaps[0];
}

console.log(`Bytes allocated per call. ${machine}\n`);
const columns = ENGINES.flatMap(engine => ["test", "exists"].map(method => ({ engine, method })));
printTable(
  ["workload", ...columns.map(({ engine, method }) => `${engine} ${method}`)],
  WORKLOADS.filter(({ records }) => records).map(({ name, path, records, variables }) => [
    name,
    ...columns.map(({ engine, method }) =>
      bytesPerCall(compile(path, { engine })[method], records, { variables, silent: true }),
    ),
  ]),
);
printTable(
  ["engine", "time for 1,000,000 results over 100,000", "heap after 10,000,000 documents over 1,000,000"],
  [
    ...ENGINES.map(engine => [
      engine,
      ratio(tenfold(compile("$[*].delay", { engine }).all)),
      ratio(streamGrowth(engine)),
    ]),
    ["by hand", ratio(tenfold(byHand)), ""],
  ],
);
