// The first records of a run, in which advice looks for mistakes.
import { concat, encode, find, searchable } from "../../records/bytes.js";
import type { Batch } from "../../records/framing/cutter.js";
import type { TextFormat } from "../../records/options.js";
import { readBatch } from "../../records/read-batch.js";
import { unlessFailing } from "../../runtime/errors.js";

/** The first batches are kept until they have this many bytes, unless one is far larger. */
const SAMPLE_SIZE = 2 ** 16;
const MAX_SAMPLE_SIZE = 2 ** 23;
const MAX_RECORDS = 100;

export class Sample {
  private readonly batches: Batch[] = [];
  private size = 0;
  private records: unknown[] | undefined = undefined;

  constructor(private readonly format: TextFormat) {}

  add(batch: Batch): void {
    const { bytes } = batch;
    if (this.size < SAMPLE_SIZE && bytes.length <= MAX_SAMPLE_SIZE)
      this.batches.push({ ...batch, bytes: concat([bytes]) });
    this.size += bytes.length;
  }

  hasText(text: string): boolean {
    return this.batches.some(({ bytes }) => find(searchable(bytes), encode(text), 0) >= 0);
  }

  private read(): unknown[] {
    const records: unknown[] = [];
    const wanted = { format: this.format, selection: undefined, prefilter: undefined };
    for (const batch of this.batches)
      readBatch(
        batch,
        wanted,
        record => records.length === MAX_RECORDS || void (typeof record !== "function" && records.push(record.value)),
      );
    return records;
  }

  /** What `look` gives for each of the first `count` records on which it does not fail. */
  map<Result>(look: (record: unknown) => Result, count = MAX_RECORDS): Result[] {
    return (this.records ??= this.read()).slice(0, count).flatMap(record => unlessFailing(() => [look(record)]) ?? []);
  }
}
