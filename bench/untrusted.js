// The time and memory of each function on the costliest paths, under `safeOptions`. Each run has a new process.
// node bench/untrusted.js [kind [function]] shows every run of one kind of path.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { RE2JS } from "re2js";
import { compile, jsonTable, lint, locate, remove, RuleSet, set, toPostgres, trace, update } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { COSTLY } from "./costly-paths.js";
import { machine, printTable } from "./measure.js";

const COLUMNS = { a: { path: "$", returning: "numeric" }, b: { path: "$", returning: "timestamptz" } };

/** Each compiles the path and uses it once. */
const FUNCTIONS = {
  all: (path, options, doc) => compile(path, options).all(doc),
  interpreted: (path, options, doc) => compile(path, { ...options, engine: "interpreter" }).all(doc),
  adapt: (path, options, doc) => compile(path, { ...options, adapt: true }).all(doc),
  locate: (path, options, doc) => locate(compile(path, options), doc),
  update: (path, options, doc) => update(compile(path, options), doc, () => 2),
  remove: (path, options, doc) => remove(compile(path, options), doc),
  set: (path, options, doc) => set(compile(path, options), doc, 2),
  "update text": (path, options, _, text) => overJson(compile(path, options)).update(text, value => value),
  trace: (path, options, doc) => trace(compile(path, options), doc),
  overJson: (path, options, _, text) => overJson(compile(path, options)).all(text),
  RuleSet: (path, options, doc) => new RuleSet({ ...options, onError() {} }).add(1, path).match(doc),
  jsonTable: (path, options, doc) => jsonTable(path, COLUMNS, options).all(doc),
  lint: (path, options) => lint(path, options),
  toPostgres: (path, options) => toPostgres(compile(path, options), "doc"),
};

function measure(kind, index, name) {
  const [path, doc, options] = COSTLY[kind][index]();
  const text = JSON.stringify(doc);
  const [start, before] = [performance.now(), process.resourceUsage().maxRSS];
  let ending = "";
  try {
    FUNCTIONS[name](path, { ...safeOptions(RE2JS), ...options }, doc, text);
  } catch (error) {
    if (!error.code) throw error;
    ending = error.code;
  }
  return { ms: performance.now() - start, mb: (process.resourceUsage().maxRSS - before) / 1024, ending };
}

function runsOf(kind, names) {
  const run = (...args) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), "-", ...args], { timeout: 20_000 }));
  return COSTLY[kind].map((_, index) => names.map(name => ({ name, ...run(kind, String(index), name) })));
}

function worst(runs, key) {
  const run = runs.reduce((a, b) => (b[key] > a[key] ? b : a));
  return `${Math.round(run[key])} (${run.name})`;
}

const [kind, ...rest] = process.argv.slice(2);
if (kind === "-") console.log(JSON.stringify(measure(...rest)));
else if (kind) {
  const names = rest.length > 0 ? rest : Object.keys(FUNCTIONS);
  const cell = ({ ms, mb, ending }) => `${Math.round(ms)} ms ${Math.round(mb)} MB ${ending}`;
  printTable(
    ["path", ...names],
    runsOf(kind, names).map((runs, index) => [`${index}: ${COSTLY[kind][index]()[0].slice(-40)}`, ...runs.map(cell)]),
  );
} else {
  console.log(`The worst of ${Object.keys(FUNCTIONS).join(", ")}. ${machine}`);
  printTable(
    ["paths", "time, ms", "memory, MB"],
    Object.keys(COSTLY).map(one => {
      const runs = runsOf(one, Object.keys(FUNCTIONS)).flat();
      return [one, worst(runs, "ms"), worst(runs, "mb")];
    }),
  );
}
