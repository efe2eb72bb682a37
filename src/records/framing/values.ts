// Tells JSON from other text by its first few bytes.
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, LF, OPEN_BRACE, QUOTE, skipSpaces, SLASH, SPACE } from "../bytes.js";
import { continues, isOpening } from "./lexer.js";

/** How far `beginsValue` looks. */
export const LOOKAHEAD = 64;

const LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)$/;
const LITERAL_BYTES = new Uint8Array(256);
for (const letter of "0123456789+-.EtruefalsnNIiy") LITERAL_BYTES[letter.charCodeAt(0)] = 1;

export const isInWord = (token: number): boolean =>
  token > SPACE && token !== QUOTE && !isOpening(token) && !continues(token);

/** Tells `12`, `{"a"` and `[1,` from text such as `10:00`, `{main}`, `[INFO]` or a terminal's `[32m`. */
export function beginsValue(bytes: Uint8Array, start: number): boolean {
  const first = bytes[start];
  if (first === QUOTE) return true;
  const limit = Math.min(start + LOOKAHEAD, bytes.length);
  const word = isOpening(first) ? skipSpaces(bytes, start + 1) : start;
  if (word >= limit || bytes[word] === LF || bytes[word] === QUOTE) return true;
  if (first === OPEN_BRACE) return bytes[word] === CLOSE_BRACE || bytes[word] === SLASH;
  if (word > start && (isOpening(bytes[word]) || bytes[word] === CLOSE_BRACKET)) return true;

  let end = word;
  while (end < limit && LITERAL_BYTES[bytes[end]!]) end++;
  if (end === start + LOOKAHEAD) return true;
  const after = word === start ? end : skipSpaces(bytes, end);
  const next = after < limit ? bytes[after]! : LF;
  const fits =
    word > start ? next === COMMA || next === CLOSE_BRACKET || next === LF : !isInWord(next) && next !== COLON;
  let text = "";
  for (let at = word; fits && at < end; at++) text += String.fromCharCode(bytes[at]!);
  return fits && LITERAL.test(text);
}

/** Whether a line that begins here is text. One that begins with a brace is taken for JSON with a mistake in it. */
export const beginsText = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] !== OPEN_BRACE && !beginsValue(bytes, at);
