// The scanner: validates a JSON text, and writes the values that a selection asks for to a tape.
// It is AssemblyScript, which scripts/build.js compiles to WebAssembly. See src/scanner/protocol.ts for the formats.
import { ARRAY, ASCII, DOUBLE, END, FALSE, NULL, OBJECT, TEXT, TOKEN_SIZE, TRUE, UTF8 } from "../src/scanner/protocol";
import {
  LINE_START,
  LINES_SKIPPED,
  MAX_DEPTH,
  MEMBER_NODE,
  MEMBER_NUMBER,
  NODE_IS_WHOLE,
} from "../src/scanner/protocol";
import { mayMatch } from "./conditions";
import { findEscapedMember, findMember, wordOf } from "./names";
import { skipContainer, skipValue } from "./skip";
import { CLOSE_BRACE, CLOSE_BRACKET, COMMA, MINUS, OPEN_BRACE, OPEN_BRACKET, POINT, QUOTE, ZERO } from "./tokens";
import { byteAt, forgetTraits, HAS_ESCAPE, NULL_WORD, setLineFeedIsSpace, stringTraits, TRUE_WORD } from "./tokens";
import { LINE_FEED, skipAtom, skipColon, skipSpace, skipString } from "./tokens";

/** A double holds this many digits exactly, so that one division rounds such a number correctly. */
const MAX_EXACT_DIGITS = 15;

// What JavaScript spends on a token, counted in the bytes that `JSON.parse` reads in the same time.
const TOKEN_COST = 4;
const DECODER_COST = 24;
const PARSER_COST = 56;
/** An ASCII string up to this length costs little more than its token. */
const SHORT_STRING: usize = 16;
/** A container stays on the tape unless that costs this much more, so that the conditions still see a few fields. */
const ALLOWANCE = 128;

/** What strings and texts cost beyond their tokens. It may wrap around, since only differences are used. */
let extraCost = 0;
/** Set by `keepElements` when it has left some off the tape, until `keep` has replaced that array. */
let isCutShort = false;
let conditions: usize = 0;
let conditionCount = 0;
let tapeStart: usize = 0;
let tape: usize = 0;
let tapeEnd: usize = 0;

/** When the tape is full, the last token is written over and over, and the scan fails at its end. */
function emit(kind: i32, name: i32, start: usize, end: usize): void {
  store<i32>(tape, kind);
  store<i32>(tape, name, 4);
  store<usize>(tape, start, 8);
  store<usize>(tape, end, 12);
  if (tape < tapeEnd) tape += TOKEN_SIZE;
}

function emitText(name: i32, start: usize, end: usize): void {
  emit(TEXT, name, start, end);
  extraCost += PARSER_COST + <i32>(end - start);
}

/** What the tape costs, less what parsing the text up to `at` does. Only its growth means anything. */
function excessAt(at: usize): i32 {
  return <i32>(tape / TOKEN_SIZE) * TOKEN_COST + extraCost - <i32>at;
}

/** A valid number's value, or NaN if it has an exponent or too many digits. */
function doubleOf(start: usize, end: usize): f64 {
  const isNegative = byteAt(start) == MINUS;
  let digits: i64 = 0;
  let divisor: i64 = 0;
  if (end - start > <usize>MAX_EXACT_DIGITS) return NaN;
  for (let at = start + <usize>isNegative; at < end; at++) {
    const byte = byteAt(at);
    if (byte == POINT) divisor = 1;
    else if (byte > ZERO + 9) return NaN;
    else {
      digits = 10 * digits + (byte - ZERO);
      divisor *= 10;
    }
  }
  const value = divisor == 0 ? <f64>digits : <f64>digits / <f64>divisor;
  return isNegative ? -value : value;
}

function keepAtom(at: usize, name: i32): usize {
  const end = skipAtom(at);
  if (end == 0) return 0;
  if (byteAt(at) > ZERO + 9) {
    emit(load<i32>(at) == TRUE_WORD ? TRUE : load<i32>(at) == NULL_WORD ? NULL : FALSE, name, 0, 0);
    return end;
  }
  const value = doubleOf(at, end);
  const token = tape;
  if (isNaN(value)) emitText(name, at, end);
  else {
    emit(DOUBLE, name, 0, 0);
    store<f64>(token, value, 8);
  }
  return end;
}

function keepString(at: usize, name: i32): usize {
  forgetTraits();
  const end = inline.always(skipString(at + 1));
  if (stringTraits & HAS_ESCAPE) emitText(name, at, end);
  else {
    emit(stringTraits ? UTF8 : ASCII, name, at + 1, end - 1);
    if (stringTraits || end - at - 2 > SHORT_STRING) extraCost += DECODER_COST + <i32>((end - at) >> 1);
  }
  return end;
}

