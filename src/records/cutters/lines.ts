import { LF } from "../bytes.js";
import { Cutter, type Output } from "./cutter.js";

/** Lines of any text, with one record on each. */
export class LineCutter extends Cutter {
  *push(chunk: Uint8Array): Output {
    const [first, last] = [chunk.indexOf(LF) + 1, chunk.lastIndexOf(LF) + 1];
    const start = this.dropping ? first : 0;
    if (start > 0) {
      this.discard(chunk.subarray(0, start));
      this.dropping = false;
    }
    if (last > start) yield this.take(chunk.subarray(start, last));
    yield* this.hold(chunk.subarray(last));
  }
}
