// Writes tokens to the tape, and keeps count of what they will cost JavaScript to read.
import { ASCII, DIGITS, DOUBLE, FALSE, NULL, TEXT, TOKEN_SIZE, TRUE, UTF8 } from "../src/scanner/protocol";
import {
  byteAt,
  forgetTraits,
  HAS_ESCAPE,
  MINUS,
  NULL_WORD,
  POINT,
  skipAtom,
  skipString,
  stringTraits,
} from "./tokens";
import { TRUE_WORD, ZERO } from "./tokens";

/** A double holds this many digits exactly, so that one division rounds such a number correctly. */
const MAX_EXACT_DIGITS = 15;

// What JavaScript spends on a token, counted in the bytes that `JSON.parse` reads in the same time.
const TOKEN_COST = 4;
const DECODER_COST = 24;
const PARSER_COST = 56;
/** An ASCII string up to this length costs little more than its token. */
const SHORT_STRING: usize = 16;

/** What strings and texts cost beyond their tokens. It may wrap around, since only differences are used. */
export let extraCost = 0;
export let tape: usize = 0;
export let tapeEnd: usize = 0;

/** What has been put on the tape for this record, as these bits. */
export let contents = 0;
export const HAS_ARRAY = 1;
export const HAS_UNREAD_CONTAINER = 2;

/** Whether the caller needs to know where each value is. */
export let isLocating = false;

export function setLocating(locates: bool): void {
  isLocating = locates;
}

export function noteContents(bits: i32): void {
  contents |= bits;
}

export function clearTape(start: usize): void {
  tape = start;
  contents = 0;
}

export function setTapeLimit(limit: usize): void {
  tapeEnd = limit - TOKEN_SIZE;
}

/** Forgets the tokens from this one on. */
export function rewind(token: usize, cost: i32): void {
  tape = token;
  extraCost = cost;
}

/** When the tape is full, the last token is written over and over, and the scan fails at its end. */
export function emit(kind: i32, name: i32, start: usize, end: usize): void {
  store<i32>(tape, kind);
  store<i32>(tape, name, 4);
  store<usize>(tape, start, 8);
  store<usize>(tape, end, 12);
  if (tape < tapeEnd) tape += TOKEN_SIZE;
}

export function emitText(name: i32, start: usize, end: usize): void {
  emit(TEXT, name, start, end);
  extraCost += PARSER_COST + <i32>(end - start);
}

/** What the tape costs, less what parsing the text up to `at` does. Only its growth means anything. */
export function excessAt(at: usize): i32 {
  return <i32>(tape / TOKEN_SIZE) * TOKEN_COST + extraCost - <i32>at;
}

/** The value of up to eight digits, with no branch for each. */
function digitsAt(start: usize, count: usize): u64 {
  let lanes = (load<u64>(start) << (64 - 8 * count)) & 0x0f0f0f0f0f0f0f0f;
  lanes = ((lanes * (10 * 0x100 + 1)) >> 8) & 0x00ff00ff00ff00ff;
  lanes = ((lanes * (100 * 0x10000 + 1)) >> 16) & 0x0000ffff0000ffff;
  return (lanes * (10000 * 0x100000000 + 1)) >> 32;
}

/** A valid number's value, or NaN if it has an exponent or too many digits. */
function doubleOf(start: usize, end: usize): f64 {
  const isNegative = byteAt(start) == MINUS;
  const first = start + <usize>isNegative;
  let digits: i64 = 0;
  let divisor: i64 = 0;
  // Of the bytes in a number, only the digits have this bit.
  if (end - first <= 8 && (~load<u64>(first) & 0x1010101010101010) << (64 - 8 * (end - first)) == 0) {
    digits = inline.always(digitsAt(first, end - first));
  } else {
    if (end - start > <usize>MAX_EXACT_DIGITS) return NaN;
    for (let at = first; at < end; at++) {
      const byte = byteAt(at);
      if (byte == POINT) divisor = 1;
      else if (byte > ZERO + 9) return NaN;
      else {
        digits = 10 * digits + (byte - ZERO);
        divisor *= 10;
      }
    }
  }
  const value = divisor == 0 ? <f64>digits : <f64>digits / <f64>divisor;
  return reinterpret<f64>(reinterpret<u64>(value) | ((<u64>isNegative) << 63));
}

/** A valid number, `true`, `false` or `null`. */
export function emitAtom(name: i32, at: usize, end: usize): void {
  if (byteAt(at) > ZERO + 9) {
    inline.always(emit(load<i32>(at) == TRUE_WORD ? TRUE : load<i32>(at) == NULL_WORD ? NULL : FALSE, name, at, end));
    return;
  }
  const value = inline.always(doubleOf(at, end));
  const token = tape;
  if (isNaN(value)) inline.always(emitText(name, at, end));
  else if (isLocating) inline.always(emit(DIGITS, name, at, end));
  else {
    inline.always(emit(DOUBLE, name, 0, 0));
    store<f64>(token, value, 8);
  }
}

/** A valid string with no escape. */
export function emitString(kind: i32, name: i32, at: usize, end: usize): void {
  inline.always(emit(kind, name, at + 1, end - 1));
  if (kind == UTF8 || end - at - 2 > SHORT_STRING) extraCost += DECODER_COST + <i32>((end - at) >> 1);
}

export function keepAtom(at: usize, name: i32): usize {
  const end = inline.always(skipAtom(at));
  if (end != 0) inline.always(emitAtom(name, at, end));
  return end;
}

export function keepString(at: usize, name: i32): usize {
  forgetTraits();
  const end = inline.always(skipString(at + 1));
  if (stringTraits & HAS_ESCAPE) emitText(name, at, end);
  else inline.always(emitString(stringTraits ? UTF8 : ASCII, name, at, end));
  return end;
}
