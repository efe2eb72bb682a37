import { parentPort, workerData } from "node:worker_threads";
import type { Job } from "./job.js";
import { selectorFor } from "./selector.js";
import { processBatch, type Task } from "./process.js";

const job = workerData as Job;
const selector = await selectorFor(job);

parentPort!.on("message", (batch: Task) => {
  const outcome = processBatch(batch, job, selector);
  const { bytes } = batch;
  parentPort!.postMessage({ outcome, bytes }, [outcome.output.buffer, bytes.buffer] as ArrayBuffer[]);
});
parentPort!.postMessage("ready");
