import { beginsRecordAt, BoundaryFinder, continues } from "../boundaries.js";
import { LF, skipSpaces } from "../bytes.js";
import { Cutter, type Output } from "./cutter.js";

const LONG_LINE = 1 << 16;

/** A comma or a bracket after a value shows that the value is only a piece of a broken record. */
function beginsValueAt(bytes: Uint8Array, at: number): boolean {
  const byte = bytes[skipSpaces(bytes, at)];
  return byte !== undefined && byte !== LF && !continues(byte);
}

/** One document, JSON Lines, or documents one after another. */
export class DocumentCutter extends Cutter {
  private readonly boundaries = new BoundaryFinder();
  /** Whether `boundaries` has yet to see the bytes that are held. */
  private isBehind = false;

  *push(whole: Uint8Array): Output {
    let chunk = whole;
    if (this.dropping) {
      const end = this.boundaries.next(chunk, 0);
      this.discard(end < 0 ? chunk : chunk.subarray(0, end));
      if (end < 0) return;
      this.dropping = false;
      chunk = chunk.subarray(end);
    }
    const cut = this.lastCut(chunk);
    if (cut >= 0) yield this.take(chunk.subarray(0, cut));
    yield* this.hold(chunk.subarray(Math.max(cut, 0)));
  }

  private lastCut(chunk: Uint8Array): number {
    let cut = chunk.lastIndexOf(LF);
    while (cut >= 0 && !beginsRecordAt(chunk, cut + 1)) cut = cut > 0 ? chunk.lastIndexOf(LF, cut - 1) : -1;
    const longest = Math.min(this.limit, LONG_LINE);
    if (cut >= 0) {
      cut++;
      this.boundaries.reset();
      // In JSON Lines the next chunk will have such a line too, and the start of this one need never be looked at.
      this.isBehind = chunk.length - cut <= longest && !chunk.includes(LF, cut);
      if (this.isBehind) return cut;
    } else if (this.isBehind) {
      const held = this.heldBytes();
      for (let at = 0; at >= 0;) at = this.boundaries.next(held, at);
      this.isBehind = false;
    }
    let valueEnd = -1;
    for (let end = this.boundaries.next(chunk, Math.max(cut, 0)); end >= 0; end = this.boundaries.next(chunk, end)) {
      if (end === 0 || chunk[end - 1] === LF) cut = end;
      else if (beginsValueAt(chunk, end)) valueEnd = end;
    }
    // Lines are kept whole, unless one goes on and on with many documents in it.
    const isLong = (cut < 0 ? this.held : -cut) + chunk.length > longest;
    return valueEnd > cut && isLong ? valueEnd : cut;
  }
}
