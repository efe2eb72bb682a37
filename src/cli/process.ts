// Turns a batch of records into output. It runs on the main thread and on workers alike.
import { stringify } from "../json/stringify.js";
import type { RecordError } from "../records/errors.js";
import type { Batch } from "../records/framing/cutter.js";
import type { JsonRecord } from "../records/json-record.js";
import { readBatch } from "../records/read-batch.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import type { Row } from "../table/rows.js";
import type { Job } from "./job.js";
import type { Selector } from "./selector.js";
import { MAX_ERRORS_SHOWN, problemOf, type Outcome, type Problem, type Remark } from "./outcome.js";
import { copiesRecords, Printer } from "./printer.js";
import { pack } from "./total.js";

export type Task = Batch & { readonly file: string };

export function processBatch(task: Task, job: Job, selector: Selector): Outcome {
  const printer = new Printer(job, selector, task.file);
  const printsRecords = job.filter && !job.table;
  const needsNoValue = copiesRecords(job) || job.count;
  const { selection, prefilter, total, columns = [] } = selector;
  const isRules = !hasOwn(job.query, "path") && !job.filter;
  const errors: Problem[] = [];
  const remarks: Remark[] = [];
  const [emptyColumns, matchedIds] = [new Set(columns), new Set()];
  let [results, untold, doubts, found] = [0, 0, 0, false];
  let firstDoubt: Remark | undefined;
  let subtotal: unknown[] = [];

  function noteDoubt(record: JsonRecord, kind = selector.doubts): void {
    if (!kind?.has(record.value) || doubts++ > 0) return;
    firstDoubt = { line: record.line, text: kind.reasonFor(record.whole(job.input)) ?? "" };
  }

  function noteUse(items: readonly unknown[]): void {
    if (isRules) for (const id of items[0] as unknown[]) matchedIds.add(id);
    for (const name of emptyColumns) if (items.some(row => (row as Row)[name] !== null)) emptyColumns.delete(name);
  }

  function resultsOf(record: JsonRecord): unknown[] {
    if (printsRecords)
      return [(selection || selector.redact) && !needsNoValue ? record.whole(job.input) : record.value];
    const all = selector.all(record.value);
    return selection?.mayGiveRoot && all.some(isContainer) ? selector.all(record.whole(job.input)) : all;
  }

  function take(read: JsonRecord): void {
    if (job.filter && selector.test(read.value) === job.invert) {
      if (job.why) remarks.push({ line: read.line, text: String(selector.trace!(read.value)) });
      return noteDoubt(read);
    }
    if (!job.filter) noteDoubt(read);
    else if (selector.changeDoubts) noteDoubt(read, selector.changeDoubts);
    if (total) return void (subtotal = total.combine(subtotal, total.of(read.value)));
    const record = selector.redact?.(read) ?? read;
    const all = resultsOf(record);
    if (all.length === 0) return;
    const items = job.first ? all.slice(0, 1) : all;
    if (!job.count) printer.print(record, items, text => remarks.push({ line: record.line, text }));
    if (isRules || emptyColumns.size > 0) noteUse(items);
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
  const used = [...columns.filter(name => !emptyColumns.has(name)), ...Array.from(matchedIds, id => stringify(id))];
  const notes = { errors, untold, remarks, doubts, firstDoubt, used };
  return { ...extent, ...notes, output: printer.output(), results, found, subtotal: pack(subtotal), isFatal: false };
}
