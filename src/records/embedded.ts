// JSON after a prefix of text, as in `2026-03-04T10:00:00Z [INFO] {"msg":"a"}`.
import { closingOf, isOpening } from "./boundaries.js";
import { BOM_LENGTH, isBomAt, lineEndFrom, CLOSE_BRACE, OPEN_BRACE, OPEN_BRACKET, skipBlanks } from "./bytes.js";
import { MALFORMED, RecordError } from "./errors.js";
import { JsonRecord, read, valueOf, type ReadContext, type Visit } from "./json-record.js";
import { relaxWhole } from "./relaxed.js";

const JSON_START =
  /^(?:\{\s*(?:["}/]|$)|\[\s*(?:[[\]{"]|$|(?:[\d.eE+-]+|true|false|null|NaN|-?Infinity)\s*(?:[,\]]|$)))/;
/** A line from inside an indented document. */
const MEMBER = /^\s*"[^"]*"\s*:/;
const LOOKAHEAD = 64;

/** Tells `{"a"` and `[1,` from the brackets in text: `[INFO]`, `{main}`, a terminal's `[32m`. */
export const looksLikeJson = (bytes: Uint8Array, at: number): boolean =>
  isOpening(bytes[at]) && JSON_START.test(String.fromCharCode(...bytes.subarray(at, at + LOOKAHEAD)));

/** Where the JSON on a line begins, or -1. It is the first that could be, so a part of a broken record is never taken. */
export function jsonStart(line: Uint8Array): number {
  if (MEMBER.test(String.fromCharCode(...line.subarray(0, LOOKAHEAD)))) return -1;
  const open: number[] = [];
  for (let at = 0; at < line.length; at++) {
    const isSubscript = line[at] === OPEN_BRACKET && /\w/.test(String.fromCharCode(line[at - 1] ?? 0));
    if (line[at] === CLOSE_BRACE) open.pop();
    if (!looksLikeJson(line, at) || isSubscript) {
      if (line[at] === OPEN_BRACE) open.push(at);
      continue;
    }
    if (open.length > 0) return open[0]!;
    const end = line[at] === OPEN_BRACE ? -1 : closingOf(line, at, line.length);
    // An array with more after it belongs to the prefix, as in `[812] {}`.
    if (end < 0 || skipBlanks(line, end) === line.length) return at;
    at = end - 1;
  }
  return -1;
}

function recordOn(text: Uint8Array, line: number, context: ReadContext): JsonRecord | RecordError {
  const start = jsonStart(text);
  if (start < 0) {
    const scalar = read(text, line, context);
    const isText = scalar instanceof RecordError && scalar.code === MALFORMED;
    return isText
      ? new RecordError(MALFORMED, `${scalar.reason} (the line has no JSON object or array)`, line)
      : scalar;
  }
  const written = text.subarray(start);
  const json = context.format!.relaxed ? relaxWhole(written) : written;
  const value = valueOf(
    json,
    line,
    json === written ? context : { ...context, indentOf: () => context.indentOf!(written) },
  );
  return value instanceof RecordError ? value : new JsonRecord(value, line, json, 0, json.length, text);
}

export function readEmbedded(bytes: Uint8Array, firstLine: number, context: ReadContext, visit: Visit): void {
  const mayMatch = context.prefilter?.(bytes);
  for (let at = 0, line = firstLine; at < bytes.length; line++) {
    const end = lineEndFrom(bytes, at);
    const text = bytes.subarray(isBomAt(bytes, at) ? at + BOM_LENGTH : at, end);
    const isWanted = skipBlanks(text, 0) < text.length && (!mayMatch || mayMatch(at, end));
    if (isWanted && visit(recordOn(text, line, context))) return;
    at = end + 1;
  }
}
