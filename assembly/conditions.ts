// Rules a record out by the values on its tape, so that JavaScript never sees it.
import { ARRAY, ASCII, DOUBLE, SELECTION, TEXT, TOKEN_SIZE, UTF8 } from "../src/scanner/protocol";
import {
  CONDITION_BIT,
  CONDITION_DATA,
  CONDITION_KIND,
  CONDITION_MEMBER,
  CONDITION_WORDS,
} from "../src/scanner/protocol";
import { compareBytes, wordOf } from "./names";

function passes(condition: usize, token: usize): bool {
  const kind = load<i32>(token);
  if (wordOf(condition, CONDITION_KIND) != (kind == ASCII ? UTF8 : kind)) return false;
  if (kind == DOUBLE) {
    const value = load<f64>(token, 8);
    const range = condition + SELECTION + 4 * CONDITION_DATA;
    return value >= load<f64>(range) && value <= load<f64>(range, 8);
  }
  if (kind != ASCII && kind != UTF8) return true;
  const start = load<usize>(token, 8);
  const length = <i32>(load<usize>(token, 12) - start);
  const shortest = wordOf(condition, CONDITION_DATA + 1);
  if (length < shortest || length > wordOf(condition, CONDITION_DATA + 2)) return false;
  return compareBytes(start, SELECTION + wordOf(condition, CONDITION_DATA), shortest) == 0;
}

/** Whether each requirement has a condition that some value passes, or the tape has a value that is not judged here. */
export function mayMatch(tape: usize, tapeEnd: usize, conditions: usize, count: i32): bool {
  const end = conditions + 4 * count * CONDITION_WORDS;
  if (count == 0) return true;
  // The conditions are in order of their bits.
  let unmet = 2 * wordOf(end - 4 * CONDITION_WORDS, CONDITION_BIT) - 1;
  for (let token = tape; token < tapeEnd; token += TOKEN_SIZE) {
    if (load<i32>(token) == ARRAY || load<i32>(token) == TEXT) return true;
    for (let condition = conditions; condition < end; condition += 4 * CONDITION_WORDS) {
      if (wordOf(condition, CONDITION_MEMBER) != load<i32>(token, 4)) continue;
      if (inline.always(passes(condition, token))) unmet &= ~wordOf(condition, CONDITION_BIT);
    }
  }
  return unmet == 0;
}
