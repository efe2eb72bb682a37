// Frames one document, JSON Lines, documents one after another, or an RFC 7464 sequence.
import { BOM, LF, OPEN_BRACE, RS, SPACE } from "../bytes.js";
import { MALFORMED, RecordError } from "../errors.js";
import { BrokenRecord } from "./damage.js";
import type { Framer } from "./framer.js";
import { continues, END, MORE, type Waiting } from "./lexer.js";
import { isDigit } from "./values.js";

/** The values on a line wait for its end, unless it goes on for longer than this. */
const LONG_LINE = 1 << 16;

function* passBom(input: Framer): Waiting<boolean> {
  for (const byte of BOM) {
    while (input.peek() === MORE) yield;
    if (input.next() !== byte) return false;
  }
  return true;
}

/** `count` values came before on this line, of which the first began with `first`. */
function* frameText(input: Framer, count: number, first: number, margin: number): Waiting {
  const token = input.peek();
  // In `404 not found` the number is no record, but an object is, and so is what comes before padding. A value with a
  // comma after it is a piece of something larger.
  const piece = input.retract(first !== OPEN_BRACE && token >= SPACE ? count : Number(count > 0 && continues(token)));
  input.begin(piece && { at: piece.start, line: piece.line });
  yield* new BrokenRecord(input, margin).pass(true);
  input.frame(true);
}

/** Says whether the value was whole. */
function* frameValue(input: Framer, margin: number): Waiting<boolean> {
  const start = input.mark();
  input.begin(start);
  const isWhole = yield* input.passAnyValue();
  if (!isWhole && input.refusesRecord()) yield* new BrokenRecord(input, margin).passRest(input.line - start.line);
  else if (!isWhole) {
    input.rewind(start);
    yield* new BrokenRecord(input, margin).pass(false);
  }
  input.frame(!isWhole);
  return isWhole;
}

/** Frames the records that begin on one line, or after one separator of a sequence. */
export function* frameDocuments(input: Framer): Waiting {
  const { limit, sequence } = input.format;
  let [count, first, margin, valueEnd] = [0, 0, 0, -1];
  let token: number;
  input.isInSequence = sequence && input.byteAt(input.at) === RS && input.next() === RS;
  const start = input.mark();
  for (input.floor = input.at; ; count++, valueEnd = input.at) {
    while ((token = input.peek()) === MORE) yield;
    if (token === LF || token === END || (token === RS && sequence)) break;
    if (token === BOM[0] && (yield* input.lookAhead(passBom(input), BOM.length))) {
      input.at += BOM.length;
      return input.settle();
    }
    // In a sequence, only a separator can follow a broken record.
    if (count === 0) [first, margin] = [token, input.isInSequence ? -1 : input.at - start.at];
    if (input.at - input.floor > Math.min(limit, LONG_LINE) && !continues(token)) {
      input.settle();
      input.floor = input.at;
    }
    if (yield* input.isAtText()) yield* frameText(input, count, first, margin);
    else if (yield* frameValue(input, margin)) continue;
    return input.settle();
  }

  // Only the line feed after a number shows that all its digits were written.
  const isNumberCut = input.isInSequence && token !== LF && valueEnd === input.at && isDigit(input.previous);
  if (isNumberCut && input.retract(1))
    input.report(new RecordError(MALFORMED, "Invalid JSON: The number may be cut short", input.line));
  // A record that has a line to itself is kept with the blanks around it.
  else if (count === 1 && input.floor === start.at && input.at - start.at <= limit && input.retract(1)) {
    input.begin(start);
    input.frame();
  }
  input.settle();
  if (token === LF) input.next();
}
