// A search such as `$.**.id` drops the members in which it finds nothing. That is wrong if a name is repeated: in
// `{"a":{"id":1},"a":2}` the dropped member replaces the kept one. So the names are noted until their object ends.
import { compareBytes } from "./names";

const CAPACITY = 8192;
/** Comparing each kept name with all the others may take this many steps for each name. */
const MAX_STEPS = 16;
/** The length of a name that has escapes, and so may equal one that looks different. */
export const UNKNOWN = 0;

/** Each is an address and a length with the quotes, which is negative if the member was kept. */
const names = memory.data(8 * CAPACITY);
export let nameCount = 0;

export function noteName(at: usize, length: i32): void {
  const entry = names + 8 * min(nameCount++, CAPACITY - 1);
  store<usize>(entry, at);
  store<i32>(entry, length, 4);
}

export function forgetNames(first: i32): void {
  nameCount = first;
}

/** Whether one of the names from `first` on, of which `kept` were kept, may have been both kept and dropped. */
export function mayRepeatName(first: i32, kept: i32): bool {
  if (kept == 0 || kept == nameCount - first) return false;
  if (kept > MAX_STEPS || nameCount > CAPACITY) return true;
  const end = names + 8 * nameCount;
  for (let one = names + 8 * first; one < end; one += 8) {
    const length = -load<i32>(one, 4);
    if (length == UNKNOWN) return true;
    for (let other = length > 0 ? names + 8 * first : end; other < end; other += 8) {
      if (load<i32>(other, 4) == length && compareBytes(load<usize>(one), load<usize>(other), length) == 0) return true;
    }
  }
  return false;
}
