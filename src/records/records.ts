// Reads the records of a batch.
import type { Batch } from "./batches.js";
import { BOM_LENGTH, countLines, isBlank, isBomAt, LF, lineEndFrom, searchable } from "./bytes.js";
import { RecordError } from "./errors.js";
import { readValues } from "./irregular.js";
import type { Prefilter } from "./prefilter.js";
import { read, type JsonRecord, type Reading } from "./record.js";
import { beginsRecordAt } from "./scanner.js";

function* documents(
  { bytes, line }: Batch,
  reading: Reading,
  prefilter?: Prefilter,
): Generator<JsonRecord | RecordError> {
  const mayMatch = prefilter?.(bytes);
  for (let lineStart = 0, at = 0; at < bytes.length;) {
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
      if (!(whole instanceof RecordError)) {
        yield whole;
        at = end;
        continue;
      }
      const values = readValues(bytes, at, line, reading);
      yield* values.records;
      line += countLines(bytes.subarray(at, values.end));
      at = values.end;
    }
  }
}

function* elements(
  { bytes, line, ends }: Batch,
  reading: Reading,
  prefilter?: Prefilter,
): Generator<JsonRecord | RecordError> {
  const mayMatch = prefilter?.(bytes);
  let [start, nextBreak] = [0, lineEndFrom(bytes, 0)];
  for (const next of ends!) {
    let end = next - 1;
    while (isBlank(bytes[start])) start++;
    while (end > start && isBlank(bytes[end - 1])) end--;
    for (; nextBreak < start; nextBreak = lineEndFrom(bytes, nextBreak + 1)) line++;
    if (!mayMatch || mayMatch(start, end)) yield read(bytes.subarray(start, end), line, reading);
    start = next;
  }
}

/** A record that cannot be read gives an error in its place. Those that `prefilter` rules out give nothing. */
export const recordsOf = (batch: Batch, reading: Reading, prefilter?: Prefilter): Iterable<JsonRecord | RecordError> =>
  (batch.ends ? elements : documents)({ ...batch, bytes: searchable(batch.bytes) }, reading, prefilter);
