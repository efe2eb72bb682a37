// `locate` beside jsonpath-plus, and its growth with a document's depth.
import assert from "node:assert/strict";
import { JSONPath } from "jsonpath-plus";
import { compile, locate } from "sqljsonpath";
import { earthquakes, flights, webhooks } from "./data.js";
import { geometricMean, machine, printTable, race, ratio } from "./measure.js";

const WORKLOADS = {
  "one member": [webhooks[0], "$.sender.login", "$.sender.login"],
  projection: [earthquakes, "$.features[*].properties.mag", "$.features[*].properties.mag"],
  filter: [flights, "$[*] ? (@.delay > 30).distance", "$[?(@.delay > 30)].distance"],
  ".*": [earthquakes, "$.features[*].properties.*", "$.features[*].properties.*"],
  ".**": [webhooks.slice(0, 50), "strict $.**.login", "$..login"],
};

console.log(`${machine}\n`);
const rows = Object.entries(WORKLOADS).map(([name, [json, path, theirs]]) => {
  const statement = compile(path);
  const runs = {
    ours: () => locate(statement, json),
    theirs: () => JSONPath({ path: theirs, json, resultType: "pointer", eval: "native" }),
  };
  assert.deepEqual(
    runs
      .ours()
      .map(({ pointer }) => pointer)
      .sort(),
    runs.theirs().sort(),
  );
  const times = race(runs);
  return [name, times.theirs / times.ours];
});
rows.push(["**geometric mean**", geometricMean(rows.map(([, speed]) => speed))]);
printTable(
  ["path", "speed over jsonpath-plus"],
  rows.map(([name, speed]) => [name, ratio(speed)]),
);

const everything = compile("$.**");
const locating = depth => {
  const doc = Array.from({ length: depth }).reduce(inner => ({ a: inner }), 1);
  return () => locate(everything, doc);
};
const { shallow, deep } = race({ shallow: locating(900), deep: locating(9000) });
console.log(`$.** on 9,000 levels takes ${ratio(deep / shallow)} times as long as on 900.`);
