// Reads the records of a batch.
import { explainJsonError } from "../json/errors.js";
import { parseExact } from "../json/parse.js";
import { compact } from "../json/tokens.js";
import type { Batch } from "./batches.js";
import {
  BOM_LENGTH,
  countLines,
  encode,
  isBlank,
  isBomAt,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  searchable,
} from "./bytes.js";
import { BAD_ENCODING, MALFORMED, RecordError, tooLarge } from "./errors.js";
import type { Prefilter } from "./prefilter.js";
import { beginsRecordAt, Scanner } from "./scanner.js";

export interface JsonRecord {
  readonly value: unknown;
  readonly line: number;
  /** The record as it was written: its whole line if it has one to itself, but not the line feed. */
  readonly bytes: Uint8Array;
}

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The record on one line: untouched if it was on one already. */
export const oneLine = ({ bytes }: JsonRecord): Uint8Array =>
  bytes.includes(LF) ? encode(compact(decoder.decode(bytes))) : bytes;

/** `line` is where the bytes begin. */
function read(bytes: Uint8Array, line: number, limit: number): JsonRecord | RecordError {
  if (bytes.length > limit) return tooLarge(limit, line);
  let text: string;
  try {
    text = decoder.decode(bytes);
  } catch {
    const replaced = new TextDecoder().decode(bytes);
    const before = replaced.slice(0, replaced.indexOf("\ufffd")).split("\n").length - 1;
    return new RecordError(BAD_ENCODING, "The text is not valid UTF-8 or UTF-16", line + before);
  }
  try {
    return { value: parseExact(text), line, bytes };
  } catch (error) {
    if (!(error instanceof SyntaxError)) return new RecordError("22003", (error as Error).message, line);
    const explained = explainJsonError(text, error);
    return new RecordError(MALFORMED, `Invalid JSON: ${explained.reason}`, line + explained.line - 1);
  }
}

function lineEndFrom(bytes: Uint8Array, from: number): number {
  const end = bytes.indexOf(LF, from);
  return end < 0 ? bytes.length : end;
}

/** Where the value that begins at `start` ends. */
function valueEnd(bytes: Uint8Array, start: number): number {
  const opens = (at: number): boolean => bytes[at] === OPEN_BRACE || bytes[at] === OPEN_BRACKET || bytes[at] === QUOTE;
  let end = opens(start) ? new Scanner().next(bytes, start) : start + 1;
  if (end < 0) end = bytes.length;
  if (!opens(start)) while (end < bytes.length && !isBlank(bytes[end]) && !opens(end)) end++;
  while (isBlank(bytes[end - 1])) end--;
  return end;
}

/** Where to go on after a broken record: at a line in it that looks like a record of its own, or else after it. */
function resumeAt(bytes: Uint8Array, start: number, end: number): number {
  let at = lineEndFrom(bytes, start);
  while (at < end && bytes[at + 1] !== OPEN_BRACE && bytes[at + 1] !== OPEN_BRACKET) at = lineEndFrom(bytes, at + 1);
  return at;
}

/** When the parser tripped on the line after the record, the true cause is that the record was cut short. */
function blame(
  error: RecordError,
  bytes: Uint8Array,
  start: number,
  end: number,
  line: number,
  limit: number,
): RecordError {
  const nextLine = line + countLines(bytes.subarray(start, end + 1));
  if (error.line !== nextLine || end >= bytes.length) return error;
  const next = read(bytes.subarray(end + 1, lineEndFrom(bytes, end + 1)), nextLine, limit);
  // After a lone bracket, a line that is bad by itself is more likely an element with a mistake in it.
  const isElement = next instanceof RecordError && bytes[start] === OPEN_BRACKET;
  return isElement ? error : new RecordError(MALFORMED, "Invalid JSON: The record is cut short", line);
}

function* documents({ bytes, line }: Batch, limit: number, prefilter?: Prefilter): Generator<JsonRecord | RecordError> {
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
      const whole = read(bytes.subarray(lineStart, end), line, limit);
      if (!(whole instanceof RecordError)) {
        yield whole;
        at = end;
        continue;
      }
      // Otherwise its values are found one by one, up to the end of a line on which none is open.
      do {
        const start = at;
        at = valueEnd(bytes, start);
        const record = read(bytes.subarray(start, at), line, limit);
        if (record instanceof RecordError) at = resumeAt(bytes, start, at);
        yield record instanceof RecordError ? blame(record, bytes, start, at, line, limit) : record;
        line += countLines(bytes.subarray(start, at));
        while (bytes[at] !== LF && isBlank(bytes[at])) at++;
        if (isBomAt(bytes, at)) at += BOM_LENGTH;
      } while (at < bytes.length && bytes[at] !== LF);
    }
  }
}

function* elements(
  { bytes, line, ends }: Batch,
  limit: number,
  prefilter?: Prefilter,
): Generator<JsonRecord | RecordError> {
  const mayMatch = prefilter?.(bytes);
  let [start, nextBreak] = [0, lineEndFrom(bytes, 0)];
  for (const next of ends!) {
    let end = next - 1;
    while (isBlank(bytes[start])) start++;
    while (end > start && isBlank(bytes[end - 1])) end--;
    for (; nextBreak < start; nextBreak = lineEndFrom(bytes, nextBreak + 1)) line++;
    if (!mayMatch || mayMatch(start, end)) yield read(bytes.subarray(start, end), line, limit);
    start = next;
  }
}

/** A record that cannot be read gives an error in its place. Those that `prefilter` rules out give nothing. */
export const recordsOf = (batch: Batch, limit: number, prefilter?: Prefilter): Iterable<JsonRecord | RecordError> =>
  (batch.ends ? elements : documents)({ ...batch, bytes: searchable(batch.bytes) }, limit, prefilter);
