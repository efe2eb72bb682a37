import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { IS_LONG } from "./long.js";
import { ROOT } from "./node.js";

export const COMMAND = join(ROOT, "dist/bin/main.js");

const TIMEOUT = 60_000;

/** Runs the command to its end in a process of its own, for tests of descriptors, the environment, threads or memory. */
export function spawnCli(args, input = "", options = {}) {
  const settings = { input, encoding: "utf8", maxBuffer: 2 ** 28, timeout: TIMEOUT, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], settings);
  return { status, stdout, stderr };
}

let thread;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { command: COMMAND, port: port2, answered };
  // With `stdout` and `stderr`, Node leaves the thread's own streams alone, for which it has stand-ins.
  const options = { workerData, transferList: [port2], stdout: true, stderr: true };
  const worker = new Worker(new URL("cli-thread.js", import.meta.url), options);
  worker.unref();
  return { worker, port: port1, answered };
}

/** Runs the command to its end. That takes milliseconds on a thread that stays loaded; the long run uses processes. */
export function cli(args, input = "") {
  if (IS_LONG) return spawnCli(args, input);
  const { worker, port, answered } = (thread ??= startThread());
  Atomics.store(answered, 0, 0);
  port.postMessage({ args, input });
  // A wake-up may be the late one for the run before.
  while (Atomics.load(answered, 0) === 0) {
    if (Atomics.wait(answered, 0, 0, TIMEOUT) !== "timed-out") continue;
    worker.terminate();
    thread = undefined;
    throw new Error(`The command did not end: ${args.join(" ")}`);
  }
  return receiveMessageOnPort(port).message;
}

/** What `cli` gives for a run with this output and no message. */
export const succeeds = stdout => ({ status: 0, stdout, stderr: "" });

export const startCli = args => spawn(process.execPath, [COMMAND, ...args]);

/** A folder for the enclosing `describe`. It is inside the project, so that modules in it can import the package. */
export function scratchFolder() {
  let folder;
  before(() => (folder = mkdtempSync(join(ROOT, ".scratch-"))));
  after(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
