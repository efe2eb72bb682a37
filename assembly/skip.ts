// Validates a value of which nothing is kept.
import { MAX_DEPTH } from "../src/scanner/protocol";
import { FIRST, NEXT, readName, valueStart } from "./layouts";
import { nextLink, skipRun } from "./runs";
import { byteAt, CLOSE_BRACE, CLOSE_BRACKET, COMMA, isOpening, OPEN_BRACE, QUOTE, SPACE } from "./tokens";
import { skipAtom, skipColon, skipSpace, skipString } from "./tokens";

/** The closing bracket of each container around the innermost one. */
const closers = memory.data(MAX_DEPTH);

/** An object or an array, with no guesses. */
function skipUnknown(at: usize, outer: i32): usize {
  let depth = outer;
  let closer = 0;
  do {
    if (closer == CLOSE_BRACE) {
      if (byteAt(at) != QUOTE) return 0;
      at = inline.always(skipString(at + 1));
      at = inline.always(skipColon(at));
    }

    const byte = byteAt(at);
    if (byte == QUOTE) at = inline.always(skipString(at + 1));
    else if (!isOpening(byte)) at = inline.always(skipAtom(at));
    else {
      if (depth == MAX_DEPTH) return 0;
      store<u8>(closers + depth++, closer);
      // In ASCII, each closing bracket is two after its opening one.
      closer = byte + 2;
      at = inline.always(skipSpace(at + 1));
      if (byteAt(at) != closer) continue;
    }

    while (byteAt(at) != COMMA) {
      at = inline.always(skipSpace(at));
      if (byteAt(at) == COMMA) break;
      if (byteAt(at++) != closer) return 0;
      if (--depth == outer) return at;
      closer = byteAt(closers + depth);
    }
    at = inline.always(skipSpace(at + 1));
  } while (at != 0);
  return 0;
}

function skipObject(at: usize, parent: usize, depth: i32): usize {
  if (byteAt(inline.always(skipSpace(at + 1))) == CLOSE_BRACE) return skipSpace(at + 1) + 1;
  let link = parent + FIRST;
  do {
    if (byteAt((at = skipRun(at, link))) == CLOSE_BRACE) break;
    link = nextLink;
    const guess = readName(at + 1, link, parent);
    if (guess != 0) link = guess + NEXT;
    at = inline.always(skipSpace(inline.always(skipValue(valueStart, guess, depth))));
  } while (byteAt(at) == COMMA);
  return byteAt(at) == CLOSE_BRACE ? at + 1 : 0;
}

function skipArray(at: usize, guess: usize, depth: i32): usize {
  at = inline.always(skipSpace(at + 1));
  if (byteAt(at) == CLOSE_BRACKET) return at + 1;
  while (true) {
    at = inline.always(skipValue(at, guess, depth));
    if (byteAt(at) != COMMA) {
      at = inline.always(skipSpace(at));
      if (byteAt(at) != COMMA) return byteAt(at) == CLOSE_BRACKET ? at + 1 : 0;
    }
    at++;
  }
}

export function skipContainer(at: usize, guess: usize, depth: i32): usize {
  if (guess == 0 || depth >= MAX_DEPTH) return skipUnknown(at, min(depth, MAX_DEPTH));
  return byteAt(at) == OPEN_BRACE ? skipObject(at, guess, depth + 1) : skipArray(at, guess, depth + 1);
}

/** `guess` is that of the member that the value is in. There may be space before the value. */
export function skipValue(at: usize, guess: usize, depth: i32): usize {
  let byte = byteAt(at);
  if (byte <= SPACE) byte = byteAt((at = inline.always(skipSpace(at))));
  if (byte == QUOTE) return inline.always(skipString(at + 1));
  if (isOpening(byte)) return skipContainer(at, guess, depth);
  return inline.always(skipAtom(at));
}
