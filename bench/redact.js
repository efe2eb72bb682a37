// Hiding three members of each webhook, beside @pinojs/redact: node redact.js
import assert from "node:assert/strict";
import redact from "@pinojs/redact";
import { RE2JS } from "re2js";
import { compile, remove, update } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { webhooks } from "./data.js";
import { machine, printTable, race, ratio } from "./measure.js";

const MASK = "***";
const mask = () => MASK;

const PATH_SETS = {
  "three members": ["sender.login", "repository.owner.login", "organization.login"],
  "with [*]": ["sender.login", "repository.owner.email", "commits[*].author.email"],
};
const OPTIONS = { "": {}, ", safeOptions": safeOptions(RE2JS), ", interpreted": { engine: "interpreter" } };

const strings = webhooks.map(hook => JSON.stringify(hook));
const messages = strings.map(text => Buffer.from(text));
const docs = strings.map(text => JSON.parse(text));

/** How many times as fast `ours` is. `toData` makes the two results comparable. */
function speed(inputs, ours, theirs, toData) {
  for (const input of inputs) assert.deepEqual(toData(ours(input)), toData(theirs(input)));
  const times = race({
    ours: () => inputs.forEach(one => ours(one)),
    theirs: () => inputs.forEach(one => theirs(one)),
  });
  return ratio(times.theirs / times.ours);
}

function rowFor(paths, options) {
  const statements = paths.map(path => compile(`$.${path}`, options));
  const text = overJson(statements);
  const [masking, removing] = [{ censor: MASK }, { remove: true }].map(how =>
    redact({ paths, serialize: false, ...how }),
  );
  const asData = doc => JSON.parse(JSON.stringify(doc));
  const through = change => input => JSON.stringify(change(JSON.parse(input.toString())));
  const [maskText, removeText] = [through(masking), through(removing)];
  return [
    speed(docs, doc => update(statements, doc, mask), masking, asData),
    speed(docs, doc => remove(statements, doc), removing, asData),
    speed(
      messages,
      bytes => text.update(bytes, mask),
      bytes => Buffer.from(maskText(bytes)),
      JSON.parse,
    ),
    speed(messages, text.remove, bytes => Buffer.from(removeText(bytes)), JSON.parse),
    speed(strings, string => text.update(string, mask), maskText, JSON.parse),
  ];
}

console.log(`Speed over @pinojs/redact; higher is better. ${machine}\n`);
printTable(
  ["paths", "update", "remove", "update bytes", "remove bytes", "update a string"],
  Object.entries(OPTIONS).flatMap(([suffix, options]) =>
    Object.entries(PATH_SETS).map(([name, paths]) => [name + suffix, ...rowFor(paths, options)]),
  ),
);
