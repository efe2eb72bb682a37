// Prints how the work of reading grows with ten times the pieces: node work.js '[{ "head", "piece", "tail", "options" }]'
// Work is the blocks of JavaScript that run, and the bytes that the host is asked to search, decode or parse.
import { blocksRun } from "./blocks.js";
import { collect } from "./collect.js";

const { readRecords } = await import("sqljsonpath/records");

let native = 0;
function meter(object, name, cost) {
  const original = object[name];
  object[name] = function (...args) {
    native += cost(this, args, original);
    return original.apply(this, args);
  };
}
const searched = (edge, from) => (bytes, args, search) => {
  const at = search.apply(bytes, args);
  return Math.abs((at < 0 ? edge(bytes) : at) - (args[1] ?? from(bytes)));
};
const [start, end] = [() => 0, bytes => bytes.length];
meter(JSON, "parse", (_, [text]) => text.length);
meter(TextDecoder.prototype, "decode", (_, [bytes]) => bytes?.length ?? 0);
meter(Buffer.prototype, "indexOf", searched(end, start));
meter(Buffer.prototype, "lastIndexOf", searched(start, end));

async function work(text, options) {
  native = 0;
  await collect(readRecords([text], { ...options, onError() {} }));
  return native + blocksRun(url => url.includes("/dist/"));
}

blocksRun();
const ratios = [];
for (const { head = "", piece, tail = "", options } of JSON.parse(process.argv[2])) {
  const [small, large] = [300, 3000].map(count => head + piece.repeat(count) + tail);
  ratios.push((await work(large, options)) / (await work(small, options)));
}
console.log(JSON.stringify(ratios));
