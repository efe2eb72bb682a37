import { Worker } from "node:worker_threads";
import type { Batch } from "../records/batches.js";
import type { Job, Selector } from "./job.js";
import { processBatch, type Outcome } from "./process.js";

/** Starting a worker costs about as much as reading this many bytes. */
const WORTH_WORKERS = 8 * 2 ** 20;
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
  private helpers: Helper[] = [];
  private bytes = 0;

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
    private readonly threads: number,
  ) {}

  /** How many batches may be under way at once. */
  get capacity(): number {
    return 1 + this.helpers.length * 2 * QUEUED_PER_WORKER;
  }

  /** Starts the workers early, when the input is known to be large. */
  expect(bytes: number): void {
    if (bytes < WORTH_WORKERS || this.helpers.length > 0) return;
    this.helpers = Array.from({ length: this.threads - 1 }, () => this.start());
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
    this.expect((this.bytes += batch.bytes.length));
    const [helper] = this.helpers.filter(({ ready }) => ready).sort((a, b) => a.waiting.length - b.waiting.length);
    if (!helper || helper.waiting.length >= QUEUED_PER_WORKER) return processBatch(batch, this.job, this.selector);
    helper.worker.postMessage(batch, [batch.bytes.buffer as ArrayBuffer]);
    return new Promise((resolve, reject) => helper.waiting.push({ resolve, reject }));
  }
}
