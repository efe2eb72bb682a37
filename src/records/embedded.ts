// JSON inside a line of text, as in `2026-03-04T10:00:00Z [INFO] {"msg":"a"}`.
import { BOM_LENGTH, CLOSE_BRACE, isBomAt, OPEN_BRACE, OPEN_BRACKET, skipBlanks, trimEnd } from "./bytes.js";
import { MALFORMED, RecordError } from "./errors.js";
import { closingOf, isOpening } from "./framing/lexer.js";
import { beginsValue, LOOKAHEAD } from "./framing/values.js";
import { JsonRecord, valueOf, type ReadContext } from "./json-record.js";
import { relaxWhole } from "./relaxed.js";

/** A line from inside an indented document. */
const MEMBER = /^\s*"[^"]*"\s*:/;

/** What follows a piece of a longer record. */
const REST_OF_RECORD = /^\s*(?:[}\]]|,?\s*"[^"]*"\s*:|,\s*[{[]|,\s*$)/;
const NOTHING_MORE = /^(?:\s|\x1b\[[\d;]*m)*$/; // eslint-disable-line no-control-regex

const textAt = (line: Uint8Array, at: number): string => String.fromCharCode(...line.subarray(at, at + LOOKAHEAD));

const endsAt = (line: Uint8Array, at: number): boolean =>
  skipBlanks(line, at) === line.length || (line.length - at <= LOOKAHEAD && NOTHING_MORE.test(textAt(line, at)));

/** Where the JSON on a line begins, or -1. It is the first that could be, so a part of a broken record is never taken. */
export function jsonStart(line: Uint8Array): number {
  if (MEMBER.test(textAt(line, 0))) return -1;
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
    // An empty object says nothing, as in `headers={} body={"a":1}`.
    if (line[at] === OPEN_BRACE && line[at + 1] === CLOSE_BRACE && /\{\s*"/.test(textAt(line, at))) continue;
    const end = line[at] === OPEN_BRACE ? -1 : closingOf(line, at);
    // An array with more after it is text, as in `[812] started`, unless it has objects or only its colour ends.
    if (end < 0 || line[skipBlanks(line, at + 1)] === OPEN_BRACE || endsAt(line, end)) return at;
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
  const inner = json === written ? context : { ...context, indentOf: () => context.indentOf!(written) };
  const read = (end: number): JsonRecord | RecordError => {
    const value = valueOf(json.subarray(0, end), line, inner);
    const embedding = { line: text, start: Math.max(start, 0), end: Math.max(start, 0) + end };
    return value instanceof RecordError ? value : new JsonRecord(value, line, json, 0, end, embedding);
  };
  // Most lines end with their object, and parsing them shows that sooner than looking for its end does.
  const whole = start < 0 || json[trimEnd(json, 0, json.length) - 1] === CLOSE_BRACE ? read(json.length) : undefined;
  if (whole instanceof JsonRecord) return whole;
  const end = start < 0 ? -1 : closingOf(json, 0);
  const value = end > 0 && !REST_OF_RECORD.test(textAt(json, end)) ? read(end) : (whole ?? read(json.length));
  if (value instanceof JsonRecord) return value;
  const isText = start < 0 && value.code === MALFORMED;
  return isText
    ? new RecordError(MALFORMED, `${value.reason} (the line has no JSON object, and does not end with an array)`, line)
    : value;
}
