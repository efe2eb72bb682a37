// Records that are not one to a line: indented documents, several on a line, and broken ones.
import {
  BOM_LENGTH,
  COMMA,
  countLines,
  isBlank,
  isBomAt,
  LF,
  lineEndFrom,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "./bytes.js";
import { MALFORMED, RecordError } from "./errors.js";
import { read, type JsonRecord, type Reading } from "./record.js";
import { BoundaryFinder } from "./boundaries.js";

const isOpening = (byte: number | undefined): boolean => byte === OPEN_BRACE || byte === OPEN_BRACKET;

function trimEnd(bytes: Uint8Array, end: number): number {
  while (isBlank(bytes[end - 1])) end--;
  return end;
}

/** Where the value that begins at `start` ends, and whether that is at the bracket which closes it. */
function extentOf(bytes: Uint8Array, start: number): { end: number; isClosed: boolean } {
  const opens = (at: number): boolean => isOpening(bytes[at]) || bytes[at] === QUOTE;
  if (!opens(start)) {
    let end = start + 1;
    while (end < bytes.length && !isBlank(bytes[end]) && !opens(end)) end++;
    return { end, isClosed: false };
  }
  const stop = new BoundaryFinder().next(bytes, start);
  const isClosed = stop >= 0 && bytes[stop - 1] !== LF && isOpening(bytes[start]);
  return { end: trimEnd(bytes, stop < 0 ? bytes.length : stop), isClosed };
}

/** Where to go on after a record that never closed: at a line in it that looks like a record, or else after it. */
function resumeAt(bytes: Uint8Array, start: number, end: number): number {
  let at = lineEndFrom(bytes, start);
  while (at < end) {
    const next = lineEndFrom(bytes, at + 1);
    const isElement = bytes[start] === OPEN_BRACKET && bytes[trimEnd(bytes, next) - 1] === COMMA;
    if (isOpening(bytes[at + 1]) && !isElement) break;
    at = next;
  }
  return at;
}

/** Reads values one by one from `from`, up to the end of a line on which none is open. */
export function readValues(
  bytes: Uint8Array,
  from: number,
  firstLine: number,
  reading: Reading,
): { records: (JsonRecord | RecordError)[]; end: number } {
  const records: (JsonRecord | RecordError)[] = [];
  let [at, line] = [from, firstLine];
  do {
    const start = at;
    const { end, isClosed } = extentOf(bytes, start);
    const record = read(bytes.subarray(start, end), line, reading);
    at = record instanceof RecordError && !isClosed ? resumeAt(bytes, start, end) : end;
    records.push(at < end ? new RecordError(MALFORMED, "Invalid JSON: The record is cut short", line) : record);
    line += countLines(bytes.subarray(start, at));
    while (bytes[at] !== LF && isBlank(bytes[at])) at++;
    if (isBomAt(bytes, at)) at += BOM_LENGTH;
  } while (at < bytes.length && bytes[at] !== LF);

  // In a line of text such as `404 not found`, the number is no record.
  const isText = records.at(-1) instanceof RecordError && !isOpening(bytes[from]);
  return {
    records: isText ? records.filter(record => record instanceof RecordError || isOpening(record.bytes[0])) : records,
    end: at,
  };
}
