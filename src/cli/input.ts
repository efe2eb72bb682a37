import { closeSync, read, readSync, type Stats } from "node:fs";
import { Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import { LF } from "../records/bytes.js";
import type { Buffers } from "./buffers.js";

const READ_SIZE = 0.75 * 2 ** 20;
const readInto = promisify(read);
const MAX_CARRIED = 2 ** 18;

/**
 * A regular file is read on this thread: a helper thread would compete with the workers, and leave the cache cold. Its
 * chunks end with a line, so that they can go to any thread without being copied.
 */
async function* fileChunks(fd: number, isRegular: boolean, buffers: Buffers): AsyncGenerator<Uint8Array> {
  try {
    for (let carried = Buffer.alloc(0); ;) {
      const buffer = Buffer.from(buffers.forReading);
      const start = carried.copy(buffer);
      const count = isRegular
        ? readSync(fd, buffer, start, READ_SIZE, null)
        : (await readInto(fd, buffer, 0, READ_SIZE, null)).bytesRead;
      if (count === 0) return yield carried;
      const bytes = buffer.subarray(0, start + count);
      const lineEnd = bytes.lastIndexOf(LF) + 1;
      const end = isRegular && bytes.length - lineEnd <= MAX_CARRIED ? lineEnd : bytes.length;
      carried = Buffer.from(bytes.subarray(end));
      yield bytes.subarray(0, end);
      // Lets the workers' answers in.
      await setImmediate();
    }
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** The bytes of an open input, which is closed afterwards unless it is standard input. */
export function chunksIn(fd: number, stats: Stats, buffers: Buffers): AsyncIterable<Uint8Array> {
  // Node would give a directory on standard input as empty; reading it gives the error.
  if (fd === 0 && !stats.isFile() && !stats.isDirectory()) return process.stdin;
  // A read that waits on a quiet pipe would keep the process from exiting.
  return stats.isFIFO() ? new Socket({ fd, readable: true, writable: false }) : fileChunks(fd, stats.isFile(), buffers);
}
