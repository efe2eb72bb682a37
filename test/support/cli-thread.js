// Runs the built command once for each message. A thread has its own `process` and built-in modules to stand in for.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { devNull } from "node:os";
import { Readable, Writable } from "node:stream";
import tty from "node:tty";
import { pathToFileURL } from "node:url";
import { workerData } from "node:worker_threads";

const { command, port, answered } = workerData;

// Descriptor 0 is the test runner's, and may be a terminal or a file.
const { fstatSync } = fs;
fs.fstatSync = (fd, ...rest) => (fd === 0 ? fs.statSync(devNull, ...rest) : fstatSync(fd, ...rest));
tty.isatty = () => false;
syncBuiltinESMExports();

const sink = chunks => new Writable({ write: (chunk, _, done) => done(null, chunks.push(Buffer.from(chunk))) });

const workers = [];
process.on("worker", worker => workers.push(worker));

function crash(error) {
  process.stderr.write(`${error?.stack}\n`, () => process.exit(1));
}
process.on("uncaughtException", crash);

let count = 0;
port.on("message", ({ args, input }) => {
  const [stdout, stderr] = [[], []];
  const standIns = {
    argv: [process.execPath, command, ...args],
    stdin: Readable.from([Buffer.from(input)], { objectMode: false }),
    stdout: sink(stdout),
    stderr: sink(stderr),
    exit(status) {
      for (const worker of workers.splice(0)) worker.terminate();
      port.postMessage({ status, stdout: String(Buffer.concat(stdout)), stderr: String(Buffer.concat(stderr)) });
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    },
  };
  for (const [name, value] of Object.entries(standIns))
    Object.defineProperty(process, name, { value, configurable: true });
  // A new URL runs the entry again, while the chunks that it imports stay loaded.
  import(`${pathToFileURL(command)}?${count++}`).catch(crash);
});
