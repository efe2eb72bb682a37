// Shares one input among the threads, and gives the outcomes back in order.
import { countLines, searchable } from "../records/bytes.js";
import type { Chunks } from "../records/chunks.js";
import { RecordError } from "../records/errors.js";
import { Cutter, type Batch } from "../records/framing/cutter.js";
import { unframed } from "../records/read-batch.js";
import type { Job } from "./job.js";
import { failedOutcome, type Outcome } from "./outcome.js";
import type { Pool, Processed } from "./pool.js";

export interface Sink {
  readonly isOver: boolean;
  see(batch: Batch): void;
  /** `shift` is to be added to the outcome's line numbers. */
  emit(outcome: Outcome, shift: number): Promise<void>;
}

/**
 * Framing is slow, and only one thread can do it. So a chunk of lines goes to a thread unframed, on the guess that the
 * lines before it will turn out to leave no record open. Where they do leave one, the cutter takes over.
 */
export class Feed {
  private readonly cutter: Cutter;
  /** Each step waits for the one before it. */
  private readonly steps: Promise<void>[] = [];
  private lastGuess: Promise<void> | undefined;
  /** The line on which the next chunk begins. It is counted only if it is to be printed. */
  private line = 1;

  constructor(
    private readonly job: Job,
    private readonly file: string,
    private readonly pool: Pool,
    private readonly sink: Sink,
  ) {
    this.cutter = new Cutter(job.input);
  }

  async readAll(chunks: Chunks): Promise<void> {
    let fault: [] | [unknown] = [];
    try {
      for await (const chunk of chunks) {
        const { line } = this;
        if (this.job.labels.length > 0) this.line += countLines(searchable(chunk));
        await (this.cutter.isIdle ? this.guess(chunk, line) : this.frame(this.cutter.push(chunk)));
        if (this.sink.isOver) return;
      }
    } catch (error) {
      fault = [error];
    }
    try {
      await this.frame(this.cutter.finish(...fault));
    } finally {
      await this.steps.at(-1);
    }
  }

  private async queue(step: () => Promise<void>, isGuess = false): Promise<void> {
    const queued = Promise.resolve(this.steps.at(-1)).then(step);
    if (isGuess) this.lastGuess = queued;
    this.steps.push(queued);
    while (this.steps.length >= this.pool.capacity) await this.steps.shift();
  }

  private start(batch: Batch | RecordError): Outcome | Promise<Outcome> {
    if (batch instanceof RecordError) return failedOutcome(batch);
    this.sink.see(batch);
    return this.pool.process({ ...batch, file: this.file });
  }

  private async frame(batches: Iterable<Batch | RecordError>): Promise<void> {
    await this.lastGuess;
    if (this.sink.isOver) return;
    for (const batch of batches) {
      const outcome = this.start(batch);
      await this.queue(async () => this.sink.emit(await outcome, 0));
    }
  }

  private guess(chunk: Uint8Array, line: number): Promise<void> {
    const processed = this.pool.guess({ ...unframed(chunk, line), file: this.file });
    return this.queue(async () => this.check(await processed, line), true);
  }

  private async check({ outcome, bytes, release }: Processed, line: number): Promise<void> {
    const { cutter, sink } = this;
    const length = cutter.isIdle ? outcome.length : 0;
    if (cutter.isIdle) {
      sink.see(unframed(bytes.subarray(0, length), cutter.line));
      await sink.emit(outcome, cutter.line - line);
      cutter.line += outcome.lines;
    }
    if (length < bytes.length && !sink.isOver)
      for (const batch of cutter.push(bytes.subarray(length))) await sink.emit(await this.start(batch), 0);
    release();
  }
}
