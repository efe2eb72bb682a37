import { explainJsonError } from "../json/errors.js";
import { parseExact } from "../json/parse.js";
import { compact } from "../json/tokens.js";
import { encode, LF } from "./bytes.js";
import { BAD_ENCODING, MALFORMED, NOT_UNICODE, RecordError, tooLarge } from "./errors.js";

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

export interface Reading {
  /** The most bytes in a record. */
  readonly limit: number;
  /** Whether numbers may be rounded to doubles, because nothing will look at them. Saves an eighth of the time. */
  readonly ignoresNumbers?: boolean | undefined;
}

/** `line` is where the bytes begin. */
export function read(bytes: Uint8Array, line: number, { limit, ignoresNumbers }: Reading): JsonRecord | RecordError {
  if (bytes.length > limit) return tooLarge(limit, line);
  let text: string;
  try {
    text = decoder.decode(bytes);
  } catch {
    const replaced = new TextDecoder().decode(bytes);
    const before = replaced.slice(0, replaced.indexOf("\ufffd")).split("\n").length - 1;
    return new RecordError(BAD_ENCODING, NOT_UNICODE, line + before);
  }
  try {
    return { value: ignoresNumbers ? JSON.parse(text) : parseExact(text), line, bytes };
  } catch (error) {
    if (!(error instanceof SyntaxError)) return new RecordError("22003", (error as Error).message, line);
    const explained = explainJsonError(text, error);
    return new RecordError(MALFORMED, `Invalid JSON: ${explained.reason}`, line + explained.line - 1);
  }
}
