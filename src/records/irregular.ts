// Records that are not one to a line: indented documents, several on a line, and broken ones.
import { BoundaryFinder, closingOf, continues, isOpening } from "./boundaries.js";
import { brokenEnd } from "./broken.js";
import {
  BOM_LENGTH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  countLines,
  isBlank,
  isBomAt,
  LF,
  lineEndFrom,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  skipSpaces,
  SPACE,
  trimEnd,
} from "./bytes.js";
import { jsonStart, looksLikeJson } from "./embedded.js";
import { MALFORMED, RecordError } from "./errors.js";
import { read, type JsonRecord, type ReadContext } from "./json-record.js";

const WORD = /^(?:-?\d[\d.eE+-]*|true|false|null|NaN|-?Infinity)$/;
const WORD_LENGTH = 16;

/** A quick look at the ends of some text. Most bad lines fail it, which saves making an error for each try at them. */
export function mayBeOneValue(bytes: Uint8Array, start: number, end: number): boolean {
  const [first, last] = [bytes[start], bytes[end - 1]];
  if (first === QUOTE) return last === QUOTE;
  if (isOpening(first)) return last === (first === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET);
  return WORD.test(String.fromCharCode(...bytes.subarray(start, Math.min(end, start + WORD_LENGTH))));
}

/** A record or an error, and where its text begins. */
interface Found {
  readonly record: JsonRecord | RecordError;
  readonly start: number;
  readonly line: number;
}

interface Values {
  readonly records: readonly Found["record"][];
  readonly end: number;
}

export class IrregularReader {
  /** A search for a closing bracket has failed here. Repeating it from each line before would take quadratic time. */
  private searched = 0;
  /** Before `searched`, the end of the line that is being read. */
  private lineEnd = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly context: ReadContext,
  ) {}

  /** Reads values one by one from `from`, up to the end of a line on which none is open. */
  read(from: number, firstLine: number, indentation: number): Values {
    const { bytes } = this;
    const found: Found[] = [];
    let [at, line] = [from, firstLine];
    do {
      const end = this.valueEnd(at, indentation);
      const record = end < 0 ? undefined : read(bytes.subarray(at, end), line, this.context);
      // Whole brackets around a mistake spoil nothing beside them. A word in brackets, as in `[INFO]`, is text.
      const isMalformed = record instanceof RecordError && record.code === MALFORMED;
      if (!record || (isMalformed && bytes[at] !== OPEN_BRACE && !looksLikeJson(bytes, at)))
        return this.broken(found, { start: at, line }, indentation);
      found.push({ record, start: at, line });
      line += countLines(bytes.subarray(at, end));
      at = skipSpaces(bytes, end);
      if (isBomAt(bytes, at)) at = skipSpaces(bytes, at + BOM_LENGTH);
    } while (at < bytes.length && bytes[at] !== LF);
    return { records: found.map(({ record }) => record), end: at };
  }

  /** Where the value at `start` ends, or -1 if it is never closed or is no value. */
  private valueEnd(start: number, indentation: number): number {
    const { bytes } = this;
    const opens = (at: number): boolean => isOpening(bytes[at]) || bytes[at] === QUOTE;
    if (!opens(start)) {
      let end = start + 1;
      while (end < bytes.length && !isBlank(bytes[end]) && !opens(end)) end++;
      return mayBeOneValue(bytes, start, end) ? end : -1;
    }
    if (start < this.searched) {
      if (start >= this.lineEnd) this.lineEnd = lineEndFrom(bytes, start);
      const end = closingOf(bytes, start, this.lineEnd);
      return end >= 0 ? end : closingOf(bytes, start, brokenEnd(bytes, start, indentation, "it closes"));
    }
    const stop = new BoundaryFinder().next(bytes, start);
    if (stop >= 0 && bytes[stop - 1] !== LF) return stop;
    this.searched = stop < 0 ? bytes.length : stop;
    return -1;
  }

  /** One error for all that is broken from `at` on, in the place of the values before it that are no records after all. */
  private broken(found: Found[], at: Omit<Found, "record">, indentation: number): Values {
    const { bytes } = this;
    const byte = bytes[at.start]!;
    const [first = at] = found;
    // In `404 not found` the number is no record, but an object is, and so is what precedes a cut value or padding.
    const isText =
      first.line === at.line &&
      bytes[first.start] !== OPEN_BRACE &&
      byte >= SPACE &&
      !(looksLikeJson(bytes, at.start) && bytes[first.start] === OPEN_BRACKET);
    const piece = continues(byte) ? found.pop() : undefined;
    const { start, line } = piece ?? at;
    const end = brokenEnd(bytes, at.start, indentation);
    // It cannot be JSON, since it holds the text that could not be read.
    let error = read(bytes.subarray(start, trimEnd(bytes, end)), line, this.context) as RecordError;
    if (
      isText &&
      !error.option &&
      jsonStart(bytes.subarray(first.start, lineEndFrom(bytes, at.start))) > 0 &&
      bytes[first.start] !== QUOTE
    )
      error = new RecordError(error.code, error.reason, error.line, "embedded");
    return { records: [...(isText ? [] : found.map(({ record }) => record)), error], end };
  }
}
