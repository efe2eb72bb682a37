// Tells JSON from other text by its first few bytes.
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, LF, OPEN_BRACE, QUOTE, skipSpaces, SLASH, SPACE } from "../bytes.js";
import { continues, isOpening } from "./lexer.js";

/** How far `beginsValue` looks. */
export const LOOKAHEAD = 64;

/** By their first bytes. */
const KEYWORDS = new Map(
  ["true", "false", "null", "NaN", "Infinity", "-Infinity"].map(word => [word.charCodeAt(0), word]),
);
const [PLUS, MINUS, POINT, ZERO, LOWER_E] = [43, 45, 46, 48, 101];

export const isDigit = (byte: number | undefined): boolean => byte! >= ZERO && byte! <= ZERO + 9;

/** Where the number or keyword at `start` ends, or `start` if there is none. */
function literalEnd(bytes: Uint8Array, start: number): number {
  let at = start + Number(bytes[start] === MINUS);
  if (!isDigit(bytes[at])) {
    const word = KEYWORDS.get(bytes[start]!) ?? "";
    for (let i = 1; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return start;
    return start + word.length;
  }
  if (bytes[at++] !== ZERO) while (isDigit(bytes[at])) at++;
  if (bytes[at] === POINT) while (isDigit(bytes[++at]));
  if ((bytes[at]! | 32) === LOWER_E)
    for (at += bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? 2 : 1; isDigit(bytes[at]);) at++;
  return at;
}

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

  const end = literalEnd(bytes, word);
  const after = word === start ? end : skipSpaces(bytes, end);
  if (end === word || after >= limit) return end > word || word > start + LOOKAHEAD - "-Infinity".length;
  const next = bytes[after]!;
  return word > start ? next === COMMA || next === CLOSE_BRACKET || next === LF : !isInWord(next) && next !== COLON;
}

/** Whether a line that begins here is text. One that begins with a brace is taken for JSON with a mistake in it. */
export const beginsText = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] !== OPEN_BRACE && !beginsValue(bytes, at);
