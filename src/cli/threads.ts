// How many threads a run may use.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** Each thread has a heap of its own, so more would break the promise on memory. */
const MAX_DEFAULT = 4;
const MAX = 64;
/** What V8 reserves for a thread's code, heap and WebAssembly. It aborts the process if it cannot. */
const ADDRESS_SPACE_PER_THREAD = 12 * 2 ** 30;

/** What `ulimit -v` allows, in bytes. Only Linux enforces it. */
function addressSpace(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

export const threadCount = (wanted = Math.min(availableParallelism(), MAX_DEFAULT)): number =>
  Math.max(1, Math.min(wanted, MAX, Math.floor(addressSpace() / ADDRESS_SPACE_PER_THREAD)));
