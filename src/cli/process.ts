// Turns a batch of records into output. It runs on the main thread and on workers alike.
import { stringify, type Layout, type TokenKind } from "../json/stringify.js";
import type { Batch } from "../records/batches.js";
import { concat, encode, NEWLINE } from "../records/bytes.js";
import { RecordError } from "../records/errors.js";
import type { JsonRecord } from "../records/record.js";
import { readBatch } from "../records/records.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import type { Row } from "../table/rows.js";
import { DelimitedWriter } from "./delimited.js";
import type { Job, Selector } from "./job.js";
import { plainText } from "./plain-text.js";

export interface Outcome {
  readonly output: Uint8Array;
  readonly results: number;
  /** Whether any result was other than false, null or, for rules, an empty list. */
  readonly found: boolean;
  /** The number of line feeds in the batch. */
  readonly lines: number;
  readonly errors: readonly { readonly line: number; readonly reason: string }[];
  /** What `--why` says of each record that was dropped. */
  readonly traces: readonly { readonly line: number; readonly text: string }[];
}

const COLOURS: Readonly<Record<TokenKind, string>> = { key: "34;1", string: "32", number: "36", keyword: "35" };
const paint = (kind: TokenKind, text: string): string => `\x1b[${COLOURS[kind]}m${text}\x1b[0m`;

export const failedOutcome = ({ line, reason }: RecordError): Outcome => ({
  output: new Uint8Array(0),
  results: 0,
  found: false,
  lines: 0,
  errors: [{ line, reason }],
  traces: [],
});

const textOf = (result: unknown, raw: boolean, layout: Layout): string =>
  (raw ? plainText(result) : undefined) ?? stringify(result, layout);

export function processBatch(batch: Batch, job: Job, selector: Selector): Outcome {
  const layout: Layout = { pretty: job.pretty, paint: job.colour ? paint : undefined };
  const givesRecords = job.filter && !job.table;
  const copies = givesRecords && !job.pretty && !job.raw;
  const format = job.table?.format;
  const writer = format && new DelimitedWriter(selector.columns!, format);
  const { selection, prefilter } = selector;
  const ignoresNumbers = selector.ignoresNumbers && (copies || job.count);
  const isRules = hasOwn(job.query, "rules") && !job.filter;
  const errors: Outcome["errors"][number][] = [];
  const traces: Outcome["traces"][number][] = [];
  const kept: Uint8Array[] = [];
  let [text, results, found] = ["", 0, false];

  function resultsOf(record: JsonRecord): unknown[] {
    if (givesRecords) return [selection && !copies && !job.count ? record.whole() : record.value];
    const all = selector.all(record.value);
    return selector.givesRecord && all.some(isContainer) ? selector.all(record.whole()) : all;
  }

  function take(record: JsonRecord): void {
    if (job.filter && !selector.test(record.value)) {
      if (job.why) traces.push({ line: record.line, text: selector.explain!(record.value) });
      return;
    }
    const all = resultsOf(record);
    if (all.length === 0) return;
    const items = job.first ? all.slice(0, 1) : all;
    if (!job.count && copies) kept.push(record.oneLine(), NEWLINE);
    else if (!job.count && writer) writer.rows(items as Row[]);
    else if (!job.count) text += `${items.map(item => textOf(item, job.raw, layout)).join("\n")}\n`;
    results += items.length;
    found ||=
      job.filter || items.some(item => (isRules ? (item as unknown[]).length > 0 : item !== false && item !== null));
  }

  const lines = readBatch(batch, { limit: job.maxRecordSize, ignoresNumbers, selection, prefilter }, record => {
    try {
      if (record instanceof RecordError) throw record;
      take(record);
    } catch (error) {
      if (!(error instanceof SqlJsonPathError)) throw error;
      errors.push({ line: record.line, reason: error.reason });
      if (!job.skipErrors) return true;
    }
    return job.first && results > 0;
  });
  return { output: copies ? concat(kept) : (writer?.output() ?? encode(text)), results, found, lines, errors, traces };
}
