import { closeSync, read, type Stats } from "node:fs";
import { Socket } from "node:net";
import { promisify } from "node:util";

const READ_SIZE = 2 ** 20;
const readInto = promisify(read);

/** Two buffers take turns: one is filled while the other is worked on, and no memory is new. */
async function* fileChunks(fd: number): AsyncGenerator<Uint8Array> {
  const fill = (buffer: Buffer): Promise<{ bytesRead: number; buffer: Buffer }> =>
    readInto(fd, buffer, 0, READ_SIZE, null);
  let spare: Buffer = Buffer.allocUnsafe(READ_SIZE);
  let filling = fill(Buffer.allocUnsafe(READ_SIZE));
  try {
    for (let filled = await filling; filled.bytesRead > 0; filled = await filling) {
      filling = fill(spare);
      // A failure is met when it is awaited, and until then must not count as unhandled.
      filling.catch(() => {});
      spare = filled.buffer;
      yield spare.subarray(0, filled.bytesRead);
    }
  } finally {
    await filling.catch(() => {});
    if (fd !== 0) closeSync(fd);
  }
}

/** The bytes of an open input, which is closed afterwards unless it is standard input. */
export function chunksIn(fd: number, stats: Stats): AsyncIterable<Uint8Array> {
  // Node would give a directory on standard input as empty; reading it gives the error.
  if (fd === 0 && !stats.isFile() && !stats.isDirectory()) return process.stdin;
  // A read that waits on a quiet pipe would keep the process from exiting.
  return stats.isFIFO() ? new Socket({ fd, readable: true, writable: false }) : fileChunks(fd);
}
