// Runs a framing mode over a stream, and cuts that into batches, which can be read anywhere and in any order.
import { ByteBuffer, Column } from "../bytes.js";
import { RecordError, StreamFault, TrailingJunk } from "../errors.js";
import type { Framing, TextFormat } from "../options.js";
import { frameDocuments } from "./documents.js";
import { frameElements } from "./elements.js";
import { Framer, type Frame } from "./framer.js";
import type { Waiting } from "./lexer.js";

export interface Batch {
  /** Valid only until the next batch is asked for. */
  readonly bytes: Uint8Array;
  /** The number of characters before them on their first line. */
  readonly indent: number;
  /** The fields of each `Frame` in turn, as numbers are cheap to send to a thread. None for lines that are not framed yet. */
  readonly frames: readonly number[] | undefined;
  readonly line: number;
}

/** An error here is about one record, and reading goes on after it. Errors that end the input are thrown. */
type Output = Generator<Batch | RecordError, void>;

function* frameLine(input: Framer): Waiting {
  input.begin();
  while (!input.skipLine()) yield;
  input.frame();
  input.settle();
  input.next();
}

const MODES: Readonly<Record<Framing, (input: Framer) => Waiting>> = {
  documents: frameDocuments,
  elements: frameElements,
  embedded: frameLine,
};

export class Cutter extends Framer {
  private readonly held = new ByteBuffer();
  private readonly column = new Column(0);
  private step: Waiting | undefined = undefined;

  constructor(format: TextFormat) {
    super(format, new Uint8Array(0));
  }

  /** Whether it is between two lines of documents, so that `readBatch` can try the next lines without it. */
  get isIdle(): boolean {
    return this.format.framing === "documents" && !this.step && this.at === this.lineStart;
  }

  *push(chunk: Uint8Array, isLast = false): Output {
    this.release();
    const bytes = this.held.append(chunk);
    const end = this.offset + bytes.length;
    this.show(bytes, this.offset, isLast ? end : Infinity);
    try {
      while ((this.step || this.at < end) && (this.step ??= MODES[this.format.framing](this)).next().done)
        this.step = undefined;
      if (this.record) this.refusesRecord();
      else if (this.isStale) this.settle();
    } catch (error) {
      this.settle();
      yield* this.batches();
      throw this.placed(error);
    }
    yield* this.batches();
  }

  /** Gives the last batches, or throws the fault that has ended the input too soon. */
  *finish(...fault: [] | [unknown]): Output {
    if (fault.length === 0 || fault[0] instanceof TrailingJunk) yield* this.push(new Uint8Array(0), true);
    if (fault.length > 0) throw this.placed(fault[0]);
  }

  private placed(error: unknown): unknown {
    if (!(error instanceof StreamFault)) return error;
    return new RecordError(error.code, error.message, (this.found[0] ?? this.record ?? this).line, error.option);
  }

  private *batches(): Output {
    const frames: Frame[] = [];
    for (const one of this.take()) {
      if (!(one instanceof RecordError)) frames.push(one);
      else yield* [...this.batchOf(frames.splice(0)), one];
    }
    yield* this.batchOf(frames);
  }

  private *batchOf(found: readonly Frame[]): Output {
    if (found.length === 0) return;
    const [{ bytes, offset }, { start: first, line }] = [this, found[0]!];
    const frames: number[] = [];
    for (const { start, end, line, isBroken } of found) frames.push(start - first, end - first, line, Number(isBroken));
    const indent = this.column.before(first, bytes, offset);
    yield { bytes: bytes.subarray(first - offset, found.at(-1)!.end - offset), indent, frames, line };
  }

  /** Lets go of the bytes that can be in no frame. */
  private release(): void {
    const record = this.record && !this.refusesRecord() ? this.record.at : Infinity;
    const line = this.format.framing === "documents" && this.step && !this.isStale ? this.floor : Infinity;
    const pending = (this.found[0] as Frame | undefined)?.start ?? Infinity;
    const keep = Math.max(this.offset, Math.min((this.fork ?? this).at, record, line, pending));
    this.column.before(keep, this.bytes, this.offset);
    this.held.drop(keep - this.offset);
    this.offset = keep;
  }
}
