// The main benchmark: node queries.js [--calls own|shared] [--ours] [--chart FILE] [WORKLOAD...]
//
// Each peer runs a query that it compiled earlier, where it can: jmespath cannot, and jsonpath-plus is given all the
// records at once. A blank is a job that the peer cannot express, and its mean leaves those out.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { CALLS } from "./calls.js";
import { barChart } from "./chart.js";
import { EVAL_FREE_PEERS, hand, job, OURS, PEERS } from "./contenders.js";
import { geometricMean, machine, printTable, race, ratio } from "./measure.js";
import { WORKLOADS } from "./workloads.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { calls: { type: "string", default: "own" }, ours: { type: "boolean" }, chart: { type: "string" } },
});
const calls = CALLS[flags.calls];
assert.ok(calls, `--calls takes ${Object.keys(CALLS).join(" or ")}`);
const contenders = { ...OURS, ...(flags.ours ? {} : PEERS) };
const names = Object.keys(contenders);

/** Libraries and dialects list an object's members in different orders. */
const comparable = (result, { ordersMembers }) => (ordersMembers ? result.map(String).sort() : result);

// Everything is compiled and run before anything is timed, so that all the statements are alive.
const prepared = WORKLOADS.map(workload => {
  const runs = { hand: job(workload, hand(workload), calls.loop()) };
  const expected = comparable(runs.hand(), workload);
  assert.ok(expected.length ?? expected, `${workload.name} finds nothing`);
  for (const [name, prepare] of Object.entries(contenders)) {
    const methods = prepare(workload);
    if (!methods) continue;
    runs[name] = job(workload, methods, calls.loop());
    const result = comparable(runs[name](), workload);
    assert.ok(isDeepStrictEqual(result, expected), `${name} disagrees on ${workload.name}`);
  }
  return { workload, runs };
});

const results = prepared
  .filter(({ workload }) => positionals.length === 0 || positionals.includes(workload.name))
  .map(({ workload, runs }) => ({ workload, times: race(runs) }));

const overHand = (times, name) => times[name] && times[name] / times.hand;
const means = names.map(name => [
  name,
  geometricMean(results.map(({ times }) => overHand(times, name)).filter(Boolean)),
]);

console.log(`Time over hand-written code, with ${calls.title}; lower is better. ${machine}\n`);
printTable(
  ["workload", "hand, µs", ...names],
  [
    ...results.map(({ workload, times }) => [
      workload.name,
      ratio(times.hand * 1000),
      ...names.map(name => ratio(overHand(times, name))),
    ]),
    ["**geometric mean**", "", ...means.map(([, mean]) => ratio(mean))],
  ],
);

/** One row of the summary. `worse` is `Math.max` for a time and `Math.min` for a speed. */
function summary(title, worse, pick) {
  const values = results.map(({ times, workload }) => pick(times, workload));
  const known = values.filter(Number.isFinite);
  const worst = worse(...known);
  return [title, ratio(geometricMean(known)), ratio(worst), results[values.indexOf(worst)]?.workload.name ?? ""];
}

const fastest = (times, peers) => Math.min(...peers.map(name => times[name] ?? Infinity));
const ownRows = [
  summary("time of generated code over hand-written", Math.max, t => t.codegen / t.hand),
  summary("time of `exists` over hand-written", Math.max, t => t.exists / t.hand),
  summary("time with `maxSteps` over without", Math.max, t => t.maxSteps / t.codegen),
  summary("the same, interpreted", Math.max, t => t["interpreter maxSteps"] / t.interpreter),
  summary("time of postgres over js, member order aside", Math.max, (t, { ordersMembers }) =>
    ordersMembers ? NaN : t.postgres / t.codegen,
  ),
  summary("time precompiled over `new Function`", Math.max, t => t.precompiled / t.codegen),
];
const peerRows = [
  summary("speed of generated code over the fastest peer", Math.min, t => fastest(t, Object.keys(PEERS)) / t.codegen),
  summary("speed of the interpreter over the fastest eval-free peer", Math.min, t => {
    return fastest(t, EVAL_FREE_PEERS) / t.interpreter;
  }),
  summary("speed of generated code over cel-js", Math.min, t => t["cel-js"] / t.codegen),
  summary("speed of the interpreter over cel-js", Math.min, t => t["cel-js"] / t.interpreter),
];
printTable(["", "mean", "worst", "on"], flags.ours ? ownRows : [...ownRows, ...peerRows]);

if (flags.chart) {
  const bars = means.filter(([name]) => name in PEERS || ["codegen", "maxSteps", "interpreter"].includes(name));
  writeFileSync(flags.chart, barChart("Time over hand-written code (geometric mean, log scale)", bars, OURS));
}