/** `at` is at the first member. */
function keepMembers(at: usize, node: usize, depth: i32): usize {
  while (byteAt(at) == QUOTE) {
    const name = at + 1;
    forgetTraits();
    const end = inline.always(skipString(name));
    if (end == 0) return 0;
    const member =
      stringTraits & HAS_ESCAPE
        ? findEscapedMember(node, name, end - 1)
        : inline.always(findMember(node, name, <i32>(end - 1 - name)));
    at = inline.always(skipColon(end));
    if (member == 0) at = inline.always(skipValue(at));
    else at = keep(at, wordOf(member, MEMBER_NODE), wordOf(member, MEMBER_NUMBER), depth);
    at = inline.always(skipSpace(at));
    if (byteAt(at) != COMMA) return byteAt(at) == CLOSE_BRACE ? at + 1 : 0;
    at = inline.always(skipSpace(at + 1));
  }
  return 0;
}

/** `at` is at the first element. The node that applies to an array applies to each of its elements. */
function keepElements(at: usize, node: usize, depth: i32): usize {
  const excess = excessAt(at);
  let isCostly = false;
  while (true) {
    at = inline.always(skipSpace(isCostly ? inline.always(skipValue(at)) : keep(at, node, 0, depth)));
    if (byteAt(at) != COMMA) break;
    at = inline.always(skipSpace(at + 1));
    if (!isCostly) isCostly = inline.always(excessAt(at)) - excess > ALLOWANCE;
  }
  isCutShort = isCostly;
  return byteAt(at) == CLOSE_BRACKET ? at + 1 : 0;
}

function keep(at: usize, node: usize, name: i32, depth: i32): usize {
  const byte = byteAt(at);
  if (byte == QUOTE) return keepString(at, name);
  if (byte != OPEN_BRACE && byte != OPEN_BRACKET) return keepAtom(at, name);
  if (wordOf(node, NODE_IS_WHOLE)) {
    const end = skipContainer(at);
    emitText(name, at, end);
    return end;
  }
  if (depth == MAX_DEPTH) return 0;
  const start = at;
  const firstToken = tape;
  const extraBefore = extraCost;
  const excess = inline.always(excessAt(at));
  emit(byte == OPEN_BRACE ? OBJECT : ARRAY, name, 0, 0);
  at = skipSpace(at + 1);
  if (byteAt(at) == byte + 2) at++;
  else at = byte == OPEN_BRACE ? keepMembers(at, node, depth + 1) : keepElements(at, node, depth + 1);
  emit(END, 0, 0, 0);
  if (isCutShort || inline.always(excessAt(at)) - excess > ALLOWANCE) {
    // One call to `JSON.parse` builds many small values sooner, and the parts that it adds are never read.
    isCutShort = false;
    tape = firstToken;
    extraCost = extraBefore;
    emitText(name, start, at);
  }
  return at;
}

/** Says where the tape and the conditions are. */
export function setUp(start: usize, limit: usize, conditionsAt: usize, count: i32): void {
  tapeStart = start;
  tapeEnd = limit - TOKEN_SIZE;
  conditions = conditionsAt;
  conditionCount = count;
}

function scanValue(at: usize): usize {
  tape = tapeStart;
  at = keep(inline.always(skipSpace(at)), 0, 0, 0);
  return tape < tapeEnd ? inline.always(skipSpace(at)) : 0;
}

/**
 * Scans one value and the space around it, and gives the address after that. It gives 0 if the text is not valid, and
 * also if it gives up.
 */
export function scan(at: usize): usize {
  setLineFeedIsSpace(true);
  return scanValue(at);
}

function scanLine(at: usize, maxLength: usize): usize {
  const end = inline.always(scanValue(at));
  return byteAt(end) == LINE_FEED && end - at <= maxLength ? end : 0;
}

/** Does the same with a value on each line, and goes on for as long as the conditions rule the lines out. */
export function scanLines(at: usize, maxLength: usize): usize {
  setLineFeedIsSpace(false);
  let skipped = 0;
  let end = scanLine(at, maxLength);
  for (; end != 0 && !mayMatch(tapeStart, tape, conditions, conditionCount); skipped++) {
    at = end + 1;
    end = inline.always(scanLine(at, maxLength));
  }
  store<usize>(LINE_START, at);
  store<i32>(LINES_SKIPPED, skipped);
  return end;
}
