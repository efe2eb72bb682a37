// Reads the inputs one after another, and writes what comes of them.
import { fstatSync, openSync } from "node:fs";
import { RecordError } from "../records/errors.js";
import type { Batch } from "../records/framing/cutter.js";
import { textOf } from "../records/text.js";
import { Adviser, type AdviceContext } from "./advice/index.js";
import { withRemedy } from "./advice/remedies.js";
import { DelimitedWriter } from "./delimited.js";
import { isSystemError, systemReason, warn } from "./failure.js";
import { Feed, type Sink } from "./feed.js";
import type { Helper } from "./helper.js";
import { chunksIn } from "./input.js";
import { selectorFor, type Job } from "./job.js";
import { MAX_ERRORS_SHOWN, problemOf, type Outcome, type Problem } from "./outcome.js";
import { Pool } from "./pool.js";
import { Progress, write, writeAside } from "./terminal.js";

class CommandRun implements Sink {
  results = 0;
  found = false;
  skipped = 0;
  failed = false;
  isOver = false;
  /** What the present input is called. */
  private name = "";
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
    if (!this.failed) this.adviser?.afterRun(this.found);
  }

  private async *chunksOf(file: string): AsyncGenerator<Uint8Array> {
    const fd = file === "-" ? 0 : openSync(file, "r");
    const stats = fstatSync(fd);
    const size = stats.isFile() ? stats.size : undefined;
    this.adviser?.beforeInput(fd);
    this.progress.begin(this.name, size);
    for await (const chunk of chunksIn(fd, stats, this.pool.buffers)) {
      this.progress.advance(chunk.length);
      yield chunk;
    }
  }

  private async read(file: string): Promise<void> {
    this.name = file === "-" ? "(standard input)" : file;
    const { name, job } = this;
    try {
      await new Feed(job, name, this.pool, this).readAll(textOf(this.chunksOf(file), job.input));
      this.progress.clear();
      if (!this.isOver) this.adviser?.afterInput();
    } catch (error) {
      if (this.isOver) return;
      this.progress.clear();
      // As with grep, an input that cannot be read does not stop the others.
      if (isSystemError(error)) warn(`${name}: ${systemReason(error)}`);
      else if (error instanceof RecordError) this.complain(problemOf(error, error.line), 0, false);
      else throw error;
      this.failed = true;
      this.isOver = error instanceof RecordError && !this.job.skipErrors;
    }
  }

  private complain(problem: Problem, shift: number, canBeSkipped: boolean): void {
    this.progress.clear();
    warn(`${this.name}:${problem.line + shift}: ${withRemedy(problem, this.job, canBeSkipped)}`);
  }

  see(batch: Batch): void {
    this.adviser?.see(batch);
  }

  async emit({ output, results, found, errors, untold, traces, isFatal }: Outcome, shift: number): Promise<void> {
    if (this.isOver) return;
    if (output.length > 0) {
      this.progress.clear();
      await write(output);
    }
    if (traces.length > 0) {
      this.progress.clear();
      await writeAside(traces.map(({ line, text }) => `${this.name}:${line + shift}: ${text}\n`).join(""));
    }
    this.results += results;
    this.found ||= found;
    for (const problem of errors) {
      if (this.job.skipErrors && !isFatal) this.skipped++;
      else this.failed = this.isOver = true;
      if (this.skipped <= MAX_ERRORS_SHOWN || isFatal) this.complain(problem, shift, true);
    }
    this.skipped += untold;
    this.isOver ||= this.job.first && results > 0;
    if (this.isOver) this.stop();
  }
}

/** `context` is left out when no advice is wanted. */
export async function prepareRun(
  job: Job,
  threads: number,
  helpers: Helper[],
  context?: AdviceContext,
): Promise<CommandRun> {
  const selector = await selectorFor(job);
  const adviser = context && new Adviser(job, selector);
  adviser?.beforeRun(context!);
  const format = job.table?.format;
  if (format && !job.count) await write(new DelimitedWriter(selector.columns!, format).header(job.labels).output());
  return new CommandRun(job, new Pool(job, selector, threads, helpers), adviser);
}
