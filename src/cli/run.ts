// Reads the inputs one after another, and writes what comes of them.
import { fstatSync, openSync, type Stats } from "node:fs";
import { RecordError } from "../records/errors.js";
import type { Batch } from "../records/framing/cutter.js";
import { textOf } from "../records/text.js";
import { Adviser, type AdviceContext } from "./advice/index.js";
import { withRemedy } from "./advice/remedies.js";
import { DelimitedWriter } from "./delimited.js";
import { Failure, isSystemError, systemReason, warn } from "./failure.js";
import { Feed, type Sink } from "./feed.js";
import type { Helper } from "./helper.js";
import { chunksIn } from "./input.js";
import type { Job } from "./job.js";
import { selectorFor, type Selector } from "./selector.js";
import { MAX_ERRORS_SHOWN, problemOf, type Outcome, type Problem } from "./outcome.js";
import { Pool } from "./pool.js";
import { Printer } from "./printer.js";
import { unpack } from "./total.js";
import { Progress, write, writeAside } from "./terminal.js";

function isOutput({ dev, ino }: Stats): boolean {
  const output = fstatSync(1);
  return output.isFile() && ino !== 0 && output.ino === ino && output.dev === dev;
}

class CommandRun implements Sink {
  results = 0;
  found = false;
  skipped = 0;
  failed = false;
  isOver = false;
  /** What the present input is called. */
  private name = "";
  private subtotal: unknown[] = [];
  private readonly progress = new Progress();
  /** Ends the wait for input that may never come, as from `tail -f`. */
  private stop = (): void => {};

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
    private readonly pool: Pool,
    private readonly adviser: Adviser | undefined,
  ) {}

  async over(files: readonly string[]): Promise<void> {
    const stopped = new Promise<void>(resolve => (this.stop = resolve));
    for (const file of files) if (!this.isOver) await Promise.race([this.read(file), stopped]);
    this.progress.clear();
    // A total that was cut short would pass for the whole one.
    if (this.selector.total && !this.failed) await this.printTotal(this.selector.total.finish(this.subtotal));
    if (!this.failed) this.adviser?.afterRun(this.found);
  }

  private async printTotal(items: readonly unknown[]): Promise<void> {
    const printer = new Printer(this.job, this.selector, "");
    for (const item of items) printer.printAlone(item);
    this.found = items.some(item => item !== false && item !== null);
    await write(printer.output());
  }

  private async *chunksOf(file: string): AsyncGenerator<Uint8Array> {
    const fd = file === "-" ? 0 : openSync(file, "r");
    const stats = fstatSync(fd);
    if (!this.job.count && !this.job.total && !this.job.first && isOutput(stats))
      throw new Failure("This file is also the output, so the run would read what it has written");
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
      else if (error instanceof Failure) warn(`${name}: ${error.message}`);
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

  async emit(outcome: Outcome, shift: number): Promise<void> {
    const { output, results, found, errors, untold, remarks, subtotal, isFatal } = outcome;
    if (this.isOver) return;
    this.adviser?.note(outcome, line => `${this.name}:${line + shift}`);
    if (this.selector.total) this.subtotal = this.selector.total.combine(this.subtotal, unpack(subtotal));
    if (output.length > 0) {
      this.progress.clear();
      await write(output);
    }
    if (remarks.length > 0) {
      this.progress.clear();
      await writeAside(remarks.map(({ line, text }) => `${this.name}:${line + shift}: ${text}\n`).join(""));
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
  const { format } = job;
  if (format && selector.columns && !job.count)
    await write(new DelimitedWriter(selector.columns, format).header(job.labels).output());
  return new CommandRun(job, selector, new Pool(job, selector, threads, helpers), adviser);
}
