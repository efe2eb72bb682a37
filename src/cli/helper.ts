// A worker thread, as the main thread sees it. This imports little, so that workers can start before the rest loads.
import { Worker } from "node:worker_threads";
import { RecordError } from "../records/errors.js";
import type { Job } from "./job.js";
import { failedOutcome, type Outcome } from "./outcome.js";
import type { Task } from "./process.js";

/** A short-lived heap this size is plenty for parsed records, and V8's default would be most of our memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };
/** Room for one read of the input, and for the record that it continues. */
const BUFFER_SIZE = 1.25 * 2 ** 20;

const OUT_OF_MEMORY =
  "Out of memory, on a record at or soon after this line. For a large array, use --each or --each-in; " +
  "for more memory, set NODE_OPTIONS=--max-old-space-size=8192";

export class Helper {
  isReady = false;
  private readonly worker: Worker;
  private readonly waiting: { readonly line: number; resolve(outcome: Outcome): void; reject(error: Error): void }[] =
    [];
  /** Buffers that the worker has sent back. The first touch of new memory costs as much as scanning it does. */
  private readonly spare: ArrayBuffer[] = [];

  constructor(job: Job) {
    this.worker = new Worker(new URL("worker.js", import.meta.url), {
      workerData: job,
      resourceLimits: RESOURCE_LIMITS,
    });
    this.worker.on("message", (message: { outcome: Outcome; buffer: ArrayBuffer } | "ready") => {
      if (message === "ready") return void (this.isReady = true);
      if (message.buffer.byteLength === BUFFER_SIZE) this.spare.push(message.buffer);
      this.waiting.shift()!.resolve(message.outcome);
    });
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      this.isReady = false;
      for (const { line, resolve, reject } of this.waiting.splice(0)) {
        if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") reject(error);
        else resolve(failedOutcome(new RecordError("53200", OUT_OF_MEMORY, line), true));
      }
    });
  }

  /** How many batches it has yet to answer. */
  get queued(): number {
    return this.waiting.length;
  }

  process(batch: Task): Promise<Outcome> {
    const { length } = batch.bytes;
    const buffer = length > BUFFER_SIZE ? new ArrayBuffer(length) : (this.spare.pop() ?? new ArrayBuffer(BUFFER_SIZE));
    const bytes = new Uint8Array(buffer, 0, length);
    bytes.set(batch.bytes);
    this.worker.postMessage({ ...batch, bytes }, [buffer]);
    return new Promise((resolve, reject) => this.waiting.push({ line: batch.line, resolve, reject }));
  }
}
