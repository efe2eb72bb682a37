import { countCharacters, countLines, isBlank, LF, searchable } from "../bytes.js";
import { tooLarge, type RecordError } from "../errors.js";

/** Room for the blanks around a record. The limit itself is applied when a batch is read. */
const SLACK = 1024;

export interface Batch {
  /** Valid only until the next batch is asked for. */
  readonly bytes: Uint8Array;
  /**
   * The line on which the bytes begin, less the line feeds in all earlier batches. Those are left for their readers
   * to count, who pass every one anyway. The same goes for the line of an error.
   */
  readonly line: number;
  /** The number of characters before them on that line. */
  readonly indent: number;
  /** For array elements: where each ends, just past its comma or bracket. */
  readonly ends: readonly number[] | undefined;
}

/** An error here is about one record, and reading goes on after it. Errors that end the input are thrown. */
export type Output = Iterable<Batch | RecordError>;

/** Cuts chunks into batches of whole records, and holds the bytes that are not yet part of one. */
export abstract class Cutter {
  private line = 1;
  private indent = 0;
  protected held = 0;
  /** Whether the rest of a record that was too large is being passed over. */
  protected dropping = false;
  /** Used again for every batch: fresh memory costs more than searching it does. */
  private buffer = searchable(new Uint8Array(0));

  constructor(protected readonly limit: number) {}

  abstract push(chunk: Uint8Array): Output;

  *end(): Output {
    if (this.held > 0) yield this.take();
  }

  /** Forgets what is held, and gives the line on which its text began. */
  drop(): number {
    const { bytes, line } = this.discard();
    const start = bytes.findIndex(byte => !isBlank(byte));
    return line + countLines(bytes.subarray(0, start + 1));
  }

  protected heldBytes(): Uint8Array {
    return this.buffer.subarray(0, this.held);
  }

  /** What is held, and then `last`. */
  protected take(last: Uint8Array = new Uint8Array(0)): Batch {
    this.append(last);
    const batch = { bytes: this.heldBytes(), line: this.line, indent: this.indent, ends: undefined };
    const lastLine = batch.bytes.lastIndexOf(LF) + 1;
    this.indent = (lastLine > 0 ? 0 : this.indent) + countCharacters(batch.bytes, lastLine, this.held);
    this.held = 0;
    return batch;
  }

  /** The same for bytes that will be in no batch. */
  protected discard(last?: Uint8Array): Batch {
    const batch = this.take(last);
    this.line += countLines(batch.bytes);
    return batch;
  }

  protected *hold(bytes: Uint8Array): Output {
    if (this.dropping) return void this.discard(bytes);
    this.append(bytes);
    if (this.held <= this.limit + SLACK) return;
    this.dropping = true;
    yield tooLarge(this.limit, this.drop());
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
}
