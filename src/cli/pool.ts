import { Worker } from "node:worker_threads";
import type { Batch } from "../records/batches.js";
import { concat } from "../records/bytes.js";
import type { Job, Selector } from "./job.js";
import { processBatch, type Outcome } from "./process.js";

/** Workers start for a file this large, or once this much time has gone into batches that were worth handing over. */
const LARGE_INPUT = 32 * 2 ** 20;
const LONG_WORK_MS = 100;
/** Copying a batch for a worker costs about half of this, so a prefilter that rejects nearly all is faster alone. */
const HANDOVER_MS_PER_BYTE = 2e-6;
/** A worker has batches waiting, so that it never idles while the main thread is busy with one of its own. */
const QUEUED_PER_WORKER = 3;
/** A short-lived heap this size is plenty for parsed records, and V8's default would be most of our memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

interface Helper {
  readonly worker: Worker;
  readonly waiting: { resolve(outcome: Outcome): void; reject(error: Error): void }[];
  ready: boolean;
}

/** Processes batches on `threads` threads, of which the main one is the first. */
export class Pool {
  private readonly helpers: Helper[] = [];
  private busyMs = 0;

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
    private readonly threads: number,
  ) {}

  /** How many batches may be under way at once. */
  get capacity(): number {
    return 1 + this.helpers.length * 2 * QUEUED_PER_WORKER;
  }

  /** Starts the workers early, when there is sure to be much to parse. */
  expect(bytes: number): void {
    if (bytes >= LARGE_INPUT && !this.selector.prefilter) this.startAll();
  }

  private startAll(): void {
    while (this.helpers.length < this.threads - 1) this.helpers.push(this.start());
  }

  private processHere(batch: Batch): Outcome {
    const start = performance.now();
    const outcome = processBatch(batch, this.job, this.selector);
    this.busyMs += performance.now() - start - batch.bytes.length * HANDOVER_MS_PER_BYTE;
    if (this.busyMs > LONG_WORK_MS) this.startAll();
    return outcome;
  }

  private start(): Helper {
    const worker = new Worker(new URL("worker.js", import.meta.url), {
      workerData: this.job,
      resourceLimits: RESOURCE_LIMITS,
    });
    const helper: Helper = { worker, waiting: [], ready: false };
    worker.on("message", (message: Outcome | "ready") => {
      if (message === "ready") helper.ready = true;
      else helper.waiting.shift()!.resolve(message);
    });
    worker.on("error", (error: Error) => {
      helper.ready = false;
      for (const { reject } of helper.waiting.splice(0)) reject(error);
    });
    return helper;
  }

  process(batch: Batch): Outcome | Promise<Outcome> {
    const [helper] = this.helpers.filter(({ ready }) => ready).sort((a, b) => a.waiting.length - b.waiting.length);
    if (!helper || helper.waiting.length >= QUEUED_PER_WORKER) return this.processHere(batch);
    const bytes = concat([batch.bytes]);
    helper.worker.postMessage({ ...batch, bytes }, [bytes.buffer as ArrayBuffer]);
    return new Promise((resolve, reject) => helper.waiting.push({ resolve, reject }));
  }
}
