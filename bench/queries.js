// The main benchmark: node queries.js [--ours] [--chart FILE] [WORKLOAD...]
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { barChart } from "./chart.js";
import { EVAL_FREE_PEERS, hand, OURS, PEERS } from "./contenders.js";
import { geometricMean, machine, printTable, race, ratio } from "./measure.js";
import { WORKLOADS } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { ours: { type: "boolean" }, chart: { type: "string" } },
});
const contenders = { ...OURS, ...(flags.ours ? {} : PEERS) };
const names = Object.keys(contenders);

/** Libraries and dialects list an object's members in different orders. */
const comparable = (result, { ordersMembers }) => (ordersMembers ? result.map(String).sort() : result);

// Everything is compiled and run before anything is timed, so that all the statements are alive.
const prepared = WORKLOADS.map(workload => {
  const runs = { hand: hand(workload) };
  const expected = comparable(runs.hand(), workload);
  assert.ok(expected.length ?? expected, `${workload.name} finds nothing`);
  for (const [name, prepare] of Object.entries(contenders)) {
    const run = prepare(workload);
    if (!run) continue;
    assert.ok(isDeepStrictEqual(comparable(run(), workload), expected), `${name} disagrees on ${workload.name}`);
    runs[name] = run;
  }
  return { workload, runs };
});

const results = prepared
  .filter(({ workload }) => positionals.length === 0 || positionals.includes(workload.name))
  .map(({ workload, runs }) => {
    const times = race(runs);
    return {
      workload,
      times,
      ratios: Object.fromEntries(names.map(name => [name, times[name] && times[name] / times.hand])),
    };
  });

const meanOf = pick => geometricMean(results.map(pick).filter(Number.isFinite));
const means = names.map(name => [name, meanOf(({ ratios }) => ratios[name])]);

console.log(`Time over hand-written code; lower is better. ${machine}\n`);
printTable(
  ["workload", "hand, µs", ...names],
  [
    ...results.map(({ workload, times, ratios }) => [
      workload.name,
      ratio(times.hand * 1000),
      ...names.map(name => ratio(ratios[name])),
    ]),
    ["**geometric mean**", "", ...means.map(([, mean]) => ratio(mean))],
  ],
);

const fastest = (times, peers) => Math.min(...peers.map(name => times[name] ?? Infinity));
const dialectCosts = results
  .filter(({ workload }) => !workload.ordersMembers)
  .map(({ times }) => times["codegen pg"] / times.codegen);
console.log(
  `postgres dialect over js, member order aside: mean ${ratio(geometricMean(dialectCosts))}, worst ${ratio(Math.max(...dialectCosts))}`,
);
console.log(`precompiled over new Function: ${ratio(meanOf(({ times }) => times.precompiled / times.codegen))}`);
if (!flags.ours) {
  const losses = results.filter(({ times }) => times.codegen > fastest(times, Object.keys(PEERS)));
  console.log(
    `generated code behind the fastest peer on: ${losses.map(({ workload }) => workload.name).join(", ") || "nothing"}`,
  );
  console.log(
    `interpreter's speed over the best eval-free peer: ${ratio(meanOf(({ times }) => fastest(times, EVAL_FREE_PEERS) / times.interpreter))}`,
  );
}
if (flags.chart)
  writeFileSync(flags.chart, barChart("Time over hand-written code (geometric mean, log scale)", means, OURS));
