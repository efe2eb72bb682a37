// Reads the inputs, has their batches processed, and writes the outcomes in order.
import { fstatSync, openSync } from "node:fs";
import { batchesOf } from "../records/batches.js";
import { RecordError } from "../records/errors.js";
import { DelimitedWriter } from "./delimited.js";
import { isSystemError, systemReason, warn } from "./failure.js";
import { chunksIn } from "./input.js";
import type { Helper } from "./helper.js";
import { selectorFor, type Job } from "./job.js";
import { Pool } from "./pool.js";
import { failedOutcome, type Outcome } from "./process.js";
import { Progress, write, writeAside } from "./terminal.js";

const MAX_ERRORS_SHOWN = 10;

class Run {
  results = 0;
  found = false;
  skipped = 0;
  failed = false;
  private isOver = false;
  /** The line feeds in the batches of this input that have been written out. */
  private linesRead = 0;
  private readonly progress = new Progress();
  /** Ends the wait for input that may never come, as from `tail -f`. */
  private stop = (): void => {};

  constructor(
    private readonly job: Job,
    private readonly pool: Pool,
  ) {}

  async over(files: readonly string[]): Promise<void> {
    const stopped = new Promise<void>(resolve => (this.stop = resolve));
    for (const file of files) if (!this.isOver) await Promise.race([this.read(file), stopped]);
    this.progress.clear();
  }

  private async *chunksOf(file: string, name: string): AsyncGenerator<Uint8Array> {
    const fd = file === "-" ? 0 : openSync(file, "r");
    const stats = fstatSync(fd);
    const size = stats.isFile() ? stats.size : undefined;
    this.progress.begin(name, size);
    for await (const chunk of chunksIn(fd, stats)) {
      this.progress.advance(chunk.length);
      yield chunk;
    }
  }

  private async read(file: string): Promise<void> {
    const name = file === "-" ? "(standard input)" : file;
    const underWay: Promise<void>[] = [];
    this.linesRead = 0;
    try {
      for await (const batch of batchesOf(this.chunksOf(file, name), this.job)) {
        const outcome = batch instanceof RecordError ? failedOutcome(batch) : this.pool.process(batch);
        underWay.push(Promise.all([outcome, underWay.at(-1)]).then(([ready]) => this.emit(ready, name)));
        while (underWay.length >= this.pool.capacity) await underWay.shift();
        if (this.isOver) return;
      }
      await underWay.at(-1);
    } catch (error) {
      await underWay.at(-1);
      if (this.isOver) return;
      // As with grep, an input that cannot be read does not stop the others.
      if (isSystemError(error)) this.complain(`${name}: ${systemReason(error)}`);
      else if (error instanceof RecordError) this.complain(`${name}:${error.line + this.linesRead}: ${error.reason}`);
      else throw error;
      this.failed = true;
      this.isOver = error instanceof RecordError && !this.job.skipErrors;
    }
  }

  private complain(message: string): void {
    this.progress.clear();
    warn(
      message.replace(/larger than the limit of \d+ bytes/, "$& (see --max-record-size; for a large array, --each)"),
    );
  }

  private async emit({ output, results, found, lines, errors, traces }: Outcome, name: string): Promise<void> {
    if (this.isOver) return;
    if (output.length > 0) {
      this.progress.clear();
      await write(output);
    }
    if (traces.length > 0) {
      this.progress.clear();
      await writeAside(traces.map(({ line, text }) => `${name}:${line + this.linesRead}: ${text}\n`).join(""));
    }
    this.results += results;
    this.found ||= found;
    for (const { line, reason } of errors) {
      if (this.job.skipErrors) this.skipped++;
      else this.failed = this.isOver = true;
      if (this.skipped <= MAX_ERRORS_SHOWN) this.complain(`${name}:${line + this.linesRead}: ${reason}`);
    }
    this.linesRead += lines;
    this.isOver ||= this.job.first && results > 0;
    if (this.isOver) this.stop();
  }
}

export async function prepareRun(job: Job, threads: number, helpers: Helper[]): Promise<Run> {
  const selector = await selectorFor(job);
  const format = job.table?.format;
  if (format && !job.count) await write(new DelimitedWriter(selector.columns!, format).header().output());
  return new Run(job, new Pool(job, selector, threads, helpers));
}
