// JSON after a prefix of text, as in `2026-03-04T10:00:00Z [INFO] {"msg":"a"}`.
import { BOM_LENGTH, CLOSE_BRACE, isBomAt, OPEN_BRACE, OPEN_BRACKET, skipBlanks } from "./bytes.js";
import { MALFORMED, RecordError } from "./errors.js";
import { closingOf, isOpening } from "./framing/lexer.js";
import { beginsValue, LOOKAHEAD } from "./framing/values.js";
import { JsonRecord, valueOf, type ReadContext } from "./json-record.js";
import { relaxWhole } from "./relaxed.js";

/** A line from inside an indented document. */
const MEMBER = /^\s*"[^"]*"\s*:/;

/** Where the JSON on a line begins, or -1. It is the first that could be, so a part of a broken record is never taken. */
export function jsonStart(line: Uint8Array): number {
  if (MEMBER.test(String.fromCharCode(...line.subarray(0, LOOKAHEAD)))) return -1;
  const open: number[] = [];
  for (let at = 0; at < line.length; at++) {
    if (line[at] === CLOSE_BRACE) open.pop();
    if (!isOpening(line[at])) continue;
    const isSubscript = line[at] === OPEN_BRACKET && /\w/.test(String.fromCharCode(line[at - 1] ?? 0));
    if (isSubscript || !beginsValue(line, at)) {
      if (line[at] === OPEN_BRACE) open.push(at);
      continue;
    }
    if (open.length > 0) return open[0]!;
    const end = line[at] === OPEN_BRACE ? -1 : closingOf(line, at);
    // An array with more after it belongs to the prefix, as in `[812] {}`.
    if (end < 0 || skipBlanks(line, end) === line.length) return at;
    at = end - 1;
  }
  return -1;
}

/** A blank line has none. */
export function embeddedRecord(
  bytes: Uint8Array,
  line: number,
  context: ReadContext,
): JsonRecord | RecordError | undefined {
  const text = isBomAt(bytes, 0) ? bytes.subarray(BOM_LENGTH) : bytes;
  if (skipBlanks(text, 0) === text.length) return undefined;
  const start = jsonStart(text);
  const written = text.subarray(Math.max(start, 0));
  const json = context.format!.relaxed && start >= 0 ? relaxWhole(written) : written;
  const value = valueOf(
    json,
    line,
    json === written ? context : { ...context, indentOf: () => context.indentOf!(written) },
  );
  if (!(value instanceof RecordError))
    return new JsonRecord(value, line, json, 0, json.length, { line: text, start: Math.max(start, 0) });
  const isText = start < 0 && value.code === MALFORMED;
  return isText ? new RecordError(MALFORMED, `${value.reason} (the line has no JSON object or array)`, line) : value;
}
