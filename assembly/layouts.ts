// Predicts each member's name from the one before it, since the records of a stream nearly always have the same layout.
//
// A guess is the text between a comma and the next value, such as `"delay": `. It was checked when it was learnt, so where
// the same bytes come again they need only be compared. No guess can change an answer, however stale it is.
import { GUESS_COUNT, GUESS_SIZE, GUESSES } from "../src/scanner/protocol";
import { byteAt, forgetTraits, HAS_ESCAPE, QUOTE, skipColon, skipSpace, skipString, stringTraits } from "./tokens";

// The fields of a guess, after its text. An empty one matches only zeros, which are valid nowhere.
const MAX_TEXT: usize = 32;
/** A bit for each of those bytes that is past the text. */
const UNUSED = 32;
/** The length of the text, and where in it the name begins and ends. */
const LENGTH = 36;
const NAME_START = 37;
const NAME_END = 38;
/** The guesses for the next member, and for the first member of an object in the value. */
export const NEXT = 40;
export const FIRST = 44;
/** The stamp of the node in which the name was last looked up. It is one more if it was found, with this number. */
export const STAMP = 48;
export const NUMBER = 52;
/** Objects under the same name share their guesses, wherever they are. */
const NAME_HASH = 56;

/** A miss costs as much as the hits in this many bytes save. */
const BYTES_PER_MISS = 48;
const MAX_CREDIT = 1 << 18;
/** While guessing does not pay, this many bytes are read without it for each one with it. */
const REST_RATIO = 64;
/** The tables are cleared when the stamps reach this, so that no two nodes ever share one. */
const MAX_STAMP: usize = 1 << 24;
const TABLE_SIZE = GUESS_COUNT * GUESS_SIZE;

let table: usize = GUESSES;
let credit = MAX_CREDIT;
let nextStamp: usize = 4;
/** A node's stamp is this and its address. */
export let firstStamp: usize = 0;
/** What `readName` has found: where the name begins and ends, with its quotes, and where the value begins. */
export let nameStart: usize = 0;
export let nameEnd: usize = 0;
export let valueStart: usize = 0;

/** A guess that was learnt where a line feed is a space must not be used where it ends a record. */
export function useTable(lineFeedIsSpace: bool): void {
  table = GUESSES + (lineFeedIsSpace ? TABLE_SIZE : 0);
}

/** Gives stamps to a new selection of this size. */
export function restamp(size: usize): void {
  if (nextStamp > MAX_STAMP) {
    memory.fill(GUESSES, 0, 2 * TABLE_SIZE);
    nextStamp = 4;
  }
  firstStamp = nextStamp;
  nextStamp += size;
}

/** The guess from which a record's first name is predicted, or 0 to guess nothing. */
export function rootGuess(): usize {
  return credit > 0 ? table : 0;
}

/** Counts the bytes of a record. Names in no fixed order, or that never repeat, soon turn the guessing off for a while. */
export function account(root: usize, length: i32): void {
  if (root != 0) credit = credit + length > 0 ? min(credit + length, MAX_CREDIT) : -MAX_CREDIT * REST_RATIO;
  else if ((credit += length) > 0) credit = MAX_CREDIT;
}

export function lengthOf(guess: usize): usize {
  return load<u8>(guess, LENGTH);
}

export function nameStartOf(guess: usize): usize {
  return load<u8>(guess, NAME_START);
}

export function nameEndOf(guess: usize): usize {
  return load<u8>(guess, NAME_END);
}

export function isRight(guess: usize, at: usize): bool {
  const low = i8x16.bitmask(i8x16.eq(v128.load(guess), v128.load(at)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(guess, 16), v128.load(at, 16)));
  return (low | (high << 16) | load<i32>(guess, UNUSED)) == -1;
}

function learn(at: usize, link: usize, parent: usize): usize {
  const length = valueStart - at;
  if (length > MAX_TEXT || stringTraits & HAS_ESCAPE) return 0;
  credit -= BYTES_PER_MISS;
  const size = nameEnd - nameStart;
  const bits =
    size < 8 ? load<u64>(nameStart) << (64 - 8 * size) : load<u64>(nameStart) * 0x9e3779b1 + load<u64>(nameEnd - 8);
  const hash = ((bits ^ (bits >> 29)) + load<u32>(parent, NAME_HASH) + length) * 0x9e3779b97f4a7c15;
  const guess = table + <usize>(GUESS_SIZE * max((<i32>(hash >> 40)) & (GUESS_COUNT - 1), 1));
  if (!inline.always(isRight(guess, at))) {
    v128.store(guess, v128.load(at));
    v128.store(guess, v128.load(at, 16), 16);
    store<u32>(guess, <u32>(~(<u64>0) << length), UNUSED);
    store<u8>(guess, length, LENGTH);
    store<u8>(guess, nameStart - at, NAME_START);
    store<u8>(guess, nameEnd - at, NAME_END);
    store<usize>(guess, 0, STAMP);
    store<u32>(guess, <u32>((bits * 0x9e3779b97f4a7c15) >> 32), NAME_HASH);
  }
  store<usize>(link, guess);
  return guess;
}

/** Reads the name after a brace or a comma, with no guess. `valueStart` is 0 if the text is not valid. */
export function parseName(at: usize): void {
  forgetTraits();
  const start = inline.always(skipSpace(at));
  const end = byteAt(start) == QUOTE ? inline.always(skipString(start + 1)) : 0;
  nameStart = start;
  nameEnd = end;
  valueStart = inline.always(skipColon(end));
}

/** Does the same, and gives the guess for the name, or 0 if it can have none. `link` leads to that from then on. */
export function readName(at: usize, link: usize, parent: usize): usize {
  const guess = load<usize>(link);
  if (guess != 0 && inline.always(isRight(guess, at))) {
    forgetTraits();
    nameStart = at + nameStartOf(guess);
    nameEnd = at + nameEndOf(guess);
    valueStart = at + lengthOf(guess);
    return guess;
  }
  inline.always(parseName(at));
  return valueStart == 0 ? 0 : inline.always(learn(at, link, parent));
}
