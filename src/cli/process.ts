// Turns a batch of records into output. It runs on the main thread and on workers alike.
import type { Batch } from "../records/batches.js";
import { RecordError } from "../records/errors.js";
import type { JsonRecord } from "../records/json-record.js";
import { readBatch } from "../records/read-batch.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import type { Job, Selector } from "./job.js";
import { problemOf, type Outcome, type Problem } from "./outcome.js";
import { copiesRecords, Printer, type Origin } from "./printer.js";

export type Task = Batch & Origin;

export function processBatch(task: Task, job: Job, selector: Selector): Outcome {
  const printer = new Printer(job, selector.columns, task);
  const printsRecords = job.filter && !job.table;
  const needsNoValue = copiesRecords(job) || job.count;
  const { selection, prefilter } = selector;
  const isRules = !hasOwn(job.query, "path") && !job.filter;
  const errors: Problem[] = [];
  const traces: Outcome["traces"][number][] = [];
  let [results, found] = [0, false];

  function resultsOf(record: JsonRecord): unknown[] {
    if (printsRecords) return [selection && !needsNoValue ? record.whole() : record.value];
    const all = selector.all(record.value);
    return selection?.mayGiveRoot && all.some(isContainer) ? selector.all(record.whole()) : all;
  }

  function take(record: JsonRecord): void {
    if (job.filter && selector.test(record.value) === job.invert) {
      if (job.why) traces.push({ line: record.line, text: String(selector.trace!(record.value)) });
      return;
    }
    const all = resultsOf(record);
    if (all.length === 0) return;
    const items = job.first ? all.slice(0, 1) : all;
    if (!job.count) printer.print(record, items);
    results += items.length;
    found ||=
      job.filter || items.some(item => (isRules ? (item as unknown[]).length > 0 : item !== false && item !== null));
  }

  const wanted = { format: job.input, selection, prefilter };
  const lines = readBatch(task, wanted, record => {
    try {
      if (record instanceof RecordError) throw record;
      take(record);
    } catch (error) {
      if (!(error instanceof SqlJsonPathError)) throw error;
      errors.push(problemOf(error, record.line));
      if (!job.skipErrors) return true;
    }
    return job.first && results > 0;
  });
  return { output: printer.output(), results, found, lines, errors, traces, isFatal: false };
}
