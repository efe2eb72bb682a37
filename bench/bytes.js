// Filtering JSON text, over parsing it and testing by hand: node bytes.js
import assert from "node:assert/strict";
import { compile, RuleSet } from "sqljsonpath";
import { filterRecords, overJson } from "sqljsonpath/records";
import { CALLS } from "./calls.js";
import { IRREGULAR_LOGS, LOGS } from "./logs.js";
import { machine, printTable, race, ratio } from "./measure.js";
import { simdjson } from "./simdjson.js";

const STREAM_SIZE = 20e6;
const CHUNK_SIZE = 2 ** 16;
const RULES = 10_000;

/** The speed of `ours` over `parsing`, with both called on each message. */
function perMessage(messages, ours, parsing) {
  const [a, b] = [ours, parsing].map(keep => CALLS.own.loop().bind(null, messages, keep));
  assert.equal(a(), b());
  const times = race({ a, b });
  return { speed: times.b / times.a, nanoseconds: (times.b * 1e6) / messages.length };
}

/** The loop that one would write over a stream: whole lines, parsed and tested, and the kept ones written out. */
async function* byHand(chunks, hand) {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.lastIndexOf("\n") + 1;
    rest = bytes.subarray(end);
    const kept = bytes
      .toString("utf8", 0, end)
      .split("\n")
      .filter(line => line && hand(JSON.parse(line)));
    if (kept.length > 0) yield Buffer.from(`${kept.join("\n")}\n`);
  }
}

async function overStream(messages, { records, path, hand, simdjson: conditions }) {
  const block = Buffer.concat(messages.flatMap(message => [message, Buffer.from("\n")]));
  const bytes = Buffer.concat(new Array(Math.ceil(STREAM_SIZE / block.length)).fill(block));
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_SIZE) }, (_, i) =>
    bytes.subarray(i * CHUNK_SIZE, (i + 1) * CHUNK_SIZE),
  );
  const stages = [filterRecords(compile(path)), source => byHand(source, hand)];
  const best = [Infinity, Infinity];
  const sizes = new Set();
  for (let round = 0; round < 15; round++) {
    for (const [i, stage] of stages.entries()) {
      let size = 0;
      const start = performance.now();
      for await (const output of stage(chunks)) size += output.length;
      best[i] = Math.min(best[i], performance.now() - start);
      sizes.add(size);
    }
  }
  assert.equal(sizes.size, 1);
  const native = simdjson(bytes, conditions);
  if (native) assert.equal(native.count, (records.filter(hand).length * bytes.length) / block.length);
  return [best[1] / best[0], native && best[1] / native.milliseconds];
}

/** Rules over five fields, each of which asks for one value: one that occurs, for the first few. */
function rulesOver({ records, fields }) {
  const rules = new RuleSet();
  for (let n = 0; n < RULES; n++) {
    const field = fields[n % fields.length];
    const value = n < 50 ? compile(field).first(records[n]) : `other ${n}`;
    rules.add(n, `${field} == ${JSON.stringify(value ?? "none")}`);
  }
  return rules;
}

const rows = [];
for (const log of [...LOGS, ...IRREGULAR_LOGS]) {
  const texts = log.records.map(record => JSON.stringify(record));
  const messages = texts.map(text => Buffer.from(text));
  const { test } = overJson(compile(log.path));
  const rules = rulesOver(log);
  const { match } = overJson(rules);
  const single = perMessage(messages, test, message => log.hand(JSON.parse(message.toString())));
  rows.push([
    log.name,
    Math.round(messages.reduce((sum, message) => sum + message.length, 0) / messages.length),
    Math.round(single.nanoseconds),
    ratio(single.speed),
    ratio(perMessage(texts, test, text => log.hand(JSON.parse(text))).speed),
    ...(await overStream(messages, log)).map(ratio),
    ratio(
      perMessage(
        messages,
        message => match(message).length,
        message => rules.match(JSON.parse(message.toString())).length,
      ).speed,
    ),
  ]);
}

console.log(`Speed over parsing and testing by hand; higher is better. ${machine}\n`);
printTable(
  ["records", "bytes each", "by hand, ns", "one message", "one string", "`filterRecords`", "simdjson", "10,000 rules"],
  rows,
);

const hasMember = (value, test) =>
  typeof value === "object" &&
  value !== null &&
  (test(value) || Object.values(value).some(inner => hasMember(inner, test)));
const inMember = (record, test) => Object.values(record).some(inner => inner && test(inner));
const [WEBHOOKS, QUAKES] = LOGS;
/** No record matches, so that the hand-written test too has to look everywhere. */
const SEARCHES = [
  [WEBHOOKS, '$.**.email == "none"', record => hasMember(record, object => object.email === "none")],
  [WEBHOOKS, '$.**.login == "none"', record => hasMember(record, object => object.login === "none")],
  [WEBHOOKS, '$.*.login == "none"', record => inMember(record, object => object.login === "none")],
  [QUAKES, "$.**.mag > 9", record => hasMember(record, object => object.mag > 9)],
  [QUAKES, "$.*.mag > 9", record => inMember(record, object => object.mag > 9)],
];
printTable(
  ["search", "one message", "over parsing alone"],
  SEARCHES.map(([{ name, records }, path, hand]) => {
    const [messages, { test }] = [records.map(record => Buffer.from(JSON.stringify(record))), overJson(compile(path))];
    const byHand = [hand, record => !record].map(keep => message => keep(JSON.parse(message.toString())));
    return [`\`${path}\` in ${name}`, ...byHand.map(parsing => ratio(perMessage(messages, test, parsing).speed))];
  }),
);
