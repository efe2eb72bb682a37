// The scanner: validates a JSON text, and writes the values that a selection asks for to a tape.
// It is AssemblyScript, which scripts/build.js compiles to WebAssembly. See src/scanner/protocol.ts for the formats.
import { LINE_START, LINES_SKIPPED, UNNAMED } from "../src/scanner/protocol";
import { mayMatch, setConditions } from "./conditions";
import { keep } from "./keep";
import { account, restamp, rootGuess, useTable } from "./layouts";
import { forgetNames } from "./searches";
import { clearTape, setLocating, setTapeLimit, tape, tapeEnd } from "./tape";
import { byteAt, LINE_FEED, setLineFeedIsSpace, skipSpace } from "./tokens";

/** Says that there is a new selection of this size, and where its conditions are. */
export function useSelection(size: usize, conditions: usize, count: i32, twoSided: i32, locates: bool): void {
  restamp(size);
  setLocating(locates);
  setConditions(conditions, count, twoSided);
}

/** Whether the conditions rule out the value that was scanned last. */
export function isRuledOut(tapeStart: usize): bool {
  return !inline.always(mayMatch(tapeStart));
}

function scanValue(start: usize, tapeStart: usize): usize {
  const root = rootGuess();
  clearTape(tapeStart);
  forgetNames(0);
  const end = keep(start, 0, UNNAMED, root, 0);
  if (end != 0) inline.always(account(root, <i32>(end - start)));
  return tape < tapeEnd ? inline.always(skipSpace(end)) : 0;
}

/**
 * Scans one value and the space around it, and gives the address after that. It gives 0 if the text is not valid, and
 * also if it gives up.
 */
export function scan(at: usize, tapeStart: usize, tapeLimit: usize): usize {
  setLineFeedIsSpace(true);
  useTable(true);
  setTapeLimit(tapeLimit);
  return inline.always(scanValue(at, tapeStart));
}

/** Does the same with a value on each line, and goes on for as long as the conditions rule the lines out. */
export function scanLines(at: usize, tapeStart: usize, tapeLimit: usize, maxLength: usize): usize {
  setLineFeedIsSpace(false);
  useTable(false);
  setTapeLimit(tapeLimit);
  let skipped = 0;
  let end: usize;
  while (true) {
    end = inline.always(scanValue(at, tapeStart));
    if (byteAt(end) != LINE_FEED || end - at > maxLength) end = 0;
    if (end == 0 || inline.always(mayMatch(tapeStart))) break;
    at = end + 1;
    skipped++;
  }
  store<usize>(LINE_START, at);
  store<i32>(LINES_SKIPPED, skipped);
  return end;
}
