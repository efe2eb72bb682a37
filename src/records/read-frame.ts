// Makes a record of each frame of a batch, or the error in its place.
import { RULED_OUT } from "../scanner/scanner.js";
import { Column, lineEndFrom, OPEN_BRACE, QUOTE, searchable, trimEnd } from "./bytes.js";
import { embeddedRecord, jsonStart } from "./embedded.js";
import { MALFORMED, RecordError } from "./errors.js";
import type { Batch } from "./framing/cutter.js";
import type { Frame } from "./framing/framer.js";
import { JsonRecord, valueOf, type ReadContext } from "./json-record.js";
import type { TextFormat } from "./options.js";
import type { Prefilter } from "./prefilter.js";

/** An error takes far longer to make than a line does to skip, so it is made only for a visitor who wants it. */
export type BadRecord = () => RecordError;

/** Returning `true` stops the reading. */
export type Visit = (record: JsonRecord | BadRecord) => boolean | void;

export interface Wanted extends Pick<ReadContext, "selection"> {
  readonly format: TextFormat;
  readonly prefilter: Prefilter | undefined;
}

export class FrameReader {
  readonly bytes: Uint8Array;
  readonly context: ReadContext & Wanted;
  readonly mayMatch: ReturnType<Prefilter> | undefined;
  isStopped = false;

  constructor(
    batch: Batch,
    { format, selection, prefilter }: Wanted,
    private readonly visitor: Visit,
  ) {
    this.bytes = searchable(batch.bytes);
    const column = new Column(batch.indent);
    const indentOf = (record: Uint8Array): number =>
      column.before(record.byteOffset - this.bytes.byteOffset, this.bytes);
    this.context = { format, selection, prefilter, limit: format.limit, isExact: format.isExact, indentOf };
    this.mayMatch = prefilter?.(this.bytes);
  }

  visit(record: JsonRecord | BadRecord): void {
    if (typeof record === "function" || record.value !== RULED_OUT) this.isStopped ||= this.visitor(record) === true;
  }

  read({ start, end, line, isBroken }: Frame): void {
    const { bytes, context } = this;
    const { framing } = context.format;
    if (this.isStopped || this.mayMatch?.(start, end) === false) return;
    if (isBroken) return this.visit(() => this.errorIn(bytes.subarray(start, trimEnd(bytes, start, end)), line));
    const text = bytes.subarray(start, framing === "elements" ? trimEnd(bytes, start, end) : end);
    const record = framing === "embedded" ? embeddedRecord(text, line, context) : recordOf(text, line, context);
    if (record) this.visit(record instanceof RecordError ? () => record : record);
  }

  /** Reads the bytes only if they are one value. */
  readsValue(start: number, end: number, line: number): boolean {
    const record = recordOf(this.bytes.subarray(start, end), line, this.context);
    if (record instanceof JsonRecord && this.mayMatch?.(start, end) !== false) this.visit(record);
    return record instanceof JsonRecord;
  }

  private errorIn(text: Uint8Array, line: number): RecordError {
    const error = valueOf(text, line, this.context) as RecordError;
    const hasPrefix =
      text[0] !== OPEN_BRACE && text[0] !== QUOTE && jsonStart(text.subarray(0, lineEndFrom(text, 0))) > 0;
    return hasPrefix && error.code === MALFORMED && !error.option
      ? new RecordError(MALFORMED, error.reason, error.line, "embedded")
      : error;
  }
}

function recordOf(bytes: Uint8Array, line: number, context: ReadContext): JsonRecord | RecordError {
  const value = valueOf(bytes, line, context);
  return value instanceof RecordError ? value : new JsonRecord(value, line, bytes);
}
