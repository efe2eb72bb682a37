import { BoundaryFinder } from "../boundaries.js";
import { BOM, CLOSE_BRACKET, COMMA, isBlank, RS, skipBlanks } from "../bytes.js";
import { MALFORMED, RecordError, StreamFault } from "../errors.js";
import type { TextFormat } from "../options.js";
import { Cutter, type Batch, type Output } from "./cutter.js";
import { walkTo, type Need, type Walk } from "./walk.js";

/** The elements of one array in each document. */
export class ElementCutter extends Cutter {
  private readonly boundaries = new BoundaryFinder(true);
  private readonly walk: Walk;
  private need: Need;
  private hasElements = false;
  /** How much of the chunk has been put in a batch or discarded. */
  private done = 0;

  constructor(private readonly format: TextFormat) {
    super(format.limit);
    this.walk = walkTo(format.each!);
    this.need = this.walk.next().value!;
  }

  *push(chunk: Uint8Array): Output {
    this.done = 0;
    for (let at = 0; at < chunk.length || typeof this.need === "object";) {
      const { need } = this;
      if (typeof need === "object") {
        this.passTo(chunk, at);
        yield new RecordError(MALFORMED, need.problem, this.drop());
        this.answer(0, chunk, at);
      } else at = need === "elements" ? yield* this.elements(chunk, at) : this.between(chunk, at);
    }
    this.passTo(chunk, chunk.length);
  }

  override end(): Output {
    if (this.need === "document") return [];
    const reason =
      this.need === "elements"
        ? "The array does not end: the input is cut short, or an element from here on lacks a quote or bracket"
        : "The document does not end: the input is cut short, or lacks a quote or bracket";
    throw new StreamFault(reason, MALFORMED);
  }

  private passTo(chunk: Uint8Array, at: number): void {
    if (at > this.done) this.discard(chunk.subarray(this.done, at));
    this.done = at;
  }

  private answer(byte: number, chunk: Uint8Array, at: number): number {
    try {
      this.need = this.walk.next(byte).value!;
    } catch (error) {
      this.passTo(chunk, at);
      throw error;
    }
    return at;
  }

  private isSeparator(byte: number): boolean {
    return isBlank(byte) || BOM.includes(byte) || (byte === RS && this.format.sequence);
  }

  /** Meets one need of the walk, outside the array. */
  private between(chunk: Uint8Array, from: number): number {
    const { need } = this;
    let at = need === "skip" ? this.boundaries.next(chunk, from) - 1 : need === "byte" ? from : skipBlanks(chunk, from);
    while (need === "document" && at < chunk.length && this.isSeparator(chunk[at]!)) at++;
    if (at < 0 || at === chunk.length) return chunk.length;
    return this.answer(chunk[at]!, chunk, need === "document" || need === "peek" ? at : at + 1);
  }

  private *elements(chunk: Uint8Array, from: number): Generator<Batch | RecordError, number> {
    if (!this.hasElements) {
      from = skipBlanks(chunk, from);
      if (from === chunk.length) return from;
      if (chunk[from] === CLOSE_BRACKET) return this.answer(CLOSE_BRACKET, chunk, from + 1);
      this.hasElements = true;
    }
    this.passTo(chunk, from);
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
    this.done = next < 0 ? chunk.length : end;
    if (next < 0) {
      yield* this.hold(chunk.subarray(end));
      return chunk.length;
    }
    if (chunk[end - 1] !== CLOSE_BRACKET) throw new StreamFault("The array is closed by a }", MALFORMED);
    this.hasElements = false;
    return this.answer(CLOSE_BRACKET, chunk, end);
  }
}
