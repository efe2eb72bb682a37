// RE2's work on a text is the number of its instructions that are live, summed over the characters. A long repeat has many
// instructions, but few are live in most texts: those of `@[a-z]{1,255}` only in the letters that follow an `@`.
import type { Range } from "./character-sets.js";

/** A class with a count, such as `[a-z]{1,255}`. */
export interface Repeat {
  readonly ranges: readonly Range[];
  /** The class that must come just before it, if there is one. */
  readonly before: readonly Range[] | undefined;
  readonly size: number;
  /** How many times RE2 writes the class out. */
  readonly copies: number;
}

/** What is counted for a repeat at every character. It also pays for looking through the text. */
export const MIN_REPEAT_SIZE = 4;
/** Looking is not itself limited by a budget, so past this many characters the worst is assumed. */
const MAX_LOOKING = 2 ** 21;

function includes(ranges: readonly Range[], code: number): boolean {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (code < ranges[middle]![0]) high = middle;
    else if (code >= ranges[middle]![1]) low = middle + 1;
    else return true;
  }
  return false;
}

/** In a run of the class, at most one copy is live for each place where the repeat can begin. */
function workOf({ ranges, before, size, copies }: Repeat, text: string, isUnicode: boolean): number {
  let [work, length, starts, previous] = [0, 0, 0, -1];
  for (let i = 0; i <= text.length; i += previous > 0xffff ? 2 : 1) {
    const code = i === text.length ? -1 : isUnicode ? text.codePointAt(i)! : text.charCodeAt(i);
    if (!includes(ranges, code)) {
      work += length * Math.min(2 * Math.min(starts, copies), size - MIN_REPEAT_SIZE);
      length = starts = 0;
    } else if ((starts += !before || includes(before, previous) ? 1 : 0) > 0) length++;
    previous = code;
  }
  return work;
}

/** An upper bound on the work of a pattern that has this size and these repeats. */
export function workOn(text: string, size: number, repeats: readonly Repeat[], isUnicode: boolean): number {
  let work = size * (text.length + 1);
  if (repeats.length * text.length > MAX_LOOKING) return work;
  for (const repeat of repeats) work += workOf(repeat, text, isUnicode) - (repeat.size - MIN_REPEAT_SIZE) * text.length;
  return work;
}
