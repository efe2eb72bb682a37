// Validates a value, and writes to the tape the parts of it that a node of the selection asks for.
import { ARRAY, END, MAX_DEPTH, MEMBER_NODE, MEMBER_NUMBER, NODE_IS_WHOLE, NODE_OTHERS } from "../src/scanner/protocol";
import { OBJECT, UNNAMED } from "../src/scanner/protocol";
import { FIRST, firstStamp, nameEnd, nameStart, NEXT, NUMBER, parseName, readName, STAMP, valueStart } from "./layouts";
import { findEscapedMember, findMember, wordOf } from "./names";
import { keepRun, nextLink, searchRun } from "./runs";
import { forgetNames, mayRepeatName, nameCount, noteName, UNKNOWN } from "./searches";
import { skipContainer, skipValue } from "./skip";
import {
  emit,
  emitText,
  excessAt,
  extraCost,
  HAS_ARRAY,
  HAS_UNREAD_CONTAINER,
  isLocating,
  keepAtom,
  keepString,
  noteContents,
  rewind,
  tape,
} from "./tape";
import { byteAt, CLOSE_BRACE, CLOSE_BRACKET, COMMA, HAS_ESCAPE, isOpening, OPEN_BRACE } from "./tokens";
import { QUOTE, skipSpace, stringTraits } from "./tokens";

/** A container stays on the tape unless that costs this much more, so that the conditions still see a few fields. */
const ALLOWANCE = 128;

/** Set when a container's tokens do not tell all that is needed, until `keepContainer` has replaced them by its text. */
let isIncomplete = false;
/** Grows with each named member that is found, and each container that is kept without being searched. */
let finds = 0;

/** `JSON.parse` does not say where the values are. */
function isDearerThanText(at: usize, excessAtStart: i32): bool {
  return inline.always(excessAt(at)) - excessAtStart > ALLOWANCE && !isLocating;
}

function memberNamed(node: usize, name: usize, end: usize): usize {
  if (stringTraits & HAS_ESCAPE) return findEscapedMember(node, name, end);
  return inline.always(findMember(node, name, <i32>(end - name)));
}

/** Keeps a member that no node names, if something is found in it. `name` is at its quote, and `at` at its value. */
function search(name: usize, at: usize, node: usize, guess: usize, depth: i32): usize {
  const token = tape;
  const cost = extraCost;
  const before = finds;
  keepString(name, UNNAMED);
  at = keepContainer(at, node, UNNAMED, guess, depth);
  if (finds == before) rewind(token, cost);
  return at;
}

/** `at` is at the brace of an object that has members. `parent` is the guess for the member that the object is in. */
function keepMembers(at: usize, node: usize, parent: usize, depth: i32): usize {
  const stamp = firstStamp + node;
  const others = <usize>wordOf(node, NODE_OTHERS);
  const firstName = nameCount;
  let kept = 0;
  let link = parent + FIRST;
  do {
    let guess: usize = 0;
    if (parent == 0) inline.always(parseName(at + 1));
    else {
      const token = tape;
      at = others == 0 ? keepRun(at, link, stamp) : searchRun(at, link, stamp);
      finds += <i32>(tape != token);
      if (byteAt(at) == CLOSE_BRACE) break;
      guess = readName(at + 1, (link = nextLink), parent);
    }
    if ((at = valueStart) == 0) return 0;
    const name = nameStart;
    const member = inline.always(memberNamed(node, name + 1, nameEnd - 1));
    const length = stringTraits & HAS_ESCAPE ? UNKNOWN : <i32>(nameEnd - name);
    if (guess != 0) {
      store<usize>(guess, stamp + <usize>(member != 0), STAMP);
      store<i32>(guess, wordOf(member, MEMBER_NUMBER), NUMBER);
      link = guess + NEXT;
    }

    if (member != 0) {
      finds++;
      at = inline.always(keep(at, wordOf(member, MEMBER_NODE), wordOf(member, MEMBER_NUMBER), guess, depth));
    } else if (others != 0 && isOpening(byteAt((at = inline.always(skipSpace(at)))))) {
      const before = finds;
      at = search(name, at, others, guess, depth);
      kept += <i32>(finds != before);
      noteName(name, finds != before ? -length : length);
    } else {
      if (others != 0) inline.always(noteName(name, length));
      at = inline.always(skipValue(at, guess, depth));
    }
  } while (byteAt((at = inline.always(skipSpace(at)))) == COMMA);
  isIncomplete = kept > 0 && mayRepeatName(firstName, kept);
  forgetNames(firstName);
  return byteAt(at) == CLOSE_BRACE ? at + 1 : 0;
}

/** `at` is at the first element. The node that applies to an array applies to each of its elements. */
function keepElements(at: usize, node: usize, name: i32, guess: usize, depth: i32): usize {
  noteContents(HAS_ARRAY);
  const excess = excessAt(at);
  const before = finds;
  let isCostly = false;
  while (true) {
    const token = tape;
    const cost = extraCost;
    // An array that will be left to `JSON.parse` is looked into only to learn whether a search wants it at all.
    const isSkipped = isCostly && (finds != before || !isOpening(byteAt(at)));
    at = isSkipped ? inline.always(skipValue(at, guess, depth)) : keep(at, node, name, guess, depth);
    if (isCostly) rewind(token, cost);
    if (byteAt((at = inline.always(skipSpace(at)))) != COMMA) break;
    at = inline.always(skipSpace(at + 1));
    if (!isCostly) isCostly = inline.always(isDearerThanText(at, excess));
  }
  isIncomplete = isCostly;
  return byteAt(at) == CLOSE_BRACKET ? at + 1 : 0;
}

function keepContainer(start: usize, node: usize, name: i32, guess: usize, depth: i32): usize {
  if (wordOf(node, NODE_IS_WHOLE)) {
    const end = skipContainer(start, guess, depth);
    emitText(name, start, end);
    finds++;
    return end;
  }
  if (depth >= MAX_DEPTH) return 0;
  const byte = byteAt(start);
  const token = tape;
  const cost = extraCost;
  const excess = inline.always(excessAt(start));
  emit(byte == OPEN_BRACE ? OBJECT : ARRAY, name, start, 0);
  let at = inline.always(skipSpace(start + 1));
  if (byteAt(at) == byte + 2) at++;
  else if (byte == OPEN_BRACE) at = inline.always(keepMembers(start, node, guess, depth + 1));
  else at = keepElements(at, node, name, guess, depth + 1);
  emit(END, 0, 0, at);
  if (isIncomplete || inline.always(isDearerThanText(at, excess))) {
    // One call to `JSON.parse` builds many small values sooner, and the parts that it adds are never read.
    isIncomplete = false;
    rewind(token, cost);
    emitText(name, start, at);
    noteContents(HAS_UNREAD_CONTAINER);
  }
  return at;
}

/** `name` is the number of the member that the value is in. There may be space before the value. */
export function keep(at: usize, node: usize, name: i32, guess: usize, depth: i32): usize {
  const byte = byteAt((at = inline.always(skipSpace(at))));
  if (byte == QUOTE) return inline.always(keepString(at, name));
  return isOpening(byte) ? keepContainer(at, node, name, guess, depth) : inline.always(keepAtom(at, name));
}
