// A worker thread, as the main thread sees it. This imports little, so that workers can start before the rest loads.
import { Worker } from "node:worker_threads";
import { RecordError } from "../records/errors.js";
import type { Job } from "./job.js";
import { failedOutcome, type Outcome } from "./outcome.js";
import type { Task } from "./process.js";

/** A short-lived heap this size is plenty for parsed records, and V8's default would be most of our memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

const OUT_OF_MEMORY =
  "Out of memory, on a record at or soon after this line. For a large array, use --each or --each-in; " +
  "for more memory, set NODE_OPTIONS=--max-old-space-size=8192";

export interface Answer {
  readonly outcome: Outcome;
  readonly bytes: Uint8Array;
}

export class Helper {
  isReady = false;
  private readonly worker: Worker;
  private readonly waiting: { readonly line: number; resolve(answer: Answer): void; reject(error: Error): void }[] = [];

  constructor(job: Job) {
    this.worker = new Worker(new URL("worker.js", import.meta.url), {
      workerData: job,
      resourceLimits: RESOURCE_LIMITS,
    });
    this.worker.on("message", (message: Answer | "ready") => {
      if (message === "ready") this.isReady = true;
      else this.waiting.shift()!.resolve(message);
    });
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      this.isReady = false;
      for (const { line, resolve, reject } of this.waiting.splice(0)) {
        if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") reject(error);
        else
          resolve({
            outcome: failedOutcome(new RecordError("53200", OUT_OF_MEMORY, line), true),
            bytes: new Uint8Array(0),
          });
      }
    });
  }

  /** How many batches it has yet to answer. */
  get queued(): number {
    return this.waiting.length;
  }

  /** Takes the batch's buffer away, until it comes back in the answer. */
  process(batch: Task): Promise<Answer> {
    this.worker.postMessage(batch, [batch.bytes.buffer as ArrayBuffer]);
    return new Promise((resolve, reject) => this.waiting.push({ line: batch.line, resolve, reject }));
  }
}
