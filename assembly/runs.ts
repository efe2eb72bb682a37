// Passes a run of members whose names were guessed right, and whose values are plain scalars. This is where nearly all
// the time goes. It calls nothing, since V8 keeps no register across a call, and leaves anything else to its caller.
import { ASCII } from "../src/scanner/protocol";
import { isRight, lengthOf, nameEndOf, nameStartOf, NEXT, NUMBER, STAMP } from "./layouts";
import { noteName } from "./searches";
import { emitAtom, emitString } from "./tape";
import { byteAt, CLOSE_BRACE, COLON, COMMA, QUOTE, skipKeyword, skipPlain, skipShortNumber } from "./tokens";

/** Where the guess is for the member after the run. */
export let nextLink: usize = 0;

/** `at` is at the brace or comma before a member. So is the result, unless it is at the closing brace. */
function run(at: usize, link: usize, stamp: usize, keeps: bool, searches: bool): usize {
  while (true) {
    const guess = load<usize>(link);
    if (!inline.always(isRight(guess, at + 1))) break;
    const value = at + 1 + lengthOf(guess);
    const first = byteAt(value);
    let end: usize;
    if (first == QUOTE) {
      end = inline.always(skipPlain(value + 1));
      if (byteAt(end++) != QUOTE) break;
    } else end = first < COLON ? inline.always(skipShortNumber(value)) : inline.always(skipKeyword(value));
    const next = byteAt(end);
    if (next != COMMA) if (next != CLOSE_BRACE) break;

    if (keeps && load<usize>(guess, STAMP) != stamp) {
      if (load<usize>(guess, STAMP) != stamp + 1) break;
      if (first == QUOTE) inline.always(emitString(ASCII, load<i32>(guess, NUMBER), value, end));
      else inline.always(emitAtom(load<i32>(guess, NUMBER), value, end));
    } else if (searches)
      inline.always(noteName(at + 1 + nameStartOf(guess), <i32>(nameEndOf(guess) - nameStartOf(guess))));
    link = guess + NEXT;
    at = end;
    if (next != COMMA) break;
  }
  nextLink = link;
  return at;
}

export function skipRun(at: usize, link: usize): usize {
  return inline.always(run(at, link, 0, false, false));
}

export function keepRun(at: usize, link: usize, stamp: usize): usize {
  return inline.always(run(at, link, stamp, true, false));
}

export function searchRun(at: usize, link: usize, stamp: usize): usize {
  return inline.always(run(at, link, stamp, true, true));
}
