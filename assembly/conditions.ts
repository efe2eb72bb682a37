// Rules a record out by the values on its tape, so that JavaScript never sees it.
import { ARRAY, ASCII, DOUBLE, END, NULL, SELECTION, TEXT, TOKEN_SIZE, TRUE, UTF8 } from "../src/scanner/protocol";
import {
  CONDITION_BIT,
  CONDITION_DATA,
  CONDITION_KIND,
  CONDITION_LETS_OTHERS,
  CONDITION_MEMBER,
  CONDITION_WORDS,
} from "../src/scanner/protocol";
import { compareBytes, wordOf } from "./names";
import { contents, HAS_ARRAY, HAS_UNREAD_CONTAINER, tape } from "./tape";

/** For two kinds that differ. Null can be compared with anything, and an array's elements have tokens of their own. */
function isOfOtherType(kind: i32, wanted: i32): bool {
  return kind != NULL && kind != ARRAY && kind != END && wanted != NULL && (kind > TRUE || wanted > TRUE);
}

function passes(condition: usize, token: usize): bool {
  const kind = load<i32>(token);
  const wanted = wordOf(condition, CONDITION_KIND);
  if (wanted != (kind == ASCII ? UTF8 : kind))
    return (
      kind == TEXT || (wordOf(condition, CONDITION_LETS_OTHERS) != 0 && inline.always(isOfOtherType(kind, wanted)))
    );
  if (kind == DOUBLE) {
    const value = load<f64>(token, 8);
    const range = condition + SELECTION + 4 * CONDITION_DATA;
    return <bool>((<i32>(value >= load<f64>(range))) & (<i32>(value <= load<f64>(range, 8))));
  }
  if (kind != ASCII && kind != UTF8) return true;
  const start = load<usize>(token, 8);
  const length = <i32>(load<usize>(token, 12) - start);
  const shortest = wordOf(condition, CONDITION_DATA + 1);
  if (length < shortest || length > wordOf(condition, CONDITION_DATA + 2)) return false;
  return compareBytes(start, SELECTION + wordOf(condition, CONDITION_DATA), shortest) == 0;
}

let first: usize = 0;
let end: usize = 0;
let twoSidedBits = 0;

export function setConditions(address: usize, count: i32, twoSided: i32): void {
  first = address;
  end = first + 4 * count * CONDITION_WORDS;
  twoSidedBits = twoSided;
}

function isMet(condition: usize, tapeStart: usize): bool {
  const member = wordOf(condition, CONDITION_MEMBER);
  for (let token = tapeStart + TOKEN_SIZE; token < tape; token += TOKEN_SIZE) {
    if (load<i32>(token, 4) == member) if (inline.always(passes(condition, token))) return true;
  }
  return false;
}

/** Whether each bit has a condition that some value passes, or might pass if it were parsed. */
export function mayMatch(tapeStart: usize): bool {
  if (contents & HAS_UNREAD_CONTAINER) return true;
  // The conditions are in order of their bits.
  let met = contents & HAS_ARRAY ? twoSidedBits : 0;
  let bit = 0;
  for (let condition = first; condition < end; condition += 4 * CONDITION_WORDS) {
    if (wordOf(condition, CONDITION_BIT) != bit && (met & bit) != bit) return false;
    bit = wordOf(condition, CONDITION_BIT);
    if (inline.always(isMet(condition, tapeStart))) met |= bit;
  }
  return (met & bit) == bit;
}
