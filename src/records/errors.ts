import { SqlJsonPathError } from "../runtime/errors.js";

/** An option with which the reader would take what it has refused. */
export type Remedy = "each" | "sequence" | "nonFinite" | "relaxed" | "embedded" | "encoding" | "maxRecordSize";

/** Input that cannot be read as records, or a record on which the path failed. */
export class RecordError extends SqlJsonPathError {
  override name = "RecordError";

  /** `line` counts from 1. */
  constructor(
    code: string,
    reason: string,
    readonly line: number,
    /** The option that may help, if there is one. */
    readonly option: Remedy | undefined = undefined,
  ) {
    super(code, reason);
    this.message = `Line ${line}: ${this.reason}${option ? ` (see the option ${option})` : ""}`;
  }
}

export const MALFORMED = "22P02";
export const BAD_ENCODING = "22021";
export const NOT_UNICODE = "The text is not valid UTF-8 or UTF-16";

/** A fault in the stream as a whole, raised by a stage that does not count lines. */
export class StreamFault extends Error {
  constructor(
    message: string,
    readonly code = BAD_ENCODING,
    readonly option: Remedy | undefined = undefined,
  ) {
    super(message);
  }
}

/** Other bytes after the end of the data, which is whole. */
export class TrailingJunk extends StreamFault {}

export const DEFAULT_MAX_RECORD_SIZE = 64 * 2 ** 20;

export const tooLarge = (limit: number, line: number): RecordError =>
  new RecordError("54000", `The record is larger than the limit of ${limit} bytes`, line, "maxRecordSize");

/** The most arrays and objects around one value. */
export const MAX_NESTING = 2_000_000;

export const tooDeep = (line: number): RecordError =>
  new RecordError("54001", `The record is more than ${MAX_NESTING} levels deep`, line);
