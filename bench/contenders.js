// Each contender turns a workload into the methods that do its job, or into nothing if it cannot.
import { Environment } from "@marcbachmann/cel-js";
import jmespath from "jmespath";
import { LogicEngine } from "json-logic-engine";
import { jsonpath as p3 } from "json-p3";
import faster from "jsonpath-faster";
import { JSONPath } from "jsonpath-plus";
import Nimma from "nimma";
import sift from "sift";
import { compile } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { WORKLOADS } from "./workloads.js";

const { code } = precompile(Object.fromEntries(WORKLOADS.map(({ path }, i) => [`query${i}`, path])));
const resolved = code.replace("sqljsonpath/runtime", import.meta.resolve("sqljsonpath/runtime"));
const precompiled = await import(`data:text/javascript,${encodeURIComponent(resolved)}`);

function drain(iterable) {
  const items = [];
  for (const item of iterable) items.push(item);
  return items;
}

/** A function that does the workload's job once. `count` is the loop for records. */
export function job({ records, document, stream, variables }, { test, all, values, whole }, count) {
  const config = { variables, silent: true };
  if (whole) return whole;
  if (records) return () => count(records, test, config);
  return document ? () => all(document, config) : () => drain(values(stream.values(), config));
}

const ours = options => workload => compile(workload.path, options);

/** `exists` is always true of a predicate, so that goes in a filter. */
function byExists({ path, records }) {
  return records && { test: compile(compile(path).ast.predicate ? `$ ? (${path})` : path).exists };
}

const MAX_STEPS = 10_000_000;

/** `values` for a function that gives an array of items for each record. */
const streaming = itemsOf =>
  function* values(records) {
    for (const record of records) {
      const items = itemsOf(record);
      for (let i = 0; i < items.length; i++) yield items[i];
    }
  };

/** For a peer whose filters select from an array. `prepare` makes a function of the input from a query. */
const peer =
  (queryOf, prepare, filter = query => `$[?(${query})]`) =>
  workload => {
    const query = queryOf(workload);
    if (!query) return undefined;
    const run = prepare(workload.records ? filter(query) : query);
    const box = [null];
    const runOn = record => {
      box[0] = record;
      return run(box);
    };
    return { test: record => runOn(record).length > 0, all: run, values: streaming(runOn) };
  };

/**
 * A CEL expression, parsed once in an environment that declares its types. If the input always has the `members`, it is
 * the context itself, which saves a step. Otherwise it is the variable `d`, since `has` cannot test for a variable.
 */
function parseCel({ text, members, type = "dyn", constants = [] }) {
  const environment = new Environment();
  for (const [name, declared] of Object.entries(members ?? { d: type })) environment.registerVariable(name, declared);
  for (const constant of constants) environment.registerConstant(constant);
  const run = environment.parse(text);
  if (members) return run;
  const context = { d: null };
  return input => {
    context.d = input;
    return run(context);
  };
}

export const OURS = {
  codegen: ours({ engine: "codegen" }),
  exists: byExists,
  maxSteps: ours({ engine: "codegen", maxSteps: MAX_STEPS }),
  postgres: ours({ engine: "codegen", dialect: "postgres" }),
  precompiled: workload => precompiled[`query${WORKLOADS.indexOf(workload)}`],
  interpreter: ours({ engine: "interpreter" }),
  "interpreter maxSteps": ours({ engine: "interpreter", maxSteps: MAX_STEPS }),
};

export const hand = workload => ({ test: workload.hand, all: workload.hand, values: workload.hand });

export const PEERS = {
  "json-logic-engine": ({ logic }) => {
    const run = logic && new LogicEngine().build(logic);
    return run && { test: run, all: run };
  },
  "jsonpath-faster": peer(
    ({ script }) => script,
    query => input => faster.query(input, query),
  ),
  nimma: peer(
    ({ script, callScript }) => script ?? callScript,
    query => {
      const nimma = new Nimma([query]);
      let items;
      const callbacks = { [query]: ({ value }) => void items.push(value) };
      return input => {
        items = [];
        nimma.query(input, callbacks);
        return items;
      };
    },
  ),
  // It compiles a filter anew on every call, so it alone is given all the records at once.
  "jsonpath-plus": ({ records, document, stream, script, callScript = script }) => {
    const query = (path, json) => JSONPath({ path, json, eval: "native" });
    if (!callScript) return undefined;
    if (records) return { whole: () => query(`$[?(${callScript})]`, records).length };
    return { whole: () => query(script, document ?? stream) };
  },
  "json-p3": peer(
    ({ rfc, script }) => (rfc === undefined ? script : rfc),
    query => {
      const compiled = p3.compile(query);
      return input => compiled.query(input).values();
    },
  ),
  "cel-js": ({ cel }) => {
    const run = cel && parseCel(cel);
    return run && { test: run, all: run, values: streaming(run) };
  },
  sift: workload => {
    const test = workload.sift && sift(workload.sift);
    return test && { test: record => test(record) };
  },
  jmespath: peer(
    ({ jmes }) => jmes,
    query => input => jmespath.search(input, query),
    query => `[?${query}]`,
  ),
};

export const EVAL_FREE_PEERS = ["cel-js", "json-p3", "sift", "jmespath"];
