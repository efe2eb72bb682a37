// Turns a batch of records into output. It runs on the main thread and on workers alike.
import type { RecordError } from "../records/errors.js";
import type { Batch } from "../records/framing/cutter.js";
import type { JsonRecord } from "../records/json-record.js";
import { readBatch } from "../records/read-batch.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import type { Job, Selector } from "./job.js";
import { MAX_ERRORS_SHOWN, problemOf, type Outcome, type Problem } from "./outcome.js";
import { copiesRecords, Printer } from "./printer.js";

export type Task = Batch & { readonly file: string };

export function processBatch(task: Task, job: Job, selector: Selector): Outcome {
  const printer = new Printer(job, selector.columns, task.file);
  const printsRecords = job.filter && !job.table;
  const needsNoValue = copiesRecords(job) || job.count;
  const { selection, prefilter } = selector;
  const isRules = !hasOwn(job.query, "path") && !job.filter;
  const errors: Problem[] = [];
  const traces: Outcome["traces"][number][] = [];
  let [results, untold, found] = [0, 0, false];

  function resultsOf(record: JsonRecord): unknown[] {
    if (printsRecords)
      return [(selection || selector.redact) && !needsNoValue ? record.whole(job.input) : record.value];
    const all = selector.all(record.value);
    return selection?.mayGiveRoot && all.some(isContainer) ? selector.all(record.whole(job.input)) : all;
  }

  function take(read: JsonRecord): void {
    if (job.filter && selector.test(read.value) === job.invert) {
      if (job.why) traces.push({ line: read.line, text: String(selector.trace!(read.value)) });
      return;
    }
    const record = selector.redact?.(read) ?? read;
    const all = resultsOf(record);
    if (all.length === 0) return;
    const items = job.first ? all.slice(0, 1) : all;
    if (!job.count) printer.print(record, items);
    results += items.length;
    found ||=
      job.filter || items.some(item => (isRules ? (item as unknown[]).length > 0 : item !== false && item !== null));
  }

  const wanted = { format: job.input, selection, prefilter };
  const extent = readBatch(task, wanted, record => {
    try {
      if (typeof record !== "function") take(record);
      else if (errors.length < MAX_ERRORS_SHOWN) throw record();
      else untold++;
    } catch (error) {
      if (!(error instanceof SqlJsonPathError)) throw error;
      errors.push(problemOf(error, (typeof record === "function" ? (error as RecordError) : record).line));
      if (!job.skipErrors) return true;
    }
    return job.first && results > 0;
  });
  return { ...extent, output: printer.output(), results, found, errors, untold, traces, isFatal: false };
}
