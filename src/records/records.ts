// Reads the records of a batch.
import { Scanner } from "../scanner/scanner.js";
import type { Batch } from "./batches.js";
import { beginsRecordAt } from "./boundaries.js";
import { BOM_LENGTH, countLines, isBlank, isBomAt, LF, lineEndFrom, searchable } from "./bytes.js";
import { RecordError } from "./errors.js";
import { readValues } from "./irregular.js";
import type { Prefilter } from "./prefilter.js";
import { JsonRecord, read, type Reading } from "./record.js";

/** Takes a record, or the error in its place. Returning `true` stops the reading. */
export type Visit = (record: JsonRecord | RecordError) => boolean | void;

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

function documents({ bytes, line: firstLine }: Batch, reading: Reading, visit: Visit, lines?: LineScanner): number {
  const mayMatch = reading.prefilter?.(bytes);
  let line = firstLine;
  for (let lineStart = 0, at = 0; at < bytes.length;) {
    if (at === lineStart && lines) {
      lines.read(at, line, mayMatch, visit);
      [at, lineStart, line] = [lines.at, lines.at, lines.line];
      if (lines.isStopped || at === bytes.length) break;
    }
    if (at === lineStart && isBomAt(bytes, at)) at = lineStart += BOM_LENGTH;
    else if (bytes[at] === LF) {
      lineStart = ++at;
      line++;
    } else if (isBlank(bytes[at])) at++;
    else {
      // The usual case is a line with one record, and needs no look at its structure.
      const end = lineEndFrom(bytes, at);
      const isWhole = end >= bytes.length - 1 || beginsRecordAt(bytes, end + 1);
      if (isWhole && mayMatch && !mayMatch(at, end)) {
        at = end;
        continue;
      }
      const whole = read(bytes.subarray(lineStart, end), line, reading);
      const values = whole instanceof RecordError ? readValues(bytes, at, line, reading) : undefined;
      if (values ? values.records.some(record => visit(record)) : visit(whole)) break;
      if (values) line += countLines(bytes.subarray(at, values.end));
      at = values?.end ?? end;
    }
  }
  return line - firstLine;
}

function elements({ bytes, line, ends }: Batch, reading: Reading, visit: Visit): number {
  const mayMatch = reading.prefilter?.(bytes);
  let [start, nextBreak] = [0, lineEndFrom(bytes, 0)];
  for (const next of ends!) {
    let end = next - 1;
    while (isBlank(bytes[start])) start++;
    while (end > start && isBlank(bytes[end - 1])) end--;
    for (; nextBreak < start; nextBreak = lineEndFrom(bytes, nextBreak + 1)) line++;
    if ((!mayMatch || mayMatch(start, end)) && visit(read(bytes.subarray(start, end), line, reading))) break;
    start = next;
  }
  return countLines(bytes);
}

/** Visits the records that neither the prefilter nor the selection rules out, and gives the number of line feeds in the batch. */
export function readBatch(given: Batch, reading: Reading, visit: Visit): number {
  const batch = { ...given, bytes: searchable(given.bytes) };
  if (batch.ends) return elements(batch, reading, visit);
  const isSearchFaster = reading.prefilter && lineEndFrom(batch.bytes, 0) > LONG_LINE;
  const scanner = reading.selection && !isSearchFaster ? Scanner.borrow() : undefined;
  const isLoaded = scanner && scanner.load(reading.selection!, batch.bytes) >= 0;
  const lines = documents(
    batch,
    reading,
    visit,
    isLoaded ? new LineScanner(scanner, batch.bytes, reading.limit) : undefined,
  );
  scanner?.giveBack();
  return lines;
}
