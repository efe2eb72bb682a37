// Validates JSON's tokens and passes over them. Each function takes an address and gives the address after the token,
// or 0 if the text is not valid. The byte at 0 is valid nowhere, so a failure carries on by itself through later calls.

export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const LINE_FEED = 0x0a;
export const SPACE = 0x20;

/** "true", "null" and "alse", as little-endian words. */
export const TRUE_WORD = 0x65757274;
export const NULL_WORD = 0x6c6c756e;
const ALSE_WORD = 0x65736c61;

// Vectors of one byte. V8 would build a constant anew at each use, which costs more than loading it does.
const TWOS = memory.data<u32>([0x02020202, 0x02020202, 0x02020202, 0x02020202], 16);
const BACKSLASHES = memory.data<u32>([0x5c5c5c5c, 0x5c5c5c5c, 0x5c5c5c5c, 0x5c5c5c5c], 16);
const ABOVE_QUOTES = memory.data<u32>([0x21212121, 0x21212121, 0x21212121, 0x21212121], 16);
const DIGIT_SHIFTS = memory.data<u32>([0x50505050, 0x50505050, 0x50505050, 0x50505050], 16);
const SHIFTED_NINES = memory.data<u32>([0x89898989, 0x89898989, 0x89898989, 0x89898989], 16);

/** Bits of `stringTraits`. */
export const HAS_ESCAPE = 1;
export const HAS_UTF8 = 2;

/** A number that is longer, or has a longer exponent, may be out of range. That is for the caller to judge. */
const MAX_NUMBER_LENGTH: usize = 1000;
const MAX_EXPONENT_DIGITS: usize = 3;

/** What the strings have held since `forgetTraits`. */
export let stringTraits = 0;
let lineFeedIsSpace = true;

export function forgetTraits(): void {
  stringTraits = 0;
}

export function setLineFeedIsSpace(isSpace: bool): void {
  lineFeedIsSpace = isSpace;
}

export function byteAt(at: usize): i32 {
  return load<u8>(at);
}

export function isOpening(byte: i32): bool {
  return (byte | 0x20) == OPEN_BRACE;
}

function skipSomeSpace(at: usize): usize {
  let byte = byteAt(at);
  while (byte == SPACE || byte == 0x09 || byte == 0x0d || (byte == LINE_FEED && lineFeedIsSpace)) byte = byteAt(++at);
  return at;
}

export function skipSpace(at: usize): usize {
  return byteAt(at) > SPACE ? at : inline.always(skipSomeSpace(at));
}

/** A digit's value, or -1. */
export function hexDigit(byte: i32): i32 {
  if (<u32>(byte - ZERO) <= 9) return byte - ZERO;
  const letter = (byte | 0x20) - 0x61;
  return <u32>letter < 6 ? letter + 10 : -1;
}

/** The four digits of a `\u` escape as a number, which is negative if one is no digit. */
export function codeUnitAt(at: usize): i32 {
  let unit = 0;
  for (let i: usize = 0; i < 4; i++) unit = (unit << 4) | hexDigit(byteAt(at + i));
  return unit;
}

/** The character that a backslash and this letter stand for, or -1. */
export function unescaped(letter: i32): i32 {
  if (letter == QUOTE || letter == BACKSLASH || letter == 0x2f) return letter;
  if (letter == 0x6e) return LINE_FEED;
  if (letter == 0x74) return 0x09;
  if (letter == 0x72) return 0x0d;
  return letter == 0x62 ? 0x08 : letter == 0x66 ? 0x0c : -1;
}

function skipEscape(at: usize): usize {
  stringTraits |= HAS_ESCAPE;
  const letter = byteAt(at + 1);
  if (letter == 0x75) return codeUnitAt(at + 2) < 0 ? 0 : at + 6;
  return unescaped(letter) < 0 ? 0 : at + 2;
}

