// RuleSet as the number of rules grows: node --expose-gc rules.js [KIND...]
//
// The memory for each rule is found by deleting them all and measuring how much the heap shrinks.
import assert from "node:assert/strict";
import { compile, RuleSet } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { heapAfterCollecting, machine, printTable, race, ratio } from "./measure.js";
import { KINDS, mixOf } from "./rule-kinds.js";

const EVENTS = 2000;
const LARGE = 100_000;

/** The events are spread over all the rules, and go through JSON as real ones do. */
function setOf({ rule, event }, size) {
  const rules = new RuleSet();
  for (let n = 0; n < size; n++) rules.add(n, ...rule(n));
  const texts = Array.from({ length: EVENTS }, (_, i) => JSON.stringify(event((i * 7919) % size)));
  const events = texts.map(text => JSON.parse(text));
  return { rules, texts, events, run: () => events.forEach(one => rules.match(one)) };
}

function rowFor(name, kind) {
  const small = setOf(kind, 100);
  const tests = Array.from({ length: 100 }, (_, n) => compile(...kind.rule(n)).test);
  for (const event of small.events.slice(0, 100))
    assert.deepEqual(
      small.rules.match(event),
      tests.flatMap((test, n) => (test(event) ? n : [])),
    );
  const start = performance.now();
  const large = setOf(kind, LARGE);
  const addMs = (performance.now() - start) / LARGE;
  for (const event of large.events) assert.ok([1, 2].includes(large.rules.match(event).length));

  const times = race({ small: small.run, large: large.run }, 15);
  const before = heapAfterCollecting();
  for (let n = 0; n < LARGE; n++) large.rules.delete(n);
  const bytes = Math.round((before - heapAfterCollecting()) / LARGE);
  return [name, ratio((times.small / EVENTS) * 1000), ratio(times.large / times.small), bytes, ratio(addMs * 1000)];
}

const wanted = process.argv.slice(2);
const kinds = Object.entries({ ...KINDS, "equality, prefix and range": mixOf("equality", "prefix", "range") });
console.log(`${machine}\n`);
printTable(
  ["rules", "100 rules, µs per event", "100,000 over 100", "bytes per rule", "add, µs"],
  kinds.filter(([name]) => wanted.length === 0 || wanted.includes(name)).map(entry => rowFor(...entry)),
);
if (wanted.length > 0) process.exit();

function fromBytes() {
  const mix = mixOf(
    "equality",
    "prefix",
    "range",
    "suffix",
    "substring, any case",
    "range of text",
    "range of Date variables",
  );
  const { rules, texts } = setOf(mix, 1_000_000);
  const messages = texts.map(text => Buffer.from(text));
  const [{ match }, { test }] = [overJson(rules), overJson(compile(mix.rule(2)[0]))];
  const times = race({ all: () => messages.forEach(one => match(one)), one: () => messages.forEach(one => test(one)) });
  const [all, one] = [times.all, times.one].map(ms => ratio((ms / EVENTS) * 1000));
  printTable(
    ["from bytes", "µs per event", "over one filter"],
    [
      ["one plain filter", one, ratio(1)],
      ["1,000,000 rules of seven kinds", all, ratio(times.all / times.one)],
    ],
  );
}
fromBytes();

/** Rules that no index helps with, so that every event runs them all. */
function worstEvents(size, count) {
  const rules = new RuleSet();
  for (let n = 0; n < size; n++) rules.add(n, `$.total % ${size} == ${n}`);
  heapAfterCollecting();
  const times = Array.from({ length: count }, (_, total) => {
    const start = performance.now();
    rules.match({ total });
    return performance.now() - start;
  });
  const usual = times.slice(0, 1000).sort((a, b) => a - b)[Math.min(count, 1000) >> 1];
  return [`${size.toLocaleString("en-US")}`, count, ...[usual, times[0], Math.max(...times.slice(1))].map(ratio)];
}
printTable(
  ["unindexed rules", "events", "usual event, ms", "the first", "the worst later one"],
  [worstEvents(3000, 3000), worstEvents(LARGE, 1100)],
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
