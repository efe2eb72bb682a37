// Reads a batch of JSON Lines, or of documents one after another.
import { Scanner } from "../scanner/scanner.js";
import { beginsRecordAt } from "./boundaries.js";
import { BOM_LENGTH, countLines, isBlank, isBomAt, LF, lineEndFrom, RS, skipBlanks, trimEnd } from "./bytes.js";
import { MALFORMED, RecordError } from "./errors.js";
import { IrregularReader, mayBeOneValue } from "./irregular.js";
import type { Prefilter } from "./prefilter.js";
import { JsonRecord, read, type ReadContext, type Visit } from "./json-record.js";

/** A prefilter costs more for each line than the scanner does, and less for each byte. */
const LONG_LINE = 1000;

/** Reads lines of one record each where they lie, in the scanner's copy of the batch. */
class LineScanner {
  /** The line at which reading stopped: where it begins, and its number. */
  at = 0;
  line = 0;
  isStopped = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly bytes: Uint8Array,
    private readonly limit: number,
  ) {}

  /** Goes on up to a line that is anything else. */
  read(from: number, firstLine: number, mayMatch: ReturnType<Prefilter> | undefined, visit: Visit): void {
    const { scanner, bytes } = this;
    const maxLength = Math.min(this.limit, bytes.length);
    for (let at = from, line = firstLine; ; line++) {
      const end = scanner.scanLines(at, maxLength);
      this.at = scanner.lineStart;
      this.line = line += scanner.linesSkipped;
      if (end < 0) return;
      at = end + 1;
      if (mayMatch && !mayMatch(this.at, end)) continue;
      this.isStopped = visit(new JsonRecord(scanner.value(), line, bytes, this.at, end)) === true;
      if (this.isStopped) return;
    }
  }
}

/** What stands for a number of lines when a visitor has stopped the reading. */
const STOPPED = -1;

/** Reads the text that follows one separator of an RFC 7464 sequence. */
function sequenceText(text: Uint8Array, line: number, context: ReadContext, visit: Visit): number {
  if (!/^[-\d]/.test(String.fromCharCode(text[skipBlanks(text, 0)] ?? 0)) || isBlank(text.at(-1)))
    return documents(text, line, { ...context, prefilter: undefined }, visit, undefined, true);
  // Only the line feed after a number shows that all its digits were written.
  return visit(new RecordError(MALFORMED, "Invalid JSON: The number may be cut short", line))
    ? STOPPED
    : countLines(text);
}

/** Gives the number of line feeds. In a sequence, only a separator can follow a cut record, whatever the indentation. */
function documents(
  bytes: Uint8Array,
  firstLine: number,
  context: ReadContext,
  visit: Visit,
  lines?: LineScanner,
  isInSequence = false,
): number {
  const mayMatch = context.prefilter?.(bytes);
  const irregular = new IrregularReader(bytes, context);
  let line = firstLine;
  for (let lineStart = 0, at = 0; at < bytes.length;) {
    if (at === lineStart && lines) {
      lines.read(at, line, mayMatch, visit);
      [at, lineStart, line] = [lines.at, lines.at, lines.line];
      if (lines.isStopped) return STOPPED;
      if (at === bytes.length) break;
    }
    if (at === lineStart && isBomAt(bytes, at)) at = lineStart += BOM_LENGTH;
    else if (bytes[at] === LF) {
      lineStart = ++at;
      line++;
    } else if (isBlank(bytes[at])) at++;
    else if (bytes[at] === RS && context.format!.sequence) {
      const next = bytes.indexOf(RS, at + 1);
      const end = next < 0 ? bytes.length : next;
      const count = sequenceText(bytes.subarray(at + 1, end), line, context, visit);
      if (count === STOPPED) return STOPPED;
      [at, line] = [end, line + count];
    } else {
      // The usual case is a line with one record, and needs no look at its structure.
      const end = lineEndFrom(bytes, at);
      const isWhole = end >= bytes.length - 1 || beginsRecordAt(bytes, end + 1);
      if (isWhole && mayMatch && !mayMatch(at, end)) {
        at = end;
        continue;
      }
      const whole =
        mayBeOneValue(bytes, at, trimEnd(bytes, end)) && read(bytes.subarray(lineStart, end), line, context);
      if (whole instanceof JsonRecord) {
        if (visit(whole)) return STOPPED;
        at = end;
        continue;
      }
      const values = irregular.read(at, line, isInSequence ? -1 : at - lineStart);
      if (values.records.some(record => visit(record))) return STOPPED;
      line += countLines(bytes.subarray(at, values.end));
      at = values.end;
    }
  }
  return line - firstLine;
}

/** Gives the number of line feeds in the bytes. */
export function readDocuments(bytes: Uint8Array, firstLine: number, context: ReadContext, visit: Visit): number {
  const isSearchFaster = context.prefilter && lineEndFrom(bytes, 0) > LONG_LINE;
  const scanner = context.selection && !isSearchFaster ? Scanner.borrow() : undefined;
  const lines =
    scanner && scanner.load(context.selection!, bytes) >= 0
      ? new LineScanner(scanner, bytes, context.limit)
      : undefined;
  const count = documents(bytes, firstLine, context, visit, lines);
  scanner?.giveBack();
  return count === STOPPED ? countLines(bytes) : count;
}
