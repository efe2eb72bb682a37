import { closeSync, read, readSync, type Stats } from "node:fs";
import { Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";

const READ_SIZE = 2 ** 20;
const readInto = promisify(read);

/** A regular file is read on this thread: a helper thread would compete with the workers, and leave the cache cold. */
async function* fileChunks(fd: number, isRegular: boolean): AsyncGenerator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(READ_SIZE);
  try {
    for (;;) {
      const length = isRegular ? readSync(fd, buffer) : (await readInto(fd, buffer, 0, READ_SIZE, null)).bytesRead;
      if (length === 0) return;
      yield buffer.subarray(0, length);
      // Lets the workers' answers in.
      await setImmediate();
    }
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** The bytes of an open input, which is closed afterwards unless it is standard input. */
export function chunksIn(fd: number, stats: Stats): AsyncIterable<Uint8Array> {
  // Node would give a directory on standard input as empty; reading it gives the error.
  if (fd === 0 && !stats.isFile() && !stats.isDirectory()) return process.stdin;
  // A read that waits on a quiet pipe would keep the process from exiting.
  return stats.isFIFO() ? new Socket({ fd, readable: true, writable: false }) : fileChunks(fd, stats.isFile());
}
