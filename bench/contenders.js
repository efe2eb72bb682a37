// Each contender turns a workload into a function that does the job once, or into nothing if it cannot.
import jmespath from "jmespath";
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

// Every contender that takes one record at a time goes through this one call site, as in a service with many filters.
function count(records, keep, config) {
  let kept = 0;
  for (let i = 0; i < records.length; i++) if (keep(records[i], config)) kept++;
  return kept;
}

function drain(iterable) {
  const items = [];
  for (const item of iterable) items.push(item);
  return items;
}

function job({ records, document, stream }, { test, all, values }, config) {
  if (records) return () => count(records, test, config);
  return document ? () => all(document, config) : () => drain(values(stream.values(), config));
}

const ours = options => workload => job(workload, compile(workload.path, options), { variables: workload.variables });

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
    function* values(records) {
      for (const record of records) {
        const items = runOn(record);
        for (let i = 0; i < items.length; i++) yield items[i];
      }
    }
    return job(workload, { test: record => runOn(record).length > 0, all: run, values });
  };

export const OURS = {
  codegen: ours({ engine: "codegen" }),
  "codegen pg": ours({ engine: "codegen", dialect: "postgres" }),
  precompiled: workload =>
    job(workload, precompiled[`query${WORKLOADS.indexOf(workload)}`], { variables: workload.variables }),
  interpreter: ours({ engine: "interpreter" }),
  "interpreter pg": ours({ engine: "interpreter", dialect: "postgres" }),
};

export const hand = workload => job(workload, { test: workload.hand, all: workload.hand, values: workload.hand });

export const PEERS = {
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
    return records ? () => query(`$[?(${callScript})]`, records).length : () => query(script, document ?? stream);
  },
  "json-p3": peer(
    ({ rfc, script }) => (rfc === undefined ? script : rfc),
    query => {
      const compiled = p3.compile(query);
      return input => compiled.query(input).values();
    },
  ),
  sift: workload =>
    workload.sift &&
    job(workload, {
      test: (
        test => record =>
          test(record)
      )(sift(workload.sift)),
    }),
  jmespath: peer(
    ({ jmes }) => jmes,
    query => input => jmespath.search(input, query),
    query => `[?${query}]`,
  ),
};

export const EVAL_FREE_PEERS = ["json-p3", "sift", "jmespath"];
