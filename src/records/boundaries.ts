// Finds where JSON values end, without parsing them.
import {
  BACKSLASH,
  BOM,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isBlank,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  RS,
  SPACE,
  trimEnd,
} from "./bytes.js";

export const isOpening = (byte: number | undefined): boolean => byte === OPEN_BRACE || byte === OPEN_BRACKET;
export const expectsMore = (byte: number): boolean => byte === COMMA || byte === COLON || isOpening(byte);
export const continues = (byte: number | undefined): boolean =>
  byte === COMMA || byte === COLON || byte === CLOSE_BRACE || byte === CLOSE_BRACKET;

/**
 * Whether a line that starts with `next`, after one whose last token ended with `previous`, must begin a record.
 * Inside a document, two values never meet without punctuation, and no string spans lines. This is what lets JSON
 * Lines be cut anywhere without being read, and lets reading resume after a broken record.
 */
const beginsRecord = (previous: number, next: number): boolean =>
  next === RS || next === BOM[0] || (!expectsMore(previous) && !continues(next) && !isBlank(next));

/** The same for the line that starts at `at`; false when the bytes do not show what came before. */
export function beginsRecordAt(bytes: Uint8Array, at: number): boolean {
  // Looking back from each of many blank lines would take quadratic time.
  if (at >= bytes.length || isBlank(bytes[at])) return false;
  const previous = trimEnd(bytes, at) - 1;
  return previous >= 0 && beginsRecord(bytes[previous]!, bytes[at]!);
}

/** The depth inside a broken record whose brackets can no longer be counted. Only a line that begins a record ends it. */
const UNKNOWN_DEPTH = 2 ** 29;

/** Follows nesting and strings across chunks. */
export class BoundaryFinder {
  private depth = 0;
  private inString = false;
  private escaped = false;
  private previous = 0;
  private atLineStart = false;
  private spansLines = false;

  /** With `elements`, it is inside an array or object, and stops after the comma or bracket that ends an element. */
  constructor(private readonly elements = false) {}

  reset(): void {
    this.depth = this.previous = 0;
    this.inString = this.escaped = this.atLineStart = this.spansLines = false;
  }

  /**
   * The next position at which no value is open: just past a top-level object, array or string, just past a line
   * break outside any value, or where a broken record gives way to the next. -1 when the bytes end first.
   */
  next(bytes: Uint8Array, from: number): number {
    for (let i = from; i < bytes.length; i++) {
      if (this.inString) {
        i = this.skipString(bytes, i);
        if (i === bytes.length) break;
        this.inString = false;
        this.previous = QUOTE;
        if (this.elements) continue;
        if (bytes[i] === LF ? !this.spansLines : this.depth === 0) return this.stop(i + 1);
        if (bytes[i] === QUOTE) continue;
        this.depth = UNKNOWN_DEPTH;
      }
      const byte = bytes[i]!;
      if (this.atLineStart && beginsRecord(this.previous, byte)) return this.stop(i);
      this.atLineStart = byte === LF && !this.elements;
      if (this.atLineStart) {
        // A line such as `{"a":1},` comes from inside an array.
        if (this.depth === 0 && this.previous === COMMA) this.depth = UNKNOWN_DEPTH;
        if (this.depth === 0) return this.stop(i + 1);
        this.spansLines = true;
      }
      if (byte <= SPACE && isBlank(byte)) continue;
      this.previous = byte;
      if (byte === QUOTE) this.inString = true;
      else if (isOpening(byte)) this.depth++;
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
        if (--this.depth < (this.elements ? 0 : 1)) return this.stop(i + 1);
      } else if (byte === COMMA && this.elements && this.depth === 0) return i + 1;
    }
    return -1;
  }

  private stop(position: number): number {
    this.reset();
    return position;
  }

  /** The position of the closing quote, of a line break, or of the end. */
  private skipString(bytes: Uint8Array, from: number): number {
    let i = this.escaped && bytes[from] !== LF ? from + 1 : from;
    this.escaped = false;
    for (; i < bytes.length; i++) {
      const byte = bytes[i];
      if (byte === QUOTE || byte === LF) return i;
      if (byte === BACKSLASH && bytes[i + 1] !== LF) this.escaped = ++i === bytes.length;
    }
    return bytes.length;
  }
}

/** The position just past the bracket that closes the one at `start`, or -1 if there is none before `end`. */
export function closingOf(bytes: Uint8Array, start: number, end: number): number {
  const stop = new BoundaryFinder().next(bytes.subarray(0, end), start);
  return stop >= 0 && bytes[stop - 1] !== LF ? stop : -1;
}
