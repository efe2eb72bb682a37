import { parentPort, workerData } from "node:worker_threads";
import { selectorFor, type Job } from "./job.js";
import { processBatch, type Task } from "./process.js";

const job = workerData as Job;
const selector = await selectorFor(job);

parentPort!.on("message", (batch: Task) => {
  const outcome = processBatch(batch, job, selector);
  const { buffer } = batch.bytes;
  parentPort!.postMessage({ outcome, buffer }, [outcome.output.buffer, buffer] as ArrayBuffer[]);
});
parentPort!.postMessage("ready");