/** A run of characters beyond ASCII. Overlong forms, surrogates and code points past U+10FFFF are not UTF-8. */
function skipUtf8(at: usize): usize {
  stringTraits |= HAS_UTF8;
  for (let word = load<u32>(at); word & 0x80; word = load<u32>(at)) {
    // The first two bytes, in the order written, are enough to tell the code point's range.
    const start = bswap<u32>(word) >> 16;
    if ((word & 0xc0e0) == 0x80c0 && start >= 0xc280) at += 2;
    else if ((word & 0xc0c0f0) == 0x8080e0 && start >= 0xe0a0 && (start < 0xeda0 || start >= 0xee80)) at += 3;
    else if ((word & 0xc0c0c0f8) == 0x808080f0 && start >= 0xf090 && start < 0xf490) at += 4;
    else return 0;
  }
  return at;
}

/** A bit for each of the next 16 bytes that is not plain ASCII inside a string. */
function stopsAt(at: usize): i32 {
  const bytes = v128.load(at);
  // Flipping this bit puts the quote just above the control characters. As signed bytes, those beyond ASCII are below.
  const isLow = i8x16.lt_s(v128.xor(bytes, v128.load(TWOS)), v128.load(ABOVE_QUOTES));
  return i8x16.bitmask(v128.or(isLow, i8x16.eq(bytes, v128.load(BACKSLASHES))));
}

/** The first such byte from `at` on. */
export function skipPlain(at: usize): usize {
  let stops = inline.always(stopsAt(at));
  while (stops == 0) stops = inline.always(stopsAt((at += 16)));
  return at + ctz(stops);
}

/** `at` is just past the opening quote. */
export function skipString(at: usize): usize {
  while (true) {
    at = inline.always(skipPlain(at));
    const byte = byteAt(at);
    if (byte == QUOTE) return at + 1;
    if (byte < SPACE) return 0;
    at = byte == BACKSLASH ? skipEscape(at) : skipUtf8(at);
  }
}

/** One digit or more. */
function skipDigits(at: usize): usize {
  if (<u32>(byteAt(at) - ZERO) > 9) return 0;
  do at++;
  while (<u32>(byteAt(at) - ZERO) <= 9);
  return at;
}

function skipExponent(at: usize): usize {
  const digits = byteAt(at) == PLUS || byteAt(at) == MINUS ? at + 1 : at;
  const end = skipDigits(digits);
  return end - digits > MAX_EXPONENT_DIGITS ? 0 : end;
}

function skipNumber(start: usize): usize {
  let at = start + <usize>(byteAt(start) == MINUS);
  at = byteAt(at) == ZERO ? at + 1 : inline.always(skipDigits(at));
  if (byteAt(at) == POINT) at = inline.always(skipDigits(at + 1));
  if ((byteAt(at) | 0x20) == 0x65) at = skipExponent(at + 1);
  return at - start > MAX_NUMBER_LENGTH ? 0 : at;
}

/**
 * As much of a number as is in the next 16 bytes and before an exponent, so it is whole only if a comma or a bracket comes
 * next. A loop over its bytes would mispredict their end.
 */
export function skipShortNumber(at: usize): usize {
  // Adding this makes the digits the ten least of all signed bytes.
  const shifted = i8x16.add(v128.load(at), v128.load(DIGIT_SHIFTS));
  const sign = <i32>(byteAt(at) == MINUS);
  const others = (i8x16.bitmask(i8x16.gt_s(shifted, v128.load(SHIFTED_NINES))) | 0x30000) ^ sign;
  const end = at + ctz(others);
  if (end - at == sign) return 0;
  if (byteAt(at + sign) == ZERO) if (end != at + sign + 1) return 0;
  if (byteAt(end) != POINT) return end;
  const last = at + ctz(others & (others - 1));
  return last == end + 1 ? 0 : last;
}

export function skipKeyword(at: usize): usize {
  const word = load<i32>(at);
  if (word == NULL_WORD || word == TRUE_WORD) return at + 4;
  return byteAt(at) == 0x66 && load<i32>(at + 1) == ALSE_WORD ? at + 5 : 0;
}

/** A number, `true`, `false` or `null`. */
export function skipAtom(at: usize): usize {
  return byteAt(at) < COLON ? inline.always(skipNumber(at)) : inline.always(skipKeyword(at));
}

/** The colon after a member's name, and the space around it. */
export function skipColon(at: usize): usize {
  if (byteAt(at) != COLON) {
    at = skipSomeSpace(at);
    if (byteAt(at) != COLON) return 0;
  }
  return inline.always(skipSpace(at + 1));
}
