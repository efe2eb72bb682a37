// What the framing modes work with: a lexer that can go back a little, and the frames that they have found.
import { LF } from "../bytes.js";
import { tooDeep, tooLarge, type RecordError } from "../errors.js";
import type { TextFormat } from "../options.js";
import { isOpening, Lexer, MORE, type Waiting } from "./lexer.js";
import { beginsText, isInWord, LOOKAHEAD } from "./values.js";

/** Room for the blanks around a record. The limit itself is applied when the record is read. */
const SLACK = 1024;

/** Where a record is. */
export interface Frame {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** Whether it is known not to be JSON. */
  readonly isBroken: boolean;
}

type Mark = Pick<Lexer, "at" | "line" | "lineStart" | "previous">;

/** Every choice here goes by positions in the input, and never by how much of it has come. */
export class Framer extends Lexer {
  /** In order. Those from `settled` on may yet be taken back. */
  protected readonly found: (Frame | RecordError)[] = [];
  /** No frame will begin before this. */
  floor = 0;
  readonly maxSize: number;
  private settled = 0;
  /** The beginning of the record that is being read, and of a look ahead. */
  protected record: Pick<Mark, "at" | "line"> | undefined = undefined;
  protected fork: Mark | undefined = undefined;
  private isRefused = false;
  /** Brackets that are known never to close, last first. Searching from each again would take quadratic time. */
  private hopeless: number[] = [];

  constructor(
    readonly format: TextFormat,
    bytes: Uint8Array,
  ) {
    super(bytes);
    this.maxSize = format.limit + SLACK;
  }

  mark(): Mark {
    return { at: this.at, line: this.line, lineStart: this.lineStart, previous: this.previous };
  }

  rewind({ at, line, lineStart, previous }: Mark): void {
    [this.at, this.line, this.lineStart, this.previous] = [at, line, lineStart, previous];
  }

  begin(start: Pick<Mark, "at" | "line"> = this.mark()): void {
    [this.record, this.isRefused] = [start, false];
  }

  /** Reports the record once it is too large or too deep, so that its bytes can be let go. */
  refusesRecord(): boolean {
    const [{ at: start, line }, { at }] = [this.record!, this.fork ?? this];
    const isTooDeep = this.tooDeepAt > start && this.tooDeepAt <= Math.min(at, start + this.maxSize);
    if (this.isRefused || !(isTooDeep || at - start > this.maxSize)) return this.isRefused;
    this.report(isTooDeep ? tooDeep(line) : tooLarge(this.format.limit, line));
    return (this.isRefused = true);
  }

  /** Ends the record that was begun. */
  frame(isBroken = false, end = this.at): void {
    if (!this.refusesRecord()) this.found.push({ start: this.record!.at, end, line: this.record!.line, isBroken });
    this.record = undefined;
  }

  report(error: RecordError): void {
    this.found.push(error);
    this.settle();
  }

  settle(): void {
    this.settled = this.found.length;
  }

  /** Gives what is settled, once. */
  take(): (Frame | RecordError)[] {
    const { settled } = this;
    this.settled = 0;
    return this.found.splice(0, settled);
  }

  /** Whether the frames that are not settled are too far back to be worth keeping. */
  get isStale(): boolean {
    return this.at - this.floor > 2 * this.maxSize;
  }

  /** Takes back the last frames, as far as they are not settled, and gives the first of those. */
  retract(count: number): Frame | undefined {
    if (this.isStale) this.settle();
    return this.found.splice(Math.max(this.found.length - count, this.settled))[0] as Frame | undefined;
  }

  byteAt(position: number): number | undefined {
    return this.bytes[position - this.offset];
  }

  /** Runs a step on the next `size` bytes at most, and comes back. */
  *lookAhead<Result>(step: Waiting<Result>, size = this.maxSize): Waiting<Result> {
    const fork = (this.fork = this.mark());
    this.stopAt(fork.at + size);
    const result = yield* step;
    this.rewind(fork);
    this.fork = undefined;
    this.stopAt(Infinity);
    return result;
  }

  /** The text from a position up to here, which a look ahead has kept. */
  textFrom(start: number): string {
    return new TextDecoder().decode(this.bytes.subarray(start - this.offset, this.at - this.offset));
  }

  /** Whether what comes next is text, and not even the beginning of JSON. */
  *isAtText(): Waiting<boolean> {
    for (; ; yield) {
      const head = this.bytes.subarray(this.at - this.offset, this.at - this.offset + LOOKAHEAD);
      if (head.length === LOOKAHEAD || this.hasAll || head.includes(LF)) return beginsText(head, 0);
    }
  }

  /** Passes the value that `isAtText` has found, and says whether it ends. */
  *passAnyValue(): Waiting<boolean> {
    const [start, first] = [this.at, this.peek()];
    if (isInWord(first)) {
      // Reading a byte at a time, a space shows only in the position.
      for (let end = start, token; ; this.next(), end++) {
        while ((token = this.peek()) === MORE && this.at === end) yield;
        if (this.at > end || !isInWord(token)) return ((this.at = end), true);
      }
    }
    while (this.hopeless.at(-1)! < start) this.hopeless.pop();
    if (isOpening(first) && this.hopeless.at(-1) === start) return false;
    if (yield* this.passValue()) return true;
    if (this.unclosed.length > 0 && this.at - start < this.maxSize && !this.isAtStop)
      this.hopeless = [...this.unclosed].reverse();
    return false;
  }
}
