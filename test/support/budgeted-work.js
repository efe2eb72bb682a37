// Runs every public function that takes a path under a budget, on random costly paths and documents, and fails if one
// does more work than its steps and its document account for. It needs a process of its own, in which to count.
import assert from "node:assert/strict";
import fc from "fast-check";
import { joined, pick, text } from "./arbitraries.js";
import { blocksRun } from "./blocks.js";
import { slowRuns } from "./runs.js";

const [{ RE2JS }, library, { filterRecords, overJson }, { safeOptions }] = await Promise.all(
  ["re2js", "sqljsonpath", "sqljsonpath/records", "sqljsonpath/untrusted"].map(name => import(name)),
);
const { compile, jsonQuery, jsonTable, jsonValue, lint, locate, remove, RuleSet, toPostgres, trace, update } = library;

const MAX_STEPS = 5000;
/** Blocks for each step, for each character of the document, and for compiling. */
const [PER_STEP, PER_CHARACTER, TO_COMPILE] = [800, 40, 500_000];

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const ITEMS = [
  Object.fromEntries(times(150, i => [`${"n".repeat(58)}${i}`, i])),
  { ["~/".repeat(1500)]: 1, ["é".repeat(3000)]: 2 },
  times(2000, () => "a"),
  times(300, () => 0).reduce(a => ({ a }), 1),
  "a".repeat(5000),
  "ß Σ".repeat(1500),
  "a ".repeat(128),
  "1 Mar 2026 10:00 Europe/Berlin",
  "1 Mar 2026 10:00 No/Where",
  "1e9000",
  7.5,
];
// prettier-ignore
const ACCESSORS = [
  ".*", ".**", "[*]", ".a", `.${"n".repeat(57)}mm`, ".keyvalue()", `[${times(200, () => 9)}]`, ".initcap()", ".upper()", ".number()",
  ".datetime()", '.datetime("FFFF z")', `.btrim("${times(300, i => String.fromCharCode(0x100 + i)).join("")}")`, ".length()",
];
// prettier-ignore
const TESTS = [
  '== "b"', "== $list[*]", "== $[*][*]", "> $list.size()", 'like_regex "a.{0,200}[!?]"', 'like_regex "(?:[a-z]*)*[!?]"',
];
const path = fc.oneof(
  text`$${pick("", "[0,0]".repeat(20))}${joined(pick(...ACCESSORS), 1, 2)}`,
  text`$${pick("[0,0]".repeat(20))} ? (@${pick("", ...ACCESSORS)} ${pick(...TESTS)})`,
);

const FUNCTIONS = {
  all: (path, options, doc) => compile(path, options).all(doc),
  test: (path, options, doc) => compile(path, options).test(doc),
  adapt: (path, options, doc) => compile(path, { ...options, adapt: true }).all(doc),
  locate: (path, options, doc) => locate(compile(path, options), doc),
  update: (path, options, doc) => update(compile(path, options), doc, () => 0),
  remove: (path, options, doc) => remove(compile(path, options), doc),
  set: (path, options, doc) => library.set(compile(path, options), doc, 0),
  pick: (path, options, doc) => library.pick(compile(path, options), doc),
  updateText: (path, options, _, json) => overJson(compile(path, options)).update(json, value => value),
  trace: (path, options, doc) => trace(compile(path, options), doc),
  overJson: (path, options, _, json) => overJson(compile(path, options)).all(json),
  filterRecords: (path, options, _, json) => filterRecords(compile(path, options))(json).next(),
  RuleSet: (path, options, doc) =>
    new RuleSet({ ...options, onError() {} }).add(1, path, { variables: options.variables }).match(doc),
  jsonTable: (path, options, doc) => jsonTable(path, { a: { path: "$", returning: "numeric" } }, options).all(doc),
  jsonValue: (path, options, doc) => jsonValue(path, { ...options, onError: "error" })(doc),
  jsonQuery: (path, options, doc) => jsonQuery(path, { ...options, wrapper: "unconditional" })(doc),
  lint: (path, options) => lint(path, options),
  toPostgres: (path, options) => toPostgres(compile(path, options), "doc"),
};

// Looking a zone up is work that the host does, and takes as long as this many blocks.
let hostWork = 0;
Intl.DateTimeFormat = new Proxy(Intl.DateTimeFormat, {
  construct: (target, args) => ((hostWork += 15_000), new target(...args)),
});

const variables = { list: new Set(times(500, String)) };
let stopped = 0;
const property = fc.asyncProperty(
  path,
  pick(...ITEMS.keys()),
  pick("codegen", "interpreter"),
  async (path, i, engine) => {
    const [doc, options] = [[ITEMS[i]], { ...safeOptions(RE2JS), maxSteps: MAX_STEPS, engine, variables }];
    const json = JSON.stringify(doc);
    for (const [name, run] of Object.entries(FUNCTIONS)) {
      hostWork = 0;
      try {
        await run(path, options, doc, json);
      } catch (error) {
        assert.match(String(error.code), /^\w{5}$/, error);
        if (error.code === "54000") stopped++;
      }
      const work = hostWork + blocksRun(url => !url.includes("fast-check"));
      assert.ok(work < PER_STEP * MAX_STEPS + PER_CHARACTER * json.length + TO_COMPILE, `${name} ran ${work} blocks`);
    }
  },
);
const examples = [
  [`$${"[0,0]".repeat(20)} ? (@.datetime() == "b")`, ITEMS.indexOf("1 Mar 2026 10:00 No/Where"), "codegen"],
];
blocksRun();
await fc.assert(property, { ...slowRuns(120), examples });
console.log(stopped);
