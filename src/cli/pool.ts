import { Buffers } from "./buffers.js";
import { Helper, type Answer } from "./helper.js";
import type { Job } from "./job.js";
import type { Selector } from "./selector.js";
import type { Outcome } from "./outcome.js";
import { processBatch, type Task } from "./process.js";

/** Workers start, if they have not yet, once this much time has gone into batches that were worth handing over. */
const LONG_WORK_MS = 100;
/** Handing a batch to a worker costs about half of this, so a prefilter that rejects nearly all is faster alone. */
const HANDOVER_MS_PER_BYTE = 4e-7;
/** A worker has batches waiting, so that it never idles while the main thread is busy with one of its own. */
const QUEUED_PER_WORKER = 3;
/** A worker that runs out of memory can be reported, where the main thread would abort the process. */
const HUGE_BATCH = 2 ** 23;

export interface Processed extends Answer {
  /** Says that the bytes are needed no longer. */
  release(): void;
}

/** Processes batches on `threads` threads, of which the main one is the first. */
export class Pool {
  private busyMs = 0;
  readonly buffers = new Buffers();

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
    private readonly threads: number,
    /** Any that have been started already. */
    private readonly helpers: Helper[],
  ) {}

  /** How many batches may be under way at once. */
  get capacity(): number {
    return 1 + this.helpers.length * 2 * QUEUED_PER_WORKER;
  }

  private processHere(batch: Task): Outcome {
    const start = performance.now();
    const outcome = processBatch(batch, this.job, this.selector);
    this.busyMs += performance.now() - start - batch.bytes.length * HANDOVER_MS_PER_BYTE;
    while (this.busyMs > LONG_WORK_MS && this.helpers.length < this.threads - 1)
      this.helpers.push(new Helper(this.job));
    return outcome;
  }

  private helperFor({ bytes }: Task): Helper | undefined {
    const isHuge = bytes.length > HUGE_BATCH && this.threads > 1;
    if (isHuge && this.helpers.length === 0) this.helpers.push(new Helper(this.job));
    const [helper] = this.helpers.filter(({ isReady }) => isReady || isHuge).sort((a, b) => a.queued - b.queued);
    return helper && (helper.queued < QUEUED_PER_WORKER || isHuge) ? helper : undefined;
  }

  process(batch: Task): Outcome | Promise<Outcome> {
    const processed = this.helperFor(batch)?.process({ ...batch, bytes: this.buffers.keep(batch.bytes) });
    return processed?.then(({ outcome, bytes }) => (this.buffers.recycle(bytes), outcome)) ?? this.processHere(batch);
  }

  /** The same for a batch that may have to be read again. With one thread, that is known before its bytes are gone. */
  guess(batch: Task): Processed | Promise<Processed> {
    const lent = ({ outcome, bytes }: Answer): Processed => ({
      outcome,
      bytes,
      release: () => this.buffers.recycle(bytes),
    });
    const helper = this.helperFor(batch);
    if (helper) return helper.process({ ...batch, bytes: this.buffers.keep(batch.bytes) }).then(lent);
    const outcome = this.processHere(batch);
    return this.capacity > 1
      ? lent({ outcome, bytes: this.buffers.keep(batch.bytes) })
      : { outcome, bytes: batch.bytes, release() {} };
  }
}
