// Runs the scanner over text that has been copied into its memory.
import { instantiate, type ScannerExports } from "./instantiate.js";
import { LINE_START, LINES_SKIPPED, PADDING, SELECTION } from "./protocol.js";
import type { Selection } from "./selection.js";
import { Tape, type TapeVisitor } from "./tape.js";

const PAGE = 2 ** 16;
/** The tape has this many bytes more than the text. When more than that is kept, `JSON.parse` does as well. */
const MIN_TAPE = 2 ** 15;
/** Room for a million values. */
const MAX_TAPE = 2 ** 24;
/** A memory cannot shrink, so a text that needs more than this gets an instance that is held only weakly. */
const MAX_KEPT_MEMORY = 2 ** 23;
/** One holds a batch, while another reads a record in it that is not on a line of its own. */
const MAX_SPARES = 2;

/** In the place of a document that does not meet the conditions. */
export const RULED_OUT = Symbol();

const encoder = new TextEncoder();
const aligned = (address: number): number => (address + 15) & ~15;

/** Its memory holds the selection, the text and the tape, in that order. */
export class Scanner {
  private static readonly spares: Scanner[] = [];
  private static readonly oversized: WeakRef<ScannerExports>[] = [];
  /** Its own instance, or an oversized one until it is given back. */
  private wasm: ScannerExports;
  private tape: Tape;
  private selection: Selection | undefined;
  private textStart = 0;
  private tapeStart = 0;
  private tapeLimit = 0;

  private constructor(private readonly own: ScannerExports) {
    this.wasm = own;
    this.tape = new Tape(own.memory.buffer);
  }

  /** A scanner that nobody else is using, or `undefined` where the host has none. */
  static borrow(): Scanner | undefined {
    const scanner = Scanner.spares.pop();
    if (scanner) return scanner;
    const wasm = instantiate();
    return wasm && new Scanner(wasm);
  }

  giveBack(): void {
    if (this.wasm !== this.own) {
      if (typeof WeakRef === "function") Scanner.oversized.push(new WeakRef(this.wasm));
      this.use(this.own);
    }
    if (Scanner.spares.length < MAX_SPARES) Scanner.spares.push(this);
  }

  private use(wasm: ScannerExports): void {
    this.wasm = wasm;
    this.tape = new Tape(wasm.memory.buffer);
    this.selection = undefined;
  }

  /** Makes room for a text of up to `length` bytes; `false` if there is no memory for it. */
  private prepare(selection: Selection, length: number): boolean {
    const { words, conditions } = selection;
    this.textStart = SELECTION + aligned(4 * words.length);
    this.tapeStart = aligned(this.textStart + length + PADDING);
    this.tapeLimit = aligned(this.tapeStart + Math.min(length + MIN_TAPE, MAX_TAPE));
    if (this.tapeLimit > this.tape.bytes.length && !this.grow()) return false;
    if (selection === this.selection) return true;
    this.selection = selection;
    this.tape.words.set(words, SELECTION / 4);
    this.wasm.useSelection(
      4 * words.length,
      conditions.address,
      conditions.count,
      conditions.twoSided,
      selection.locates,
    );
    return true;
  }

  private grow(): boolean {
    const wasm = this.tapeLimit > MAX_KEPT_MEMORY ? (Scanner.oversized.pop()?.deref() ?? instantiate()) : this.wasm;
    if (!wasm) return false;
    const lacking = this.tapeLimit - wasm.memory.buffer.byteLength;
    try {
      if (lacking > 0) wasm.memory.grow(Math.ceil(lacking / PAGE));
    } catch {
      return false;
    }
    this.use(wasm);
    return true;
  }

  /** Copies the text in, and gives its length in bytes, or -1 if it cannot be scanned. */
  load(selection: Selection, text: Uint8Array | string): number {
    if (typeof text === "string") return this.loadString(selection, text);
    if (!this.prepare(selection, text.length)) return -1;
    this.tape.bytes.set(text, this.textStart);
    this.tape.bytes[this.textStart + text.length] = 0;
    return text.length;
  }

  private loadString(selection: Selection, text: string): number {
    if (!this.prepare(selection, 3 * text.length)) return -1;
    const { written } = encoder.encodeInto(text, this.tape.bytes.subarray(this.textStart, this.tapeStart));
    this.tape.bytes[this.textStart + written] = 0;
    // Encoding turns half of a surrogate pair into U+FFFD.
    return written === text.length || !/\p{Surrogate}/u.test(text) ? written : -1;
  }

  /**
   * What the selection keeps of the text, which has this length. It is `undefined` if the text is not valid, and also
   * where it nests too deep, keeps too much, or has a vast number.
   */
  document(length: number, isExact: boolean): unknown {
    const { wasm, textStart, tapeStart } = this;
    if (wasm.scan(textStart, tapeStart, this.tapeLimit) !== textStart + length) return undefined;
    return this.selection!.conditions.count > 0 && wasm.isRuledOut(tapeStart) ? RULED_OUT : this.value(isExact);
  }

  /**
   * Passes over the lines that the selection's conditions rule out, and scans the next. Gives the offset of its line
   * feed, or a negative number if it is not a line that `document` would take.
   */
  scanLines(offset: number, maxLength: number): number {
    return this.wasm.scanLines(this.textStart + offset, this.tapeStart, this.tapeLimit, maxLength) - this.textStart;
  }

  /** The offset of the line at which `scanLines` stopped. */
  get lineStart(): number {
    return this.tape.words[LINE_START / 4]! - this.textStart;
  }

  get linesSkipped(): number {
    return this.tape.words[LINES_SKIPPED / 4]!;
  }

  /** What the selection keeps of the value that was scanned last. */
  value(isExact: boolean): unknown {
    return this.tape.read(this.tapeStart, this.selection!.names, isExact);
  }

  /** Says where those values are, for a selection that `locates`. */
  walk(visitor: TapeVisitor): void {
    this.tape.walk(this.tapeStart, this.selection!.names, this.textStart, visitor);
  }
}

export function canScan(): boolean {
  const scanner = Scanner.borrow();
  scanner?.giveBack();
  return scanner !== undefined;
}

/** What the selection keeps of one document, or `undefined` to leave it to `JSON.parse`. */
export function scanDocument(selection: Selection, text: Uint8Array | string, isExact = true): unknown {
  const scanner = Scanner.borrow();
  if (!scanner) return undefined;
  const length = scanner.load(selection, text);
  const value = length >= 0 ? scanner.document(length, isExact) : undefined;
  scanner.giveBack();
  return value;
}
