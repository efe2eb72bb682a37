import { explainJsonError } from "../json/errors.js";
import { parseExact } from "../json/parse.js";
import { compact } from "../json/tokens.js";
import { optionOf } from "../runtime/settings.js";
import { scanDocument } from "../scanner/scanner.js";
import type { Selection } from "../scanner/selection.js";
import { badOption, checkNames } from "../statement/options.js";
import { encode, LF } from "./bytes.js";
import { BAD_ENCODING, DEFAULT_MAX_RECORD_SIZE, MALFORMED, NOT_UNICODE, RecordError, tooLarge } from "./errors.js";
import type { Prefilter } from "./prefilter.js";

export interface SizeOptions {
  /** In bytes; 64 MiB unless given. */
  readonly maxRecordSize?: number | undefined;
}

export function limitOf(options: SizeOptions | undefined): number {
  checkNames(options);
  const limit = optionOf(options, "maxRecordSize") ?? DEFAULT_MAX_RECORD_SIZE;
  if (typeof limit !== "number" || !(limit > 0)) badOption("The maxRecordSize option must be a number of bytes");
  return limit;
}

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export interface Reading {
  /** The most bytes in a record. */
  readonly limit: number;
  /** Whether numbers may be rounded to doubles, because nothing will look at them. Saves an eighth of the time. */
  readonly ignoresNumbers?: boolean | undefined;
  /** The parts of each record that are needed; all of it unless given. */
  readonly selection?: Selection | undefined;
  readonly prefilter?: Prefilter | undefined;
}

/** The record's value, or a `RecordError`. `line` is where the record begins. */
export function valueOf(
  record: Uint8Array | string,
  line: number,
  { limit, ignoresNumbers, selection }: Reading,
): unknown {
  if (record.length > limit) return tooLarge(limit, line);
  // The scanner says only that it has no value. `JSON.parse` then has one after all, or says why not.
  const selected = selection && scanDocument(selection, record);
  if (selected !== undefined) return selected;
  let text: string;
  try {
    text = typeof record === "string" ? record : decoder.decode(record);
  } catch {
    const replaced = new TextDecoder().decode(record as Uint8Array);
    const before = replaced.slice(0, replaced.indexOf("\ufffd")).split("\n").length - 1;
    return new RecordError(BAD_ENCODING, NOT_UNICODE, line + before);
  }
  try {
    return ignoresNumbers ? JSON.parse(text) : parseExact(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) return new RecordError("22003", (error as Error).message, line);
    const explained = explainJsonError(text, error);
    return new RecordError(MALFORMED, `Invalid JSON: ${explained.reason}`, line + explained.line - 1);
  }
}

export class JsonRecord {
  /** `value` may have only the selected parts. */
  constructor(
    readonly value: unknown,
    readonly line: number,
    private readonly source: Uint8Array,
    private readonly start = 0,
    private readonly end = source.length,
  ) {}

  /** The record as it was written: its whole line if it has one to itself, but not the line feed. */
  get bytes(): Uint8Array {
    return this.source.subarray(this.start, this.end);
  }

  /** The record on one line: untouched if it was on one already. */
  oneLine(): Uint8Array {
    const { bytes } = this;
    return bytes.includes(LF) ? encode(compact(decoder.decode(bytes))) : bytes;
  }

  /** The value with all its parts. */
  whole(): unknown {
    return parseExact(decoder.decode(this.bytes));
  }
}

export function read(bytes: Uint8Array, line: number, reading: Reading): JsonRecord | RecordError {
  const value = valueOf(bytes, line, reading);
  return value instanceof RecordError ? value : new JsonRecord(value, line, bytes);
}
