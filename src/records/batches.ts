// Cuts a stream into batches of whole records, which can then be parsed anywhere and in any order.
import { CLOSE_BRACKET, COMMA, countLines, CR, isBlank, LF, OPEN_BRACKET, searchable } from "./bytes.js";
import { decode, type ByteSource } from "./decode.js";
import { BAD_ENCODING, MALFORMED, RecordError, StreamFault, tooLarge } from "./errors.js";
import { optionOf } from "../runtime/settings.js";
import { limitOf, type SizeOptions } from "./record.js";
import { beginsRecordAt, BoundaryFinder } from "./boundaries.js";

/** Room for the blanks around a record. The limit itself is applied when a batch is read. */
const SLACK = 1024;

const LONG_LINE = 1 << 16;

export interface Batch {
  /** Valid only until the next batch is asked for. */
  readonly bytes: Uint8Array;
  /**
   * The line on which the bytes begin, less the line feeds in all earlier batches. Those are left for their readers
   * to count, who pass every one anyway. The same goes for the line of an error.
   */
  readonly line: number;
  /** For array elements: where each ends, just past its comma or bracket. */
  readonly ends?: readonly number[];
}

/** An error here is about one record, and reading goes on after it. Errors that end the input are thrown. */
type Output = Iterable<Batch | RecordError>;

/** Holds the bytes that are not yet part of a batch. */
abstract class Cutter {
  line = 1;
  protected held = 0;
  /** Whether the rest of a record that was too large is being passed over. */
  protected dropping = false;
  /** Used again for every batch: fresh memory costs more than searching it does. */
  private buffer = searchable(new Uint8Array(0));

  constructor(protected readonly limit: number) {}

  abstract push(chunk: Uint8Array): Output;
  abstract end(): Output;

  protected heldBytes(): Uint8Array {
    return this.buffer.subarray(0, this.held);
  }

  /** What is held, and then `last`. */
  protected take(last: Uint8Array = new Uint8Array(0)): Batch {
    this.append(last);
    const batch = { bytes: this.heldBytes(), line: this.line };
    this.held = 0;
    return batch;
  }

  /** The same for bytes that will be in no batch. */
  protected discard(last?: Uint8Array): Batch {
    const batch = this.take(last);
    this.line += countLines(batch.bytes);
    return batch;
  }

  private append(bytes: Uint8Array): void {
    const needed = this.held + bytes.length;
    if (needed > this.buffer.length) {
      const larger = searchable(new Uint8Array(2 * needed));
      larger.set(this.heldBytes());
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.held);
    this.held = needed;
  }

  protected *hold(bytes: Uint8Array): Output {
    if (this.dropping) return void this.discard(bytes);
    this.append(bytes);
    if (this.held <= this.limit + SLACK) return;
    this.dropping = true;
    yield tooLarge(this.limit, this.drop());
  }

  /** Forgets what is held, and gives the line on which its text began. */
  protected drop(): number {
    const { bytes, line } = this.discard();
    return line + countLines(bytes.subarray(0, bytes.findIndex(byte => !isBlank(byte)) + 1));
  }
}

/** One document, JSON Lines, or documents one after another. */
class DocumentCutter extends Cutter {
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
      else if (end < chunk.length && chunk[end] !== LF && chunk[end] !== CR) valueEnd = end;
    }
    // Lines are kept whole, unless one goes on and on with many documents in it.
    const isLong = (cut < 0 ? this.held : -cut) + chunk.length > longest;
    return valueEnd > cut && isLong ? valueEnd : cut;
  }

  *end(): Output {
    if (this.held > 0) yield this.take();
  }
}

/** The elements of top-level arrays. */
class ElementCutter extends Cutter {
  private readonly boundaries = new BoundaryFinder(true);
  private place: "outside" | "at the start" | "inside" = "outside";

  *push(chunk: Uint8Array): Output {
    for (let at = 0; at < chunk.length;) {
      at = this.place === "inside" ? yield* this.elements(chunk, at) : this.punctuation(chunk, at);
    }
  }

  /** Reads one byte before an array's first element. */
  private punctuation(chunk: Uint8Array, at: number): number {
    const byte = chunk[at];
    if (isBlank(byte)) this.line += byte === LF ? 1 : 0;
    else if (this.place === "outside") {
      if (byte !== OPEN_BRACKET)
        throw new RecordError(MALFORMED, "Expected an array to take the records from", this.line);
      this.place = "at the start";
    } else if (byte === CLOSE_BRACKET) this.place = "outside";
    else {
      this.place = "inside";
      return at;
    }
    return at + 1;
  }

  private *elements(chunk: Uint8Array, from: number): Generator<Batch | RecordError, number> {
    const ends: number[] = [];
    let [start, end] = [from, from];
    let next = this.boundaries.next(chunk, end);
    for (; next >= 0; next = this.boundaries.next(chunk, end)) {
      end = next;
      if (this.dropping) {
        this.discard(chunk.subarray(start, end));
        this.dropping = false;
        start = end;
      } else ends.push(this.held + end - start);
      if (chunk[end - 1] !== COMMA) break;
    }
    if (ends.length > 0) yield { ...this.take(chunk.subarray(start, end)), ends };
    if (next < 0) {
      yield* this.hold(chunk.subarray(end));
      return chunk.length;
    }
    if (chunk[end - 1] !== CLOSE_BRACKET) throw new RecordError(MALFORMED, "The array is closed by a }", this.line);
    this.place = "outside";
    return end;
  }

  end(): Output {
    if (this.place === "outside") return [];
    const reason =
      "The array does not end: the input is cut short, or an element from here on lacks a quote or bracket";
    throw new RecordError(MALFORMED, reason, this.drop());
  }
}

export interface BatchOptions extends SizeOptions {
  /** Takes the elements of a top-level array as the records. */
  readonly each?: boolean | undefined;
}

export async function* batchesOf(source: ByteSource, options: BatchOptions): AsyncGenerator<Batch | RecordError, void> {
  const limit = limitOf(options);
  const cutter = optionOf(options, "each") ? new ElementCutter(limit) : new DocumentCutter(limit);
  try {
    for await (const chunk of decode(source)) yield* cutter.push(searchable(chunk));
  } catch (error) {
    throw error instanceof StreamFault ? new RecordError(BAD_ENCODING, error.message, cutter.line) : error;
  }
  yield* cutter.end();
}
