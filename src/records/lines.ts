// Reads lines that have not been framed. Nearly all are one record each, which parsing them shows at no extra cost.
import { Scanner } from "../scanner/scanner.js";
import { LF, OPEN_BRACE, QUOTE, RS, skipSpaces, SPACE, trimEnd } from "./bytes.js";
import { RecordError } from "./errors.js";
import { frameDocuments } from "./framing/documents.js";
import { Framer } from "./framing/framer.js";
import { closingOf, expectsMore, isBoundary, isOpening } from "./framing/lexer.js";
import { beginsText, isInWord } from "./framing/values.js";
import { JsonRecord } from "./json-record.js";
import type { FrameReader } from "./read-frame.js";

/** A prefilter costs more for each line than the scanner does, and less for each byte. */
const LONG_LINE = 1000;

function wordEnd(bytes: Uint8Array, at: number): number {
  while (isInWord(bytes[at]!)) at++;
  return at;
}

/** A failed parse is slow, and most lines that would fail show it at their ends. In ASCII, `]` is two after `[`. */
function mayBeOneValue(bytes: Uint8Array, first: number, last: number): boolean {
  const byte = bytes[first]!;
  const fits = isInWord(byte) ? wordEnd(bytes, first) > last : bytes[last] === (isOpening(byte) ? byte + 2 : QUOTE);
  return fits && !beginsText(bytes, first);
}

/** Whether the line is text, perhaps after some values that are therefore no records, as in `404 not found`. */
function isText(bytes: Uint8Array, first: number, last: number): boolean {
  for (let at = first; bytes[first] !== OPEN_BRACE && at >= 0 && at <= Math.min(last, first + LONG_LINE);) {
    if (beginsText(bytes, at)) return bytes[at]! >= SPACE && !isBoundary(bytes[at]!);
    at = skipSpaces(bytes, isInWord(bytes[at]!) ? wordEnd(bytes, at) : closingOf(bytes.subarray(0, last + 1), at));
  }
  return false;
}

export class LineReader {
  /** The line at which reading has stopped: where it begins, and its number. */
  at = 0;
  private framer: Framer | undefined = undefined;

  constructor(
    private readonly reader: FrameReader,
    public line: number,
  ) {}

  /** Stops at a line whose records cannot be told without the bytes that follow the batch. */
  read(): void {
    const { bytes, context } = this.reader;
    const isSearchFaster = context.prefilter && bytes.indexOf(LF) > LONG_LINE;
    const borrowed = context.selection && !isSearchFaster ? Scanner.borrow() : undefined;
    const scanner = borrowed && borrowed.load(context.selection!, bytes) >= 0 ? borrowed : undefined;
    do if (scanner) this.scan(scanner);
    while (this.at < bytes.length && !this.reader.isStopped && (this.readsAlone() || this.readsFramed()));
    borrowed?.giveBack();
  }

  /** Reads records where they lie, in the scanner's copy of the batch, up to a line that is anything else. */
  private scan(scanner: Scanner): void {
    const { reader } = this;
    const { bytes, mayMatch } = reader;
    const maxLength = Math.min(reader.context.limit, bytes.length);
    for (; !reader.isStopped; this.line++) {
      const end = scanner.scanLines(this.at, maxLength);
      const start = (this.at = scanner.lineStart);
      this.line += scanner.linesSkipped;
      if (end < 0) return;
      this.at = end + 1;
      if (!mayMatch || mayMatch(start, end))
        reader.visit(new JsonRecord(scanner.value(reader.context.isExact), this.line, bytes, start, end));
    }
  }

  /** Takes a line if that alone shows what the framer would make of it: it is blank, or text, or one value. */
  private readsAlone(): boolean {
    const { reader, line } = this;
    const { bytes, context } = reader;
    const start = this.at + Number(bytes[this.at] === RS && context.format.sequence);
    const end = bytes.indexOf(LF, start);
    if (end < 0 || end - start > context.limit) return false;
    const first = skipSpaces(bytes, start);
    const last = trimEnd(bytes, first, end) - 1;
    if (first < end && mayBeOneValue(bytes, first, last)) {
      // If another object follows, this line is not the beginning of a longer record.
      const isRuledOut = bytes[end + 1] === OPEN_BRACE && reader.mayMatch?.(start, end) === false;
      if (!isRuledOut && !reader.readsValue(start, end, line)) return false;
    } else if (first < end) {
      if (start > this.at || expectsMore(bytes[last]!) || !isText(bytes, first, last)) return false;
      reader.read({ start: first, end, line, isBroken: true });
    }
    [this.at, this.line] = [end + 1, line + 1];
    return true;
  }

  private readsFramed(): boolean {
    const { reader, at, line } = this;
    const framer = (this.framer ??= new Framer(reader.context.format, reader.bytes));
    framer.rewind({ at, line, lineStart: at, previous: 0 });
    do if (!frameDocuments(framer).next().done) return false;
    while (framer.at !== framer.lineStart);
    for (const one of framer.take()) {
      if (one instanceof RecordError) reader.visit(() => one);
      else reader.read(one);
    }
    [this.at, this.line] = [framer.at, framer.line];
    return true;
  }
}
