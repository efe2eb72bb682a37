// RuleSet as the number of rules grows: node --expose-gc rules.js
import assert from "node:assert/strict";
import { compile, RuleSet } from "sqljsonpath";
import { heapAfterCollecting, machine, printTable, race, ratio } from "./measure.js";

const EVENTS = 2000;
const code = n => String(n).padStart(6, "0");

const KINDS = {
  equality: n => `$ ? (@.type == "order" && @.customer == "c${code(n)}")`,
  prefix: n => `$ ? (@.type == "order" && @.sku starts with "${code(n)}-")`,
  range: n => `$ ? (@.type == "order" && @.total >= ${10 * n} && @.total < ${10 * n + 20})`,
};
KINDS.mixed = n => Object.values(KINDS)[n % 3](n);

/** Events that are spread over all the rules, and go through JSON as real ones do. */
function eventsFor(size) {
  const events = Array.from({ length: EVENTS }, (_, i) => (i * 7919) % size);
  return JSON.parse(
    JSON.stringify(
      events.map(n => ({ type: "order", customer: `c${code(n)}`, sku: `${code(n)}-x`, total: 10 * n + 5 })),
    ),
  );
}

function setOf(pathFor, size) {
  const rules = new RuleSet();
  for (let n = 0; n < size; n++) rules.add(n, pathFor(n));
  const events = eventsFor(size);
  return { rules, events, run: () => events.forEach(event => rules.match(event)) };
}

function loopOver(pathFor, { rules, events }) {
  const tests = Array.from({ length: rules.size }, (_, n) => compile(pathFor(n)).test);
  const match = event => tests.flatMap((test, n) => (test(event) ? n : []));
  const few = events.slice(0, 20);
  for (const event of few) assert.deepEqual(rules.match(event), match(event));
  return { count: few.length, run: () => few.forEach(event => tests.filter(test => test(event))) };
}

const rows = Object.entries(KINDS).map(([kind, pathFor]) => {
  const [small, medium] = [setOf(pathFor, 100), setOf(pathFor, 10_000)];
  const loop = loopOver(pathFor, medium);
  const start = performance.now();
  const large = setOf(pathFor, 100_000);
  const addMs = (performance.now() - start) / 100_000;

  const times = race({ small: small.run, medium: medium.run, large: large.run, loop: loop.run }, 15);
  const before = heapAfterCollecting();
  for (let n = 0; n < 100_000; n++) large.rules.delete(n);
  const freed = before - heapAfterCollecting();
  return [
    kind,
    ratio((times.small / EVENTS) * 1000),
    ratio(times.large / times.small),
    ratio(times.loop / loop.count / (times.medium / EVENTS)),
    Math.round(freed / 100_000),
    ratio(addMs * 1000),
  ];
});

console.log(`${machine}\n`);
printTable(
  [
    "rules",
    "100 rules, µs per event",
    "100,000 over 100",
    "a loop over 10,000, over the set",
    "bytes per rule",
    "add, µs",
  ],
  rows,
);

function deletingTime(size) {
  const rules = new RuleSet();
  for (let n = 0; n < size; n++) rules.add(n, "$.total > 100");
  const start = performance.now();
  for (let n = 0; n < size; n++) rules.delete(n);
  return performance.now() - start;
}

const [few, many] = [4000, 40_000].map(size => Math.min(...[1, 2, 3].map(() => deletingTime(size))));
console.log(`Deleting 40,000 rules that share one limit takes ${ratio(many / few)} times as long as 4,000`);
