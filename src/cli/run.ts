// Reads the inputs, has their batches processed, and writes the outcomes in order.
import { fstatSync, openSync } from "node:fs";
import { batchesOf } from "../records/batches.js";
import { countLines } from "../records/bytes.js";
import { RecordError } from "../records/errors.js";
import { Adviser } from "./advice/index.js";
import { withRemedy } from "./advice/remedies.js";
import { DelimitedWriter } from "./delimited.js";
import { isSystemError, systemReason, warn } from "./failure.js";
import type { Helper } from "./helper.js";
import { chunksIn } from "./input.js";
import { selectorFor, type Job } from "./job.js";
import { failedOutcome, problemOf, type Outcome, type Problem } from "./outcome.js";
import { Pool } from "./pool.js";
import { Progress, write, writeAside } from "./terminal.js";

const MAX_ERRORS_SHOWN = 10;

class CommandRun {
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
    private readonly adviser: Adviser | undefined,
  ) {}

  async over(files: readonly string[]): Promise<void> {
    const stopped = new Promise<void>(resolve => (this.stop = resolve));
    for (const file of files) if (!this.isOver) await Promise.race([this.read(file), stopped]);
    this.progress.clear();
    if (!this.found && !this.failed) this.adviser?.afterNoMatch();
  }

  private async *chunksOf(file: string, name: string): AsyncGenerator<Uint8Array> {
    const fd = file === "-" ? 0 : openSync(file, "r");
    const stats = fstatSync(fd);
    const size = stats.isFile() ? stats.size : undefined;
    this.adviser?.beforeInput(fd);
    this.progress.begin(name, size);
    for await (const chunk of chunksIn(fd, stats)) {
      this.progress.advance(chunk.length);
      yield chunk;
    }
  }

  private async *outcomesOf(file: string, name: string): AsyncGenerator<{ outcome: Outcome | Promise<Outcome> }> {
    let linesBefore = 0;
    for await (const batch of batchesOf(this.chunksOf(file, name), this.job.input)) {
      if (batch instanceof RecordError) yield { outcome: failedOutcome(batch) };
      else {
        this.adviser?.see(batch);
        // In an object, so that the next batch does not wait for this one's outcome.
        yield { outcome: this.pool.process({ ...batch, file: name, linesBefore }) };
        if (this.job.labels.length > 0) linesBefore += countLines(batch.bytes);
      }
    }
  }

  private async read(file: string): Promise<void> {
    const name = file === "-" ? "(standard input)" : file;
    const underWay: Promise<void>[] = [];
    this.linesRead = 0;
    try {
      for await (const { outcome } of this.outcomesOf(file, name)) {
        underWay.push(Promise.all([outcome, underWay.at(-1)]).then(([ready]) => this.emit(ready, name)));
        while (underWay.length >= this.pool.capacity) await underWay.shift();
        if (this.isOver) return;
      }
      await underWay.at(-1);
      this.progress.clear();
      if (!this.isOver) this.adviser?.afterInput();
    } catch (error) {
      await underWay.at(-1);
      if (this.isOver) return;
      this.progress.clear();
      // As with grep, an input that cannot be read does not stop the others.
      if (isSystemError(error)) warn(`${name}: ${systemReason(error)}`);
      else if (error instanceof RecordError) this.complain(problemOf(error, error.line), name, false);
      else throw error;
      this.failed = true;
      this.isOver = error instanceof RecordError && !this.job.skipErrors;
    }
  }

  private complain(problem: Problem, name: string, canBeSkipped: boolean): void {
    this.progress.clear();
    warn(`${name}:${problem.line + this.linesRead}: ${withRemedy(problem, this.job, canBeSkipped)}`);
  }

  private async emit({ output, results, found, lines, errors, traces, isFatal }: Outcome, name: string): Promise<void> {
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
    for (const problem of errors) {
      if (this.job.skipErrors && !isFatal) this.skipped++;
      else this.failed = this.isOver = true;
      if (this.skipped <= MAX_ERRORS_SHOWN || isFatal) this.complain(problem, name, true);
    }
    this.linesRead += lines;
    this.isOver ||= this.job.first && results > 0;
    if (this.isOver) this.stop();
  }
}

/** `spellings` are the flags as they were written, and are left out when no advice is wanted. */
export async function prepareRun(
  job: Job,
  threads: number,
  helpers: Helper[],
  spellings?: readonly string[],
): Promise<CommandRun> {
  const selector = await selectorFor(job);
  const adviser = spellings && new Adviser(job, selector);
  adviser?.beforeRun(spellings!);
  const format = job.table?.format;
  if (format && !job.count) await write(new DelimitedWriter(selector.columns!, format).header(job.labels).output());
  return new CommandRun(job, new Pool(job, selector, threads, helpers), adviser);
}
