// Validates a value of which nothing is kept. This is where nearly all the time goes.
import { MAX_DEPTH } from "../src/scanner/protocol";
import { byteAt, CLOSE_BRACE, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "./tokens";
import { skipAtom, skipColon, skipSpace, skipString } from "./tokens";

/** The closing bracket of each container around the innermost one. */
const closers = memory.data(MAX_DEPTH);

/** An object or an array. */
export function skipContainer(at: usize): usize {
  let depth = 0;
  let closer = 0;
  do {
    if (closer == CLOSE_BRACE) {
      if (byteAt(at) != QUOTE) return 0;
      at = inline.always(skipString(at + 1));
      at = inline.always(skipColon(at));
    }

    const byte = byteAt(at);
    if (byte == QUOTE) at = inline.always(skipString(at + 1));
    else if (byte != OPEN_BRACE && byte != OPEN_BRACKET) at = inline.always(skipAtom(at));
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
      if (--depth == 0) return at;
      closer = byteAt(closers + depth);
    }
    at = inline.always(skipSpace(at + 1));
  } while (at != 0);
  return 0;
}

export function skipValue(at: usize): usize {
  const byte = byteAt(at);
  if (byte == QUOTE) return inline.always(skipString(at + 1));
  return byte == OPEN_BRACE || byte == OPEN_BRACKET ? skipContainer(at) : inline.always(skipAtom(at));
}
